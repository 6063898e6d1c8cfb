"""Dates as people write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache

import polars as pl

from tankscreen.pipelines.reading.options import DateOrder

_TIME = r"(?i)(?:T|,?\s+)[0-9]{1,2}:[0-9]{2}.*$"
_NUMERIC = re.compile(r"(\d{1,2})([-/. ])\s?(\d{1,2})\2\s?(?:\d{2}|\d{4})")
_NOISE = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|(?<=sep)t\b")
_ISO = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_NAMED_MONTHS = [
    f"{day_and_month} {year}"
    for day_and_month in ("%d %b", "%d %B", "%b %d", "%B %d")
    for year in ("%Y", "%y")
]
_PLAUSIBLE_YEARS = range(1900, 2100)


def parse_dates(texts: pl.Series, order: DateOrder) -> pl.Series:
    """Null where unreadable."""
    days = texts.str.replace(_TIME, "")
    return pl.Series([parse_date(day, order) if day else None for day in days], dtype=pl.Date)


def date_order(texts: Iterable[str]) -> tuple[DateOrder, list[str]]:
    """With a note if the day and month could be either way."""
    spellings = sorted({re.sub(_TIME, "", text) for text in texts if not text[:4].isdigit()})
    matches = [match for text in spellings if (match := _NUMERIC.fullmatch(text))]
    day_first = sum(int(match[1]) > 12 >= int(match[3]) for match in matches)
    month_first = sum(int(match[3]) > 12 >= int(match[1]) for match in matches)
    dotted = all(match[2] == "." for match in matches)
    order: DateOrder = "dmy" if (day_first, dotted) > (month_first, False) else "mdy"
    open_ended = [match[0] for match in matches if 12 >= int(match[1]) != int(match[3]) <= 12]
    if open_ended and bool(day_first) == bool(month_first):
        first = "day" if order == "dmy" else "month"
        return order, [f"dates such as {open_ended[0]} are read {first} first (see --date-order)"]
    return order, []


@lru_cache(maxsize=2**16)
def parse_date(text: str, order: DateOrder) -> date | None:
    text = re.sub(_TIME, "", text)
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return _plausible(date.fromisoformat(text))
    if _SERIAL.fullmatch(text):
        return _plausible(_SERIAL_ZERO + timedelta(days=int(text[:5])))
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]} {text[4:6]} {text[6:]}"
    words = " ".join(re.findall(r"[^\W\d]+|\d+", _NOISE.sub("", text.lower())))
    day_and_month = "%d %m" if order == "dmy" else "%m %d"
    for layout in ("%Y %m %d", f"{day_and_month} %Y", f"{day_and_month} %y", *_NAMED_MONTHS):
        with suppress(ValueError):
            return _plausible(datetime.strptime(words, layout).date())
    return None


def _plausible(day: date) -> date | None:
    return day if day.year in _PLAUSIBLE_YEARS else None
