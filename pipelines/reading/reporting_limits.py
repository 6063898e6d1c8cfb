"""The reporting limits that count as ordinary: ours, or a user's own."""

from pathlib import Path

import polars as pl

from tankscreen.pipelines.reading import units, vocabulary
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import read_sheet
from tankscreen.pipelines.reading.strict import refuse, with_numbers
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rounding import tidy
from tankscreen.schemas.limits import ReportingLimits

ASSUMED = "assumed"


def assumed_reporting_limits() -> pl.DataFrame:
    by_group = table("lab", "reporting_limits").unpivot(
        index="group", variable_name="screened_as", value_name="ordinary_limit"
    )
    kinds = table("lab", "units").select("unit", unit_kinds="kind").unique()
    return ReportingLimits.checked(
        table("lab", "analytes")
        .join(by_group.drop_nulls(), on="group")
        .join(table("lab", "media").join(kinds, on="unit_kinds"), on="screened_as")
        .with_columns(source=pl.lit(ASSUMED))
        .sort("analyte", "medium")
    )


def read_reporting_limits(
    path: Path, content: bytes, options: ReadOptions
) -> tuple[pl.DataFrame, list[str]]:
    columns = ["analyte", "medium", "ordinary_limit", "unit"]
    sheet = read_sheet(path, content, columns, [], options)
    rows = (
        with_numbers(sheet, ["ordinary_limit"], options.decimal)
        .rename({name: f"reported_{name}" for name in ("analyte", "medium", "unit")})
        .with_columns(
            analyte=pl.Series(map(known_analyte, sheet.rows["analyte"]), dtype=pl.String),
            medium=vocabulary.medium_code(pl.col("reported_medium")),
        )
        .pipe(units.with_conversions, "reported_unit")
        .with_columns(
            ordinary_limit=tidy(pl.col("ordinary_limit") * pl.col("factor")),
            unit=pl.when(~pl.col("by_volume")).then("unit"),
            source=pl.lit(str(path.resolve())),
        )
    )
    refuse(
        sheet,
        rows,
        *(
            pl.when(pl.col(name).is_null()).then(
                pl.format(f"{name} '{{}}' is not known", pl.col(f"reported_{name}").fill_null(""))
            )
            for name in ("analyte", "medium", "unit")
        ),
        pl.when(pl.col("ordinary_limit").fill_null(0) <= 0).then(
            pl.lit("ordinary_limit must be above 0")
        ),
        pl.when(~pl.struct("analyte", "medium").is_first_distinct()).then(
            pl.format("{} in {} is already listed", "analyte", "medium")
        ),
    )
    return ReportingLimits.checked(rows), sheet.notes
