"""How a table writes its numbers and dates, which only the whole of it can show."""

from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reading.analytes import PROPERTIES, identify
from tankscreen.pipelines.reading.dates import date_order
from tankscreen.pipelines.reading.depths import DEPTHS, split_depths
from tankscreen.pipelines.reading.formats import FIELDS
from tankscreen.pipelines.reading.numbers import NumberStyle, number_styles
from tankscreen.pipelines.reading.options import DateOrder, ReadOptions
from tankscreen.pipelines.reading.vocabulary import codes

NUMBERS = (*DEPTHS, "reporting_limit", "percent_moisture", "percent_solids")
DEPTH_FIELDS = [*DEPTHS, "depth", "depth_unit"]
MAY_BE_PLACEHOLDERS = (
    *NUMBERS,
    "depth",
    "depth_unit",
    "limit_unit",
    "sample_date",
    "cas",
    "location_id",
)


class Conventions(NamedTuple):
    styles: tuple[tuple[str, NumberStyle], ...]
    date_order: DateOrder
    names_sites: bool


@dataclass(frozen=True)
class Evidence:
    """The distinct spellings in some rows of a table."""

    spellings: dict[str, set[str]]
    names_sites: bool

    def __add__(self, other: "Evidence") -> "Evidence":
        both = {name: texts | other.spellings[name] for name, texts in self.spellings.items()}
        return Evidence(both, self.names_sites or other.names_sites)

    def conventions(self, delimiter: str, options: ReadOptions) -> tuple[Conventions, list[str]]:
        numbers = {name: self.spellings[name] for name in ("result", *NUMBERS)}
        styles, notes = number_styles(numbers, delimiter, options.decimal)
        order, said = (
            (options.date_order, [])
            if options.date_order
            else date_order(self.spellings["sample_date"])
        )
        return Conventions(tuple(styles.items()), order, self.names_sites), [*notes, *said]


def evidence_in(rows: pl.DataFrame) -> Evidence:
    def distinct(texts: pl.Series) -> set[str]:
        return {*texts.unique().to_list()} - {None} if texts.null_count() < len(texts) else set()

    spellings = {
        name: distinct(rows[name]) for name in ("result", "sample_date", "depth", *NUMBERS)
    }
    # Only a depth with a comma or a point is evidence, and most have none.
    if any("," in text or "." in text for name in DEPTH_FIELDS[:3] for text in spellings[name]):
        depths = rows.select(DEPTH_FIELDS).unique()
        split = split_depths(pl.DataFrame([*map(_without_placeholders, depths)]))
        spellings |= dict(zip(DEPTHS, map(distinct, split["top_text", "bottom_text"]), strict=True))
    return Evidence(spellings, rows["site_id"].null_count() < rows.height)


def without_placeholders(rows: pl.DataFrame) -> pl.DataFrame:
    rows = rows.with_columns(_without_placeholders(rows[name]) for name in MAY_BE_PLACEHOLDERS)
    return rows.with_columns(cells_filled=pl.sum_horizontal(pl.col(FIELDS).is_not_null()))


def moisture_rows(rows: pl.DataFrame) -> pl.DataFrame:
    """Those that give a sample's moisture or solids, which its other rows may need."""
    names = rows.select("analyte", "cas").unique()
    describing = names.filter([identify(*each).analyte in PROPERTIES for each in names.rows()])
    return rows.filter(pl.col("analyte").is_in(describing["analyte"].implode()))


def _without_placeholders(texts: pl.Series) -> pl.Series:
    if texts.null_count() == len(texts):
        return texts
    known = texts.unique()
    blanks = known.filter(known.str.to_uppercase().is_in(codes("no_value")))
    texts = texts.replace(blanks.to_list(), None) if len(blanks) else texts
    if texts.name.startswith("percent_"):
        return texts.str.strip_chars_end(" %")
    return texts.str.strip_chars_start("< ") if texts.name == "reporting_limit" else texts
