"""A user's own products, for Maine's method."""

from pathlib import Path

import polars as pl

from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import read_sheet
from tankscreen.pipelines.reading.strict import refuse, with_numbers
from tankscreen.pipelines.reference import maine_levels
from tankscreen.pipelines.reference.basis import STANDARD
from tankscreen.schemas.settings import Compositions
from tankscreen.schemas.sites import PRODUCTS

TOLERANCE_PERCENT = 1


def read_compositions(
    path: Path, content: bytes, options: ReadOptions
) -> tuple[pl.DataFrame, list[str]]:
    sheet = read_sheet(path, content, list(Compositions.dtypes()), [], options)
    product, component, percent = map(pl.col, Compositions.dtypes())
    rows = with_numbers(sheet, ["weight_percent"], options.decimal).with_columns(
        product.str.to_lowercase(),
        written=component.fill_null(""),
        component=pl.Series(map(known_analyte, sheet.rows["component"]), dtype=pl.String),
    )
    taken = [*PRODUCTS, *maine_levels.compositions(STANDARD)["product"]]
    known = component.is_in(maine_levels.guidelines()["component"].implode()).fill_null(False)
    refuse(
        sheet,
        rows,
        pl.when(product.is_null()).then(pl.lit("product is blank")),
        pl.when(product.is_in(taken)).then(
            pl.format("product '{}' is ours; give yours another name", product)
        ),
        pl.when(~known).then(pl.format("component '{}' is not in Maine's Table 1", "written")),
        pl.when(percent.fill_null(0) <= 0).then(pl.lit("weight_percent must be above 0")),
        pl.when(~pl.struct(product, component).is_first_distinct()).then(
            pl.format("{} is already listed", component)
        ),
    )
    rows = maine_levels.with_adjusted_shares(
        rows.with_columns(is_tal=~component.str.contains("atic_c"))
    )
    total = pl.when(~pl.col("is_tal")).then(percent).sum().over(product)
    is_held = pl.col("holder").is_in(component.implode()).over(product)
    refuse(
        sheet,
        rows,
        pl.when((total - 100).abs() > TOLERANCE_PERCENT).then(
            pl.format("the fractions of {} add up to {}%, and not 100", product, total.round(2))
        ),
        pl.when((pl.col("adjusted_percent") < 0) | ~is_held).then(
            pl.format(
                "the target analytes of {} are more than the aromatics that hold them", product
            )
        ),
    )
    return Compositions.checked(rows), sheet.notes
