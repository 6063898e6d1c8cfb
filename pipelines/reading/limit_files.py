"""A user's own limits: a plain table, or EPA's screening levels."""

from pathlib import Path

import polars as pl

from tankscreen.pipelines.reading import units, vocabulary
from tankscreen.pipelines.reading.analytes import with_identities
from tankscreen.pipelines.reading.epa_table import read_epa_table
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import Sheet, read_sheet
from tankscreen.pipelines.reading.strict import not_above_zero, refuse, with_numbers
from tankscreen.pipelines.reference import toxicity
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rounding import tidy
from tankscreen.schemas.settings import UserLimits

CELL = ["analyte", "medium", "pathway", "receptor"]
HEADINGS = {
    "analyte": ["substance", "chemical"],
    "limit": ["limit value", "screening level"],
    "unit": ["units"],
}


def read_limits(path: Path, content: bytes, options: ReadOptions) -> tuple[pl.DataFrame, list[str]]:
    if found := read_epa_table(path, content, options):
        sheet, rows = found[0], _from_epa(*found)
    else:
        required = ["analyte", "medium", "limit", "unit"]
        sheet = read_sheet(
            path, content, required, ["pathway", "receptor", "cas"], options, HEADINGS
        )
        rows = _from_plain(sheet, options)
    return UserLimits.checked(rows.with_columns(file=pl.lit(path.name)).sort(CELL)), sheet.notes


def _from_epa(sheet: Sheet, rows: pl.DataFrame) -> pl.DataFrame:
    levels = table("epa", "columns").drop_nulls("medium").filter(pl.col("name").is_in(rows.columns))
    refuse(sheet, rows, *not_above_zero(levels["name"]))
    rows = toxicity.on_oregons_fractions(rows.with_columns(source=pl.lit("")))
    # EPA writes "Butylbenzene, n-" for what labs call n-butylbenzene.
    name = pl.col("substance").str.to_lowercase().str.replace(r"^(.+?), (\S+-)$", "$2$1")
    return (
        rows.with_columns(analyte=name)
        .unpivot(
            levels["name"].to_list(),
            index=["analyte", "cas", "source_row"],
            variable_name="name",
            value_name="limit_value",
        )
        .drop_nulls("limit_value")
        .join(levels, on="name")
    )


def _from_plain(sheet: Sheet, options: ReadOptions) -> pl.DataFrame:
    medium = pl.col("reported_medium")
    rows = (
        with_numbers(sheet, ["limit"], options.decimal)
        .rename({name: f"reported_{name}" for name in ("analyte", "medium", "unit")})
        .pipe(with_identities)
        .with_columns(
            medium=pl.coalesce(
                vocabulary.medium_code(medium), vocabulary.assumed_medium_code(medium)
            )
        )
        .pipe(units.with_conversions, "reported_unit")
        .with_columns(
            pl.col("pathway").str.to_lowercase().fill_null("user"),
            pl.col("receptor").str.to_lowercase().fill_null("any"),
            cas="cas_number",
            limit_value=tidy(pl.col("limit") * pl.col("factor")),
        )
    )
    limit, unit = pl.col("limit_value"), pl.col("reported_unit").fill_null("")
    refuse(
        sheet,
        rows,
        pl.when(pl.col("analyte").is_null()).then(pl.lit("analyte is blank")),
        pl.col("analyte_fault"),
        pl.when(pl.col("cas").is_null()).then(
            pl.format(
                "analyte '{}' is not known; did you mean {}? If not, give its cas",
                "reported_analyte",
                "suggestion",
            )
        ),
        pl.when(pl.col("medium").is_null()).then(
            pl.format("medium '{}' is not known", medium.fill_null(""))
        ),
        pl.when(pl.col("by_volume").fill_null(True)).then(
            pl.format("unit '{}' is not one for a limit in {}", unit, "medium")
        ),
        pl.when(limit.fill_null(0) <= 0).then(pl.lit("limit must be above 0")),
        pl.when(limit != limit.first().over(CELL)).then(
            pl.format("the limit for {} conflicts with an earlier row", "analyte")
        ),
    )
    sheet.notes.extend(
        f"row {row}: '{name}' is not an analyte that we know, so it must match a lab's name exactly"
        for row, name in rows.filter(pl.col("cas").is_null(), ~pl.col("known"))
        .select("source_row", "reported_analyte")
        .rows()
    )
    return rows.unique(CELL, keep="first")
