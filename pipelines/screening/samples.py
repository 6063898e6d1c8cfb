"""Runs the four-phase kernel on samples, and lays its arrays out as tables."""

import numpy as np
import polars as pl

from tankscreen.kernels import four_phase
from tankscreen.kernels.four_phase import Phases, Solution, Status
from tankscreen.kernels.inputs import Floats
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.screening.composition import components_mg_kg


def solve_samples(samples: pl.DataFrame, sites: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """`sample_equilibrium`, `sample_phases` and `sample_tph_rbcs` for `tph_samples`' rows."""
    samples = samples.join(
        sites.select("site_id", "limit_set"), on="site_id", maintain_order="left"
    )
    sets = sites.join(samples, on="limit_set", how="semi").unique("limit_set").sort("limit_set")
    site = np.searchsorted(sets["limit_set"].to_numpy(), samples["limit_set"].to_numpy())
    model = oregon.model(oregon.components(), sets)
    soil_mg_kg = components_mg_kg(samples)

    solution = four_phase.solve(model, oregon.soil_routes(), soil_mg_kg, site)
    phases = four_phase.phases(model, solution, site)
    solved = pl.Series(solution.status <= Status.OVER_SATURATED)
    keys = pl.DataFrame({"sample_key": samples["sample_key"], "solved": solved})
    return {
        "sample_equilibrium": _equilibrium(samples, sets[site], solution, phases, solved),
        "sample_phases": _phases(keys, soil_mg_kg, phases),
        "sample_tph_rbcs": _rbcs(keys, solution),
    }


def _equilibrium(
    samples: pl.DataFrame,
    sites: pl.DataFrame,
    solution: Solution,
    phases: Phases,
    solved: pl.Series,
) -> pl.DataFrame:
    product_porosity = sites["bulk_density_g_cm3"] * pl.Series(solution.product_l_kg)
    air_porosity = sites["porosity"] - sites["water_filled_porosity"] - product_porosity
    figures = {
        "napl_present": pl.Series(solution.product_mmol_kg > 0),
        "napl_mg_kg": pl.Series(phases.napl_mg_kg.sum(axis=1)),
        "product_porosity": product_porosity,
        "air_porosity": air_porosity.clip(lower_bound=0),
        "saturation_mg_kg": pl.Series(solution.saturation_mg_kg),
        "max_tph_mg_kg": pl.Series(solution.max_tph_mg_kg),
    }
    status = pl.Series([status.name.lower() for status in Status]).gather(solution.status)
    return samples.with_columns(
        *(pl.when(solved).then(figure).alias(name) for name, figure in figures.items()),
        status=pl.when(pl.col("method").is_null()).then(pl.lit("no_composition")).otherwise(status),
    )


def _phases(keys: pl.DataFrame, soil_mg_kg: Floats, phases: Phases) -> pl.DataFrame:
    components = pl.DataFrame({"component": oregon.components()})
    return _long(keys, components, {"total_mg_kg": soil_mg_kg, **phases._asdict()})


def _rbcs(keys: pl.DataFrame, solution: Solution) -> pl.DataFrame:
    cells = pl.DataFrame(
        [(cell.pathway, cell.receptor, cell.unit, oregon.EDITION) for cell in oregon.soil_cells()],
        schema=["pathway", "receptor", "unit", "edition"],
        orient="row",
    )
    figures = {"rbc": solution.rbc_mg_kg, "hazard_index": solution.hazard_index}
    over_max = pl.col("rbc").is_infinite()
    return _long(keys, cells, figures).with_columns(
        rbc=pl.when(~over_max).then("rbc"), note=pl.when(over_max).then(pl.lit(">MAX"))
    )


def _long(keys: pl.DataFrame, columns: pl.DataFrame, figures: dict[str, Floats]) -> pl.DataFrame:
    """One row for each cell of some (samples, columns) arrays, for the solved samples."""
    return (
        keys.join(columns, how="cross", maintain_order="left_right")
        .with_columns(pl.Series(name, array.ravel()) for name, array in figures.items())
        .filter("solved")
    )
