"""Numbers as people write them, with either decimal mark."""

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


def number_styles(
    columns: pl.DataFrame, delimiter: str, stated: DecimalMark | None
) -> tuple[dict[str, NumberStyle], list[str]]:
    """Each column's style: by its numbers that can be read only one way, or else by the file's."""
    if stated:
        return dict.fromkeys(columns.columns, NumberStyle("." if stated == "point" else ",")), []
    marked = {}
    for column in columns:
        numbers = column.unique().str.extract(f"({NUMBER_LIKE})")
        marked[column.name] = numbers.filter(numbers.str.contains("[.,]"))
    whole_file = pl.concat(marked.values())

    styles, notes = {}, []
    for name, numbers in marked.items():
        one_way = numbers.str.contains(_PATTERNS["."]) != numbers.str.contains(_PATTERNS[","])
        styles[name], said = _decide(numbers if one_way.any() else whole_file, delimiter)
        notes += [f"{name}: {note}" for note in said if len(numbers)]
    return styles, notes


def _decide(marked: pl.Series, delimiter: str) -> tuple[NumberStyle, list[str]]:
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
    if not points and either.str.contains(",").any():
        return NumberStyle(), ["commas are read as thousands separators (see --decimal)"]
    return NumberStyle(), []
