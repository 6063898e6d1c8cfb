"""Maine's 2010 levels for historic GRO and DRO results, and its guidelines for fractions."""

import polars as pl

from tankscreen.pipelines.reference import maine_levels
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.maine_levels import LEACHING
from tankscreen.pipelines.reference.tables import settings
from tankscreen.pipelines.rules import base

EDITION = maine_levels.EDITION
UNKNOWN = {"tph_gasoline": "unknown_gro", "tph_diesel": "unknown_dro", "tph_oil": "unknown_dro"}
ADJUSTMENT = "_(un)?adjusted$"


def with_defaults(sites: pl.DataFrame) -> pl.DataFrame:
    depth = "depth_to_groundwater_cm"
    return sites.with_columns(pl.col(depth).fill_null(settings(EDITION, "constants")[depth]))


def limit_facts() -> list[pl.Expr]:
    return [
        pl.col("land_use", "groundwater_used"),
        pl.col("product").replace(settings(EDITION, "constants")["product_names"]),
        pl.col("weathered").fill_null(False),
        pl.col("use_ceiling").fill_null(True),
    ]


def variant(basis: Basis) -> pl.Expr:
    """A range with its product's target analytes tested, or a fraction given adjusted as well."""
    analyte = pl.col("analyte")
    targets = maine_levels.compositions(basis).filter("is_tal").group_by("product").agg("component")
    tested = (
        pl.when(product=product).then(base.has_all(names)) for product, names in targets.rows()
    )
    adjusted = analyte.str.ends_with("_adjusted")
    has_adjusted = adjusted.any().over("sample_key", analyte.str.replace(ADJUSTMENT, ""))
    with_data = analyte.str.starts_with("tph_") & pl.coalesce(*tested, False) & ~pl.col("weathered")
    return with_data | (has_adjusted & ~adjusted)


def tables(
    sites: pl.DataFrame, sets: pl.DataFrame, measured: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    levels = maine_levels.levels(basis)
    soil = measured.filter(medium="soil").join(sets, on="limit_set")
    limits = pl.concat([_ranges(soil, levels), _components(soil)], how="diagonal")
    pathways = _pathways(sets)
    complete = pl.col("product").is_in(levels.filter(tal_data="no")["product"].implode()) & ~pl.col(
        "weathered"
    )
    needing_data = sets.with_columns(product=pl.when(complete).then(pl.lit("complete")))
    ranges = measured.filter(pl.col("analyte").str.starts_with("tph_"))
    return {
        "limits": limits.drop_nulls("limit_value")
        .join(
            pathways.filter("applies").select("limit_set", "pathway", "receptor", "averaged"),
            on=["limit_set", "receptor"],
        )
        .with_columns(unit=pl.lit("mg/kg"), edition=pl.lit(EDITION)),
        "coverage": limits.unique(measured.columns),
        "pathways": pathways,
        "expected_analytes": base.expected_analytes(EDITION, needing_data, ranges),
        "conditions": base.conditions(sites),
    }


def printed_table(site: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    return maine_levels.levels(basis).drop("limit_value")


def _ranges(soil: pl.DataFrame, levels: pl.DataFrame) -> pl.DataFrame:
    """A product with no level that allows for the target analytes takes its other."""
    analyte, product = pl.col("analyte"), pl.col("product")
    unknown = {**UNKNOWN, "tph_total": sorted({*UNKNOWN.values()})}
    possible = {name: [each] if isinstance(each, str) else each for name, each in unknown.items()}
    chosen = (
        pl.when("weathered")
        .then(pl.lit([UNKNOWN["tph_diesel"]]))  # the C11-C22 aromatics' level (4.3)
        .when(product.is_in(levels["product"].implode()))
        .then(pl.concat_list(product))
        .otherwise(analyte.replace_strict(possible, return_dtype=pl.List(pl.String)))
    )
    without_data = product.is_in(levels.filter(tal_data="no")["product"].implode()) & ~pl.col(
        "variant"
    )
    answer = {True: "yes", False: "no"}
    return (
        soil.filter(analyte.is_in(list(possible)))
        .with_columns(product=chosen)
        .explode("product")
        .with_columns(
            tal_data=(~without_data).replace_strict(answer),
            ceiling=pl.col("use_ceiling").replace_strict(answer),
        )
        .join(levels, on=["product", "tal_data", "ceiling"])
        .sort("limit_value", "product")
        .unique(["limit_set", "analyte", "receptor"], keep="first")
        .select(
            "limit_set",
            "medium",
            "analyte",
            "receptor",
            "limit_value",
            limit_basis=pl.when(pl.col("published").is_null())
            .then(pl.lit("computed"))
            .otherwise(pl.lit("printed")),
            limit_substance="product",
            surrogate=(analyte == "tph_oil") | pl.col("weathered"),
            rbc="level_mg_kg",
            note=pl.format("tal_data {}, ceiling {}", "tal_data", "ceiling"),
            sum_test=pl.when(analyte != "tph_total").then(pl.lit("summed_tph")),
            sum_limit="limit_value",
        )
    )


def _components(soil: pl.DataFrame) -> pl.DataFrame:
    return (
        soil.with_columns(component=pl.col("analyte").str.replace(ADJUSTMENT, ""))
        .join(maine_levels.guidelines(), on="component")
        .select(
            "limit_set",
            "medium",
            "analyte",
            "receptor",
            limit_value=pl.when(~pl.col("variant")).then("alone_mg_kg"),
            limit_basis=pl.lit("printed"),
            limit_substance="component",
            surrogate=False,
        )
    )


def _pathways(sets: pl.DataFrame) -> pl.DataFrame:
    receptor, leaching = pl.col("receptor"), pl.col("receptor") == LEACHING
    user = pl.col("land_use").replace_strict(
        settings(EDITION, "constants")["receptor_of_land_use"], default=None
    )
    cases: list[base.Case] = [
        *base.groundwater_cases(leaching),
        (receptor == "construction_worker", True, "for soil at any depth"),
        (receptor == user, True, "for soil at any depth"),
        (receptor != user, False, "the land has another use"),
        (pl.lit(True), True, "land use is not stated"),
    ]
    return sets.join(maine_levels.guidelines().select(receptor.unique()), how="cross").with_columns(
        **base.first_case(cases),
        medium=pl.lit("soil"),
        pathway=pl.when(leaching).then(pl.lit("sw")).otherwise(pl.lit("ss")),
        description=pl.when(leaching)
        .then(pl.lit("Leaching to groundwater"))
        .otherwise(pl.lit("Contact with soil")),
        averaged=~leaching,
    )
