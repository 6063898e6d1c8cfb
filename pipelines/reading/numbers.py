"""Numbers as people write them, with either decimal mark."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reading.options import DecimalMark

_SPACES = " '\u2019\xa0\u202f"
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
# Loose enough to find the number in a cell such as "<1,200 U".
NUMBER_LIKE = rf"[-+]?[.,]?[0-9](?:[0-9.,{_SPACES}]*[0-9])?\.?{_EXPONENT}"


def _written_with(mark: str, group: str) -> str:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}{_SPACES}][0-9]{{3}})+"
    return rf"^[-+]?(?:(?:{whole})(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}$"


_PATTERNS = {".": _written_with(".", ","), ",": _written_with(",", ".")}


@dataclass(frozen=True)
class NumberStyle:
    """A column's decimal mark, and the marks that it leaves open in a number such as 1,234."""

    mark: str = "."
    doubtful: str = ""

    def parse(self, text: pl.Expr) -> pl.Expr:
        """Null where the text is not a finite number in this style."""
        group = "," if self.mark == "." else "."
        text = text.str.replace("\N{MINUS SIGN}", "-", literal=True)
        plain = text.str.replace_all(f"[{group}{_SPACES}]", "").str.replace(",", ".", literal=True)
        value = plain.cast(pl.Float64, strict=False)
        readable = text.str.contains(_PATTERNS[self.mark]) & ~self._is_doubtful(text)
        return pl.when(readable & value.is_finite()).then(value)

    def complaint(self, name: str, cell: pl.Expr, number: pl.Expr) -> pl.Expr:
        """Why `parse` gave null for the `number` found in `cell`."""
        other = "," if self.mark == "." else "."
        open_mark = self._is_doubtful(number) | number.str.contains(_PATTERNS[other])
        why = (
            pl.when(open_mark & number.str.contains("[.,]"))
            .then(pl.lit("has a decimal mark that the file does not settle; see --decimal"))
            .otherwise(pl.lit("is not a number"))
        )
        return pl.format("{} '{}' {}", pl.lit(name), cell, why)

    def _is_doubtful(self, text: pl.Expr) -> pl.Expr:
        if not self.doubtful:
            return pl.lit(False)
        return text.str.contains(rf"^[-+]?[1-9][0-9]{{0,2}}[{self.doubtful}][0-9]{{3}}$")


class _Marks(NamedTuple):
    """Counts of distinct numbers: those that need a decimal point, a comma, or take either."""

    points: int = 0
    commas: int = 0
    either: int = 0
    either_with_comma: int = 0
    marked: int = 0


def number_styles(
    columns: Mapping[str, Iterable[str]], delimiter: str, stated: DecimalMark | None
) -> tuple[dict[str, NumberStyle], list[str]]:
    """Each column's style: by its numbers that can be read only one way, or else by the file's."""
    if stated:
        style = NumberStyle("." if stated == "point" else ",")
        return dict.fromkeys(columns, style), []
    marks = {name: _marks(texts) for name, texts in columns.items()}
    whole_file = _Marks(*map(sum, zip(*marks.values(), strict=True)))

    styles, notes = {}, []
    for name, own in marks.items():
        styles[name], said = _decide(own if own.points or own.commas else whole_file, delimiter)
        notes += [f"{name}: {note}" for note in said if own.marked]
    return styles, notes


def _marks(texts: Iterable[str]) -> _Marks:
    kinds = Counter(map(_reads_with, texts))
    either = kinds["either,"] + kinds["either."]
    return _Marks(kinds["."], kinds[","], either, kinds["either,"], kinds.total() - kinds[None])


@lru_cache(maxsize=2**17)
def _reads_with(text: str) -> str | None:
    """The one mark that fits the cell's number, or "either" and its mark. None if it has none."""
    found = re.search(NUMBER_LIKE, text)
    if not found or not (mark := re.search("[.,]", found[0])):
        return None
    fitting = "".join(each for each, pattern in _PATTERNS.items() if re.match(pattern, found[0]))
    return f"either{mark[0]}" if len(fitting) == 2 else fitting


def _decide(marks: _Marks, delimiter: str) -> tuple[NumberStyle, list[str]]:
    points, commas = marks.points, marks.commas
    if commas > points:
        # In a comma-separated file, one slip must not turn every 2,500 into 2.5.
        unsettled = points or (delimiter == "," and commas <= marks.either)
        return NumberStyle(",", ".," if unsettled else ""), ["read with decimal commas"]
    if commas:
        return NumberStyle(".", ","), []
    if not points and delimiter == ";":
        return NumberStyle(".", ".,"), []
    if not points and marks.either_with_comma:
        return NumberStyle(), ["commas are read as thousands separators (see --decimal)"]
    return NumberStyle(), []
