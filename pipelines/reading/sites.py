"""The sites file, and site parameters given one by one."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path

import polars as pl

from tankscreen.pipelines import rules
from tankscreen.pipelines.errors import ParameterError
from tankscreen.pipelines.reading import vocabulary
from tankscreen.pipelines.reading.faults import fault_column
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import read_sheet
from tankscreen.pipelines.reading.strict import refuse, with_answers, with_numbers
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tankscreen.schemas.sites import (
    ADOPTED_RANGES,
    LAND_USES,
    PRODUCTS,
    AllParameters,
    SiteColumns,
    SiteParameters,
    StatedSites,
)

HEADINGS = {
    "site_id": ["site", "site no", "site number", "global id", "facility id"],
    "name": ["site name"],
    "latitude": ["lat"],
    "longitude": ["lon", "long"],
}


def read_sites(
    path: Path, content: bytes, options: ReadOptions, own_products: Sequence[str] = ()
) -> tuple[pl.DataFrame, list[str]]:
    columns = SiteColumns.dtypes()
    sheet = read_sheet(path, content, ["site_id"], list(columns)[1:], options, HEADINGS)
    numbers = [name for name, dtype in columns.items() if dtype == pl.Float64]
    products = [*PRODUCTS, *own_products]
    questions = [name for name, dtype in columns.items() if dtype == pl.Boolean]
    rows = (
        with_answers(sheet, with_numbers(sheet, numbers, options.decimal), questions)
        .unique(list(columns), keep="first", maintain_order=True)
        .with_columns(
            pl.col("rules", "program").str.to_lowercase(),
            product=vocabulary.listed_code(pl.col("product"), products, "products"),
            soil_type=soil_type_code(pl.col("soil_type")),
            land_use=vocabulary.listed_code(pl.col("land_use"), LAND_USES, "land_uses"),
            sites_file=pl.lit(str(path.resolve())),
            sites_row="source_row",
        )
    )
    site = pl.col("site_id")
    first_row = pl.col("source_row").min().over(site)
    refuse(
        sheet,
        rows,
        fault_column(StatedSites, oregon.with_defaults(rows)),
        *(
            _not_among(*each)
            for each in (
                ("rules", rules.names()),
                ("product", products),
                ("soil_type", soil_types()),
            )
        ),
        pl.when(~site.is_first_distinct()).then(
            pl.format("site_id '{}' is already described in row {}", site, first_row)
        ),
        *map(_adopted_range_fault, ADOPTED_RANGES),
    )
    return StatedSites.checked(rows), sheet.notes


def one_site(parameters: Mapping[str, float]) -> pl.DataFrame:
    """Complete, checked parameters from those that differ from Oregon's defaults."""
    return checked_parameters(parameters, list(SiteParameters.dtypes())).select(
        SiteParameters.dtypes().names()
    )


def checked_parameters(parameters: Mapping[str, float], known: Sequence[str]) -> pl.DataFrame:
    for name in parameters:
        if name not in known:
            close = get_close_matches(name, known, n=1)
            hint = f"did you mean {close[0]}?" if close else f"there are {', '.join(known)}"
            raise ParameterError(f"there is no site parameter {name!r}; {hint}")
    site = oregon.with_defaults(
        pl.DataFrame(
            [{name: parameters.get(name) for name in AllParameters.dtypes()}],
            AllParameters.dtypes(),
        )
    )
    if fault := fault_column(AllParameters, site).item():
        raise ParameterError(fault)
    return site


def soil_types() -> list[str]:
    return table("lab", "soil_types")["soil_type"].to_list()


def soil_type_code(text: pl.Expr) -> pl.Expr:
    rows = table("lab", "soil_types").select("soil_type", "spellings").rows()
    spellings = {code: [code, *(others or code).split("|")] for code, others in rows}
    return pl.coalesce(vocabulary.lookup(text, spellings), text)


def _not_among(name: str, known: Sequence[str]) -> pl.Expr:
    words = pl.lit(f"{name} must be one of {', '.join(map(repr, known))}, not ")
    return pl.when(~pl.col(name).is_in(known)).then(words + pl.col(name))


def _adopted_range_fault(product: str) -> pl.Expr:
    lower, upper = f"residual_{product}_lower_mg_kg", f"residual_{product}_upper_mg_kg"
    return (
        pl.when(pl.col(lower).is_null() != pl.col(upper).is_null())
        .then(pl.lit(f"{lower} and {upper} go together, and one is blank"))
        .when(pl.col(lower) > pl.col(upper))
        .then(pl.lit(f"{lower} must not be above {upper}"))
    )
