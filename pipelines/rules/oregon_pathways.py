"""The conceptual site model: which pathways and receptors apply, by Oregon's Table 2.4."""

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rules.base import (
    CM_PER_FT,
    Case,
    first_case,
    groundwater_cases,
    is_stated,
)
from tankscreen.schemas.results import DEPTH_CLASSES


def facts() -> list[pl.Expr]:
    """Only what decides a pathway, so that many sites can share their limits."""
    distances = oregon.constants("site_model")["building_distance_ft"]
    water_depth_known = is_stated("depth_to_groundwater_cm")
    above_water = pl.col("excavation_depth_ft") * CM_PER_FT < pl.col("depth_to_groundwater_cm")
    above_water &= (pl.col("excavation_depth_ft") < pl.col("shallowest_water_ft")).fill_null(True)
    return [
        pl.col("land_use", "groundwater_used"),
        *(
            (pl.col("building_distance_ft") <= ft).alias(f"near_{kind}")
            for kind, ft in distances.items()
        ),
        pl.col("excavation_depth_ft").is_not_null().alias("excavation_known"),
        pl.when(water_depth_known).then(~above_water).alias("excavation_reaches_water"),
    ]


def pathways(sets: pl.DataFrame) -> pl.DataFrame:
    """Each `limit_set`'s rows of `schemas.rules.Pathways`."""
    decisive = sets.select(pl.exclude("limit_set")).columns
    kinds = sets.select(decisive).unique()
    cells = pl.DataFrame(
        [(c.medium, c.pathway, c.receptor, c.who.building) for c in oregon.cells()],
        schema=["medium", "pathway", "receptor", "building"],
        orient="row",
    ).join(table(oregon.EDITION, "pathways").select("pathway", description="name"), on="pathway")

    contact, indoors = pl.col("pathway") == "ss", pl.col("building").is_not_null()
    decided = kinds.join(cells, how="cross").with_columns(
        **first_case(_cases()),
        deepest_class=pl.when(contact & indoors)
        .then(DEPTH_CLASSES["surface"])
        .when(contact)
        .then(DEPTH_CLASSES["subsurface"])
        .otherwise(DEPTH_CLASSES["below_excavation"])
        .cast(pl.Int64),
        averaged=contact,
        own_rbcs=True,
    )
    unknown_use = pl.col("land_use").is_null() & indoors & pl.col("applies")
    return sets.join(decided, on=decisive, nulls_equal=True).with_columns(
        reason=pl.when(unknown_use)
        .then(pl.col("reason") + "; land use is not stated")
        .otherwise("reason")
    )


def _cases() -> list[Case]:
    model = oregon.constants("site_model")
    pathway, building = pl.col("pathway"), pl.col("building")
    receptor = pl.col("land_use").replace_strict(model["receptor_of_land_use"], default=None)
    digging, wet = pathway == "we", pl.col("excavation_reaches_water")
    cases: list[Case] = [
        (
            building.is_not_null() & (pl.col("receptor") != receptor),
            False,
            "the land has another use",
        ),
        *groundwater_cases(pathway.is_in(["sw", "tw"])),
        (digging & wet, True, "an excavation would reach the groundwater"),
        (digging & ~wet, False, "the groundwater lies below any excavation"),
        (digging, True, "the depth of excavation or of groundwater is not stated"),
    ]
    intrusion = pathway.is_in(["si", "wi"])
    for kind, ft in model["building_distance_ft"].items():
        here, near = intrusion & (building == kind), pl.col(f"near_{kind}")
        cases += [
            (here & near, True, f"a building is within {ft:g} ft"),
            (here & ~near, False, f"no building is within {ft:g} ft"),
        ]
    contact, surface_ft = pathway == "ss", model["surface_depth_ft"]
    return [
        *cases,
        (intrusion, True, "the distance to buildings is not stated"),
        (
            contact & building.is_not_null(),
            True,
            f"for soil in the top {surface_ft:g} ft, or of unknown depth",
        ),
        (contact & pl.col("excavation_known"), True, "for soil down to the depth of excavation"),
        (contact, True, "for soil at any depth, since that of excavation is not stated"),
        (pathway == "air", True, "for any sample of air or soil gas"),
        (pl.lit(True), True, "wherever there are volatile contaminants"),
    ]
