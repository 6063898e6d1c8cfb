"""Seeded values, written as people write them, must read back as they were."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.helpers import HEADER, read

ROWS = 400
SEEDS = range(3)
# The SI prefixes, as powers of ten from each medium's own unit.
UNITS = {
    "soil": {"mg/kg": 0, "ppm": 0, "ug/g": 0, "ug/kg": -3, "ppb": -3, "ng/kg": -6, "%": 4},
    "groundwater": {"ug/L": 0, "ppb": 0, "mg/L": 3, "ppm": 3, "ng/L": -3},
    "soil gas": {"ug/m3": 0, "ug/m³": 0, "mg/m^3": 3, "ug/L": 3},
}
DETECTIONS = ["{}", "{} J", "{}J", " {} ", "{} B"]
NON_DETECTS = ["<{}", "< {}", "{} U", "{}U", "{} UJ", "ND<{}", "ND ({})", "nd({})", "≤{}"]
DATES = {
    "mdy": ["%Y-%m-%d", "%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y %H:%M", "%b %d, %Y", "%Y%m%d", "serial"],
    "dmy": [
        "%d/%m/%Y",
        "%d.%m.%Y",
        "%d-%b-%y",
        "%d %B %Y",
        "%d%b%Y",
        "%Y/%m/%d",
        "%Y-%m-%dT%H:%M:%S",
    ],
}


def lab(rows):
    lines = (
        f"a;s{n};{day};{medium};lead;{result};{unit}"
        for n, (day, medium, result, unit) in enumerate(rows)
    )
    found = read("\n".join([HEADER.replace(",", ";"), *lines]))
    assert found.set_aside.is_empty()
    return found.results


def some_amount(rng):
    return Decimal(rng.randint(1, 9999)).scaleb(rng.randint(-6, 2))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("marks", [",.", ".,", " ,", "'."])
def test_values(seed, marks):
    rng = random.Random(seed)
    cases = [(some_amount(rng), rng.random() < 0.5) for _ in range(ROWS)]

    def written(amount, detected):
        number = format(amount, rng.choice(["f", ",f", "E"])).translate(str.maketrans(",.", marks))
        return rng.choice(DETECTIONS if detected else NON_DETECTS).format(number)

    results = lab(("", "soil", written(*case), "mg/kg") for case in cases)
    assert results.select("value", "detected").rows() == [(float(a), d) for a, d in cases]


@pytest.mark.parametrize("seed", SEEDS)
def test_units(seed):
    rng = random.Random(seed)
    amounts, rows = [some_amount(rng) for _ in range(ROWS)], []
    for amount in amounts:
        medium = rng.choice(list(UNITS))
        unit, power = rng.choice(list(UNITS[medium].items()))
        unit = rng.choice([str.upper, str.lower, str])(unit).replace("/", rng.choice(["/", " / "]))
        unit = unit.replace(
            "u", rng.choice(["u", "\N{MICRO SIGN}", "\N{GREEK SMALL LETTER MU}", "mc"])
        )
        rows.append(("", medium, format(amount.scaleb(-power), "f"), unit))
    assert lab(rows)["value"].to_list() == [float(amount) for amount in amounts]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("order", DATES)
def test_dates(seed, order):
    rng = random.Random(seed)
    days = [date(1975, 1, 1) + timedelta(rng.randrange(20_000)) for _ in range(ROWS)]

    def written(day):
        layout = rng.choice(DATES[order])
        return (day - date(1899, 12, 30)).days if layout == "serial" else day.strftime(layout)

    assert lab((written(day), "soil", 1, "mg/kg") for day in days)["sample_date"].to_list() == days
