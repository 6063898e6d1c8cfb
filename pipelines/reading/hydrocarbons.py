"""TPH ranges and fractions, read from the words and the carbon range in their names."""

import re
from functools import cache
from typing import NamedTuple

from tankscreen.pipelines.reading.vocabulary import codes
from tankscreen.pipelines.reference.tables import table

_RANGE = re.compile(
    r"(?:ec|n?c)\s*[->]?\s*([0-9]{1,2})\s*(?:[-_\N{EN DASH}]+|to|thru|through|(?=c))"
    r"\s*[<>]?\s*(?:ec|n?c)?\s*([0-9]{1,2})(?![0-9])"
)
_CLASSES = {"aliphatic": "aliph(atics?)?", "aromatic": "arom(atics?)?"}
_ADJUSTMENTS = {"unadjusted": "un ?adj(usted)?", "adjusted": "adj(usted)?"}
TOTAL = "tph_total"


class Hydrocarbons(NamedTuple):
    analyte: str
    carbon_from: int | None = None
    carbon_to: int | None = None


def read_hydrocarbons(name: str) -> Hydrocarbons | None:
    """None unless every word of the name is understood."""
    name = name.lower()
    ranges = [(int(start), int(end)) for start, end in _RANGE.findall(name)]
    if len(ranges) > 1 or any(start >= end for start, end in ranges):
        return None
    words = " ".join(re.findall(r"[^\W_]+", _RANGE.sub(" ", name)))
    words = re.sub(r"\b(tph|phc)(?=[a-z])", r"\1 ", words)
    classes, words = _take(words, _CLASSES)
    adjustments, words = _take(words, _ADJUSTMENTS)
    products, words = _take(words, _product_patterns())
    if {*words.split()} - {*codes("hydrocarbon_words"), *codes("filler_words")}:
        return None

    if classes:
        if len(classes) > 1 or not ranges:
            return None
        start, end = ranges[0]
        return Hydrocarbons("_".join([classes[0], f"c{start}", f"c{end}", *adjustments]))
    if ranges:
        return Hydrocarbons(_by_range(*ranges[0], products), *ranges[0])
    named = bool({*words.split()} & {*codes("hydrocarbon_words")})
    # Alone, a word such as "gas", "oil" or "D" could be anything.
    if named or (products and len(name) > len("residual")):
        return Hydrocarbons(_by_products(products) or TOTAL)
    return None


def _take(words: str, patterns: dict[str, str]) -> tuple[list[str], str]:
    """The keys whose pattern is among the words, and the words that are left."""
    found = []
    for meaning, pattern in patterns.items():
        words, count = re.subn(rf"\b(?:{pattern})\b", " ", words)
        found += [meaning] if count else []
    return found, words


def _by_range(start: int, end: int, products: list[str]) -> str:
    ranges = table("lab", "carbon_ranges").to_dicts()
    starting = [row for row in ranges if row["lowest_start"] <= start <= row["highest_start"]]
    within = [row["analyte"] for row in starting if row["lowest_end"] <= end <= row["highest_end"]]
    if within:
        return str(next((analyte for analyte in within if analyte in products), within[0]))
    # It spans several ranges. Diesel's limits serve for oil too, but gasoline's for nothing else.
    heavy = any(row["analyte"] == "tph_diesel" for row in starting)
    return _by_products(products) or ("tph_diesel" if heavy else TOTAL)


def _by_products(products: list[str]) -> str | None:
    if len(products) > 1 and "tph_gasoline" in products:
        return TOTAL
    return products[0] if products else None


@cache
def _product_patterns() -> dict[str, str]:
    return dict(table("lab", "carbon_ranges").select("analyte", "products").rows())
