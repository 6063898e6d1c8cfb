"""Units of concentration, and their factors to the unit that each medium is stored in."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reference.tables import table

_BASIS = re.compile("(dry|wet|dw|ww)(?:wt|weight|basis)?$")
# Loose: whatever it finds in a heading or footnote is then looked up.
_MENTION = re.compile(
    r"(?i)(?<![^\W\d])(?:(?:[munpμ]|mc)?g ?/ ?(?:kg|g|m?l|m\^?3)|pp[mb]v?"
    r"|m[a-z]+grams per (?:kilogram|lit[er]{2}|cubic met[er]{2}))(?![^\W\d])"
    r"(?:[ ,(-]*(?:wet|dry)\b)?"
)


class Conversion(NamedTuple):
    unit: str
    factor: float
    by_volume: bool  # so that the factor still lacks the gas's density


@lru_cache(maxsize=2**12)
def split_unit(text: str) -> tuple[str, str | None]:
    """The unit's spelling in our table, and the "dry" or "wet" that may follow it."""
    plain = re.sub(r"[\s^().,_-]", "", re.sub("μ|mc", "u", _plain(text).lower()))
    basis = _BASIS.search(plain)
    return _BASIS.sub("", plain), basis[1] if basis else None


def conversion(medium: str | None, text: str | None) -> Conversion | None:
    """None where the unit does not fit the medium."""
    spelling = split_unit(text or "")[0]
    found = (_conversions().get((kind, spelling)) for kind in _kinds().get(medium or "", []))
    return next(filter(None, found), None)


def with_conversions(rows: pl.DataFrame, text: str, prefix: str = "") -> pl.DataFrame:
    """Add the `Conversion` of column `text` in each row's `medium`. For few, distinct rows."""
    found = [conversion(*row) or (None, None, None) for row in rows.select("medium", text).rows()]
    dtypes = (pl.String, pl.Float64, pl.Boolean)
    schema = {prefix + name: dtype for name, dtype in zip(Conversion._fields, dtypes, strict=True)}
    return rows.hstack(pl.DataFrame([tuple(each) for each in found], schema=schema, orient="row"))


def is_unit(text: str) -> bool:
    return any(conversion(medium, text) for medium in _kinds())


def units_mentioned(text: str) -> list[str]:
    """The different units in a sentence, such as a table's footnote. "mg/kg (ppm)" is one."""
    found: list[str] = []
    for mention in filter(is_unit, _MENTION.findall(_plain(text))):
        if not any(same_unit(mention, earlier) for earlier in found):
            found.append(mention)
        elif "/" in mention:  # says more than ppm does
            found = [
                mention if "/" not in each and same_unit(mention, each) else each for each in found
            ]
    return found


def same_unit(one: str, other: str) -> bool:
    shared = [m for m in ("soil", "groundwater") if conversion(m, one) and conversion(m, other)]
    return any(conversion(m, one) == conversion(m, other) for m in shared or ["air"]) and bool(
        shared or conversion("air", one)
    )


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text)  # one micro sign, and 3 for a raised 3


@cache
def _kinds() -> dict[str, list[str]]:
    media = table("lab", "media").select("medium", "unit_kinds")
    return {medium: kinds.split("|") for medium, kinds in media.rows()}


@cache
def _conversions() -> dict[tuple[str, str], Conversion]:
    return {
        (kind, split_unit(spelling)[0]): Conversion(unit, factor, by_volume)
        for kind, unit, factor, by_volume, spellings in table("lab", "units").rows()
        for spelling in spellings.split("|")
    }
