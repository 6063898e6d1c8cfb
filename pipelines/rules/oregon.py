"""Oregon's 2003 rules."""

from dataclasses import replace

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.oregon_rbcs import CELL, SHOWN, rbc_table
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rules import base, oregon_pathways
from tankscreen.schemas.sites import SiteParameters

EDITION = oregon.EDITION
PARAMETERS = list(SiteParameters.dtypes())
CM_PER_YD3_PER_FT2 = 27 * base.CM_PER_FT


def with_defaults(sites: pl.DataFrame) -> pl.DataFrame:
    """A stated volume of soil sets B-134's mass limit: spread under the whole building."""
    thickness, fraction = "source_under_building_thickness_cm", "source_under_building_fraction"
    spread_cm = CM_PER_YD3_PER_FT2 * pl.col("soil_volume_yd3") / pl.col("building_area_ft2")
    by_volume = (spread_cm > 0) & pl.col(thickness).is_null() & pl.col(fraction).is_null()
    return sites.with_columns(
        pl.when(by_volume).then(spread_cm).otherwise(thickness).alias(thickness),
        pl.when(by_volume).then(1.0).otherwise(fraction).alias(fraction),
    )


def limit_facts() -> list[pl.Expr]:
    return [pl.col("product", *PARAMETERS), *oregon_pathways.facts(), ~_lead_leaches()]


def variant(basis: Basis) -> pl.Expr:
    return pl.lit(False)


def printed_table(site: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    return rbc_table(site, basis=basis).select(SHOWN)


def tables(
    sites: pl.DataFrame, sets: pl.DataFrame, measured: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    pathways = oregon_pathways.pathways(sets.drop("product", "lead_leachate_ug_l", *PARAMETERS))
    wanted = _with_substances(measured.join(sets.select("limit_set", "product"), on="limit_set"))
    limits = _limits(sets, wanted, pathways, basis)
    soil_fractions = measured.filter(pl.col("analyte").is_in(_fraction_names()), medium="soil")
    guidelines = table(EDITION, "mobility_guidelines").cast({"guideline_mg_kg": pl.Float64})
    return {
        "limits": limits.filter("applies"),
        "coverage": pl.concat(
            rows.select(measured.columns) for rows in (limits, soil_fractions)
        ).unique(),
        "pathways": pathways,
        "mobility_guidelines": measured.filter(medium="soil").join(guidelines, on="analyte"),
        "expected_analytes": base.expected_analytes(EDITION, sets, measured),
        "conditions": base.conditions(sites, _failed_leach_test()),
    }


def _lead_leaches() -> pl.Expr:
    return pl.col("lead_leachate_ug_l").gt(oregon.constants("limits")["lead_leachate_ug_l"])


def _failed_leach_test() -> tuple[pl.Expr, str, pl.Expr]:
    allowed = oregon.constants("limits")["lead_leachate_ug_l"]
    why = pl.format(
        f"lead leaches at {{}} ug/L, above the test's {allowed:g}", "lead_leachate_ug_l"
    )
    return _lead_leaches(), "exceeds", why


def _fraction_names() -> list[str]:
    others = table(EDITION, "components")["also_reported_as"].drop_nulls()
    return [*oregon.fractions(), *others]


def _with_substances(measured: pl.DataFrame) -> pl.DataFrame:
    """The row of the RBC table that each analyte is screened by, if there is one."""
    own_product = pl.col("product") == pl.col("limits_for_product")
    others = table(EDITION, "components").drop_nulls("also_reported_as")
    chemical = pl.col("analyte").replace(others["also_reported_as"], others["component"])
    return measured.join(table(EDITION, "tph_ranges"), on="analyte", how="left").select(
        "limit_set",
        "analyte",
        "medium",
        substance=pl.coalesce(pl.when(own_product).then("product"), "limits", chemical),
        surrogate=pl.col("limits_surrogate").fill_null(False),
    )


def _limits(
    sets: pl.DataFrame, wanted: pl.DataFrame, pathways: pl.DataFrame, basis: Basis
) -> pl.DataFrame:
    soils = sets.select(PARAMETERS).unique(maintain_order=True)
    sets = sets.join(soils.with_row_index("site").cast({"site": pl.Int64}), on=PARAMETERS)
    substances = wanted["substance"].unique().to_list()
    rbcs = rbc_table(soils, substances, basis.decisive).filter(pl.col("note").ne_missing("NA"))
    generic = rbc_table(
        oregon.default_site(), substances, replace(basis.decisive, subchronic=False)
    )
    rbcs = rbcs.join(generic.select(*CELL, generic_value="limit_value"), on=CELL)
    if basis.exposure == "cte":
        central = rbc_table(soils, substances, basis).select("site", *CELL, **_risk_factors("cte_"))
        rbcs = rbcs.join(central, on=["site", *CELL])

    media = table("lab", "media").select("medium", "screened_as")
    leach_test = (
        pl.col("lead_leachate_ug_l") & (pl.col("analyte") == "lead") & (pl.col("pathway") == "sw")
    )
    return (
        wanted.join(media, on="medium")
        .join(
            pathways.select(
                "limit_set",
                "pathway",
                "receptor",
                "applies",
                "deepest_class",
                "averaged",
                screened_as="medium",
            ),
            on=["limit_set", "screened_as"],
        )
        .join(sets.select("limit_set", "site", "lead_leachate_ug_l"), on="limit_set")
        .join(rbcs, on=["site", *CELL])
        .rename({"substance": "limit_substance", "basis": "limit_basis"})
        .with_columns(**_risk_factors(""), **_sums())
        .with_columns(
            pl.when(~leach_test.fill_null(False)).then(
                pl.col("limit_value", "limit_basis", "generic_value")
            ),
            note=pl.when(leach_test).then(pl.lit("passed the leach test")).otherwise("note"),
        )
    )


def _risk_factors(prefix: str) -> dict[str, pl.Expr]:
    """H-1 and H-2."""
    acceptable = oregon.constants("exposure")
    return {
        f"{prefix}risk_per_unit": acceptable["acceptable_risk"] / pl.col("cancer_rbc"),
        f"{prefix}hazard_per_unit": acceptable["acceptable_hazard"] / pl.col("hazard_rbc"),
    }


def _sums() -> dict[str, pl.Expr]:
    """Equations 3-1, H-3 and B-69, each a sum of results over `sum_limit`."""
    is_range = pl.col("analyte").str.starts_with("tph_")
    cases = {
        "summed_tph": pl.when(is_range).then("limit_value"),
        "summed_fractions": pl.when(pl.col("analyte").is_in(_fraction_names())).then("hazard_rbc"),
        "cumulative_cancer_risk": pl.col("cancer_rbc")
        * (
            oregon.constants("limits")["cumulative_risk"]
            / oregon.constants("exposure")["acceptable_risk"]
        ),
    }
    return {
        "sum_test": pl.coalesce(
            pl.when(limit.is_not_null()).then(pl.lit(test)) for test, limit in cases.items()
        ),
        "sum_limit": pl.coalesce(cases.values()),
    }
