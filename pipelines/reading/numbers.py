"""Numbers as people write them, with either decimal mark."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from tankscreen.pipelines.reading.options import DecimalMark

_SPACES = r" '\x{2019}\x{a0}\x{202f}"
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
# Loose enough to find the number in a cell such as "<1,200 U".
NUMBER_LIKE = rf"[-+]?[.,]?[0-9](?:[0-9.,{_SPACES}]*[0-9])?\.?{_EXPONENT}"


def _written_with(mark: str, group: str) -> str:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}{_SPACES}][0-9]{{3}})+"
    return rf"^[-+]?(?:(?:{whole})(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}$"


_PATTERNS = {".": _written_with(".", ","), ",": _written_with(",", ".")}


@dataclass(frozen=True)
class NumberStyle:
    """A file's decimal mark, and the marks that it leaves open in a number such as 1,234."""

    mark: str = "."
    doubtful: str = ""

    def parse(self, text: pl.Expr) -> pl.Expr:
        """Null where the text is not a finite number in this style."""
        group = "," if self.mark == "." else "."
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


def number_style(
    columns: Sequence[pl.Series], delimiter: str, stated: DecimalMark | None
) -> tuple[NumberStyle, list[str]]:
    """Decide by the numbers that can be read only one way."""
    if stated:
        return NumberStyle("." if stated == "point" else ","), []
    texts = pl.concat([column.unique() for column in columns]).str.extract(f"({NUMBER_LIKE})")
    marked = texts.filter(texts.str.contains("[.,]"))
    as_point, as_comma = (marked.str.contains(_PATTERNS[mark]) for mark in ".,")
    points, commas = (as_point & ~as_comma).sum(), (as_comma & ~as_point).sum()
    either = marked.filter(as_point & as_comma)

    if commas > points:
        # In a comma-separated file, one slip must not turn every 2,500 into 2.5.
        unsettled = points or (delimiter == "," and commas <= len(either))
        return NumberStyle(",", ".," if unsettled else ""), ["read with decimal commas"]
    if commas:
        return NumberStyle(".", ","), []
    if not points and delimiter == ";":
        return NumberStyle(".", ".,"), []
    grouped = either.filter(either.str.contains(","))
    if not points and len(grouped):
        note = f"the comma in {grouped.min()!s} is read as a thousands separator (see --decimal)"
        return NumberStyle(), [note]
    return NumberStyle(), []
