"""Ohio's staged levels for TPH leaching. Equation and table numbers are its guidance's."""

import polars as pl

from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.pipelines.rounding import round_figures
from tankscreen.pipelines.rules import base

EDITION = "ohio"
SOIL = ["bulk_density_g_cm3", "porosity", "water_filled_porosity", "foc"]
MODELLED = {
    "tph_gasoline": "leaching_factor_gasoline_kg_l",
    "tph_diesel": "leaching_factor_diesel_kg_l",
}
RULED_OUT_BY = {
    "cosolvents": "cosolvents",
    "fractures": "fractures or other conduits",
    "man_made_deposits": "man-made deposits",
}
# With these tested, the fractions take the place of the ranges' surrogates.
PANEL = ["aromatic_c8_c10", "aromatic_c10_c12", "aromatic_c12_c16", "aromatic_c16_c21"]
CELL = {"medium": "soil", "pathway": "sw", "receptor": "residential"}


def with_defaults(sites: pl.DataFrame) -> pl.DataFrame:
    usual = settings(EDITION, "constants")
    foc = _of_soil_type("ohio_texture").fill_null("sand").replace_strict(usual["foc"])
    flow_m2_yr = (
        pl.col("hydraulic_conductivity_m_d")
        * 365
        * pl.col("mixing_zone_m")
        * pl.col("hydraulic_gradient")
    )
    recharge_m2_yr = pl.col("recharge_cm_yr") / 100 * pl.col("source_length_m")
    water = pl.col("porosity") * usual["water_share_of_porosity"]
    return sites.with_columns(
        pl.col("bulk_density_g_cm3").fill_null(usual["bulk_density_g_cm3"]),
        pl.col("porosity").fill_null(usual["porosity"]),
        pl.coalesce("water_filled_porosity", water, usual["water_filled_porosity"]),
        pl.coalesce("foc", foc),
        pl.coalesce("daf", 1 + flow_m2_yr / recharge_m2_yr, 1),  # equation 9
    )


def limit_facts() -> list[pl.Expr]:
    caps = table(EDITION, "caps").rows(named=True)
    conductivity = pl.col("vertical_conductivity_cm_s")
    measured_class = pl.coalesce(
        pl.when(conductivity >= row["least_conductivity_cm_s"]).then(row["soil_class"])
        for row in caps
    )
    stated_ft = pl.col("contamination_depth_ft")
    depth_cm = (
        pl.when(stated_ft.is_not_null()).then(pl.max_horizontal(stated_ft, "deepest_tph_ft"))
        * base.CM_PER_FT
    )
    water_cm = pl.when(base.is_stated("depth_to_groundwater_cm")).then("depth_to_groundwater_cm")
    return [
        pl.col("product", "daf", "upgradient_ug_l", *SOIL, *MODELLED.values()),
        pl.min_horizontal(measured_class, _of_soil_type("ohio_class"))
        .fill_null(1)
        .cast(pl.Int64)
        .alias("soil_class"),
        (water_cm / depth_cm).clip(lower_bound=1).fill_null(1).alias("separation"),
    ]


def variant(basis: Basis) -> pl.Expr:
    return pl.col("analyte").is_in(list(MODELLED)) & base.has_all(PANEL)


