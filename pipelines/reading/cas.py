"""CAS registry numbers, and the damage that spreadsheets do to them."""

import re
from collections.abc import Collection, Iterator

from tankscreen.pipelines.reading.dates import parse_date


def repair_cas(text: str, preferred: Collection[str] = ()) -> str | None:
    """The number that `text` is or was, if only one fits or one of them is `preferred`.

    63923 is both 63-92-3 without its dashes and 75-01-4 as the serial of 4 January 2075.
    """
    candidates = {number for number in _readings(text.strip()) if _checks_out(number)}
    likely = candidates & {*preferred} or candidates
    return likely.pop() if len(likely) == 1 else None


def _readings(text: str) -> Iterator[str]:
    dash = r"\s*[-\N{HYPHEN}-\N{EN DASH}]?\s*"
    whole = rf"0*([1-9][0-9]{{1,6}}){dash}([0-9]{{2}}){dash}([0-9])(?:\.0)?"
    if match := re.fullmatch(whole, text):
        yield "-".join(match.groups())
        if not text.removesuffix(".0").isdigit():
            return
    for day in filter(None, (parse_date(text, "mdy"), parse_date(text, "dmy"))):
        for year in (day.year, day.year % 100):
            yield f"{year}-{day.month:02}-{day.day}"


def _checks_out(number: str) -> bool:
    if not re.fullmatch(r"[0-9]{2,7}-[0-9]{2}-[0-9]", number):
        return False
    *digits, check = map(int, number.replace("-", ""))
    return sum(place * digit for place, digit in enumerate(reversed(digits), 1)) % 10 == check