def tables(
    sites: pl.DataFrame, sets: pl.DataFrame, measured: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    soil = measured.filter(medium="soil")
    limits = levels(sets.join(soil, on="limit_set"))
    is_fraction = ~pl.col("analyte").str.starts_with("tph_")
    summed = pl.when(is_fraction).then(pl.lit("summed_fractions")).otherwise(pl.lit("summed_tph"))
    limits = limits.with_columns(
        **{
            name: pl.lit(value)
            for name, value in {**CELL, "unit": "mg/kg", "edition": EDITION}.items()
        },
        limit_substance="analyte",
        surrogate=False,
        sum_test=pl.when(pl.col("level").is_not_null()).then(summed),
        sum_limit="level",
    )
    # Undifferentiated TPH is above a cap for certain only when it is above the highest.
    totals = levels(
        sets.join(soil.filter(analyte="tph_total"), on="limit_set").with_columns(
            analyte=pl.lit("tph_oil")
        )
    )
    group = pl.col("capped_as").str.strip_prefix("tph_")
    return {
        "limits": limits,
        "coverage": limits,
        "pathways": sets.with_columns(
            **{name: pl.lit(value) for name, value in CELL.items()},
            description=pl.lit("Leaching to groundwater"),
            applies=True,
            reason=pl.lit("Ohio's method protects any aquifer"),
        ),
        "mobility_guidelines": pl.concat(
            [
                limits.with_columns(
                    guideline=pl.when(is_fraction)
                    .then(pl.format("the sum of {} fractions", group))
                    .otherwise(group)
                ),
                totals.with_columns(
                    analyte=pl.lit("tph_total"), guideline=pl.lit("undifferentiated TPH")
                ),
            ],
            how="diagonal",
        ).rename({"cap_mg_kg": "guideline_mg_kg"}),
        "expected_analytes": base.expected_analytes(EDITION, sets, measured),
        "conditions": base.conditions(
            sites,
            *(
                (pl.col(name), "inconclusive", f"{what} rule out Ohio's generic method")
                for name, what in RULED_OUT_BY.items()
            ),
        ),
    }


def printed_table(site: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    facts = site.select(*limit_facts(), variant=False)
    return levels(facts.join(table(EDITION, "ranges").select("analyte"), how="cross")).select(
        pl.col("analyte").alias("substance"),
        "leaching_factor_kg_l",
        "target_mg_l",
        "rbc",
        pl.lit("mg/kg").alias("unit"),
        "note",
        "published",
        "cap_mg_kg",
        "limit_value",
        basis="limit_basis",
        edition=pl.lit(EDITION),
    )


def _of_soil_type(name: str) -> pl.Expr:
    types = table("lab", "soil_types")
    return pl.col("soil_type").replace_strict(types["soil_type"], types[name], default=None)


def levels(rows: pl.DataFrame) -> pl.DataFrame:
    """For rows with the `limit_facts`, `variant` and an `analyte`."""
    caps = table(EDITION, "caps").unpivot(
        pl.selectors.starts_with("tph_"),
        index="soil_class",
        variable_name="capped_as",
        value_name="cap_mg_kg",
    )
    density, porosity, water, foc = map(pl.col, SOIL)
    factor = density / (
        water + pl.col("koc_l_kg") * foc * density + pl.col("henry") * (porosity - water)
    )
    target = pl.when(~pl.col("variant")).then("target_mg_l")
    # Equation 7, solved for the pore water. Dirty water upstream takes the credit away, no more.
    upgradient_mg_l = pl.col("upgradient_ug_l").fill_null(0) / 1e3
    dilution = (pl.col("daf") - upgradient_mg_l / target * (pl.col("daf") - 1)).clip(lower_bound=1)
    modelled = pl.coalesce(pl.when(analyte=name).then(column) for name, column in MODELLED.items())
    surrogate_mg_kg = pl.coalesce(
        target / modelled, target * dilution / factor * pl.col("separation")
    )

    usual = settings(EDITION, "constants")
    usual_soil = (
        pl.col(name) == (usual[name]["sand"] if name == "foc" else usual[name]) for name in SOIL
    )
    as_printed = pl.all_horizontal(
        *usual_soil, dilution == 1, pl.col("separation") == 1, modelled.is_null()
    )
    stage = (
        pl.when(modelled.is_not_null())
        .then(pl.lit("Stage III"))
        .otherwise(
            pl.when(pl.col("separation") > 1).then(pl.lit("Stage II")).otherwise(pl.lit("Stage I"))
            + pl.when(dilution > 1).then(pl.lit(", with dilution")).otherwise(pl.lit(""))
        )
    )
    capped = (pl.col("level") > pl.col("cap_mg_kg")).fill_null(True)
    return (
        rows.join(table(EDITION, "ranges"), on="analyte", maintain_order="left")
        .join(
            caps.cast({"cap_mg_kg": pl.Float64}),
            on=["soil_class", "capped_as"],
            maintain_order="left",
        )
        .with_columns(
            leaching_factor_kg_l=pl.coalesce(modelled, factor),
            dilution=dilution,
            rbc=surrogate_mg_kg / pl.col("surrogate_share"),
            published=pl.when(as_printed).then("printed_mg_kg"),
        )
        .with_columns(level=pl.coalesce("published", round_figures(pl.col("rbc"), 2)))
        .with_columns(
            limit_value=pl.min_horizontal("level", "cap_mg_kg"),
            limit_basis=pl.when(capped | pl.col("published").is_not_null())
            .then(pl.lit("printed"))
            .otherwise(pl.lit("computed")),
            note=pl.when(capped)
            .then(pl.format("Table 6's cap, for soil type {}", "soil_class"))
            .otherwise(stage),
        )
    )
