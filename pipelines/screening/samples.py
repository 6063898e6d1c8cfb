"""Runs the four-phase kernel on samples, and lays its arrays out as tables."""

import numpy as np
import polars as pl

from tankscreen.kernels import four_phase, pathways
from tankscreen.kernels.four_phase import Phases, Solution, Status
from tankscreen.kernels.inputs import Floats, Indices, Model
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.screening.composition import Compositions
from tankscreen.schemas.sites import SiteParameters


def solve_samples(
    found: Compositions, sites: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    """`sample_equilibrium`, `sample_phases` and `sample_tph_rbcs`."""
    samples, soil_mg_kg = found
    basis, parameters = basis.decisive, list(SiteParameters.dtypes())
    sites = sites.join(samples, on="site_id", how="semi")
    soils = sites.select(parameters).unique(maintain_order=True)
    numbered = sites.join(soils.with_row_index("soil"), on=parameters)
    site = (
        samples.join(numbered, on="site_id", maintain_order="left")["soil"]
        .cast(pl.Int64)
        .to_numpy()
    )
    model = oregon.model(oregon.components(), soils, basis)

    solution = four_phase.solve(model, oregon.soil_routes(basis), soil_mg_kg, site)
    phases = four_phase.phases(model, solution, site)
    solved = pl.Series(solution.status <= Status.OVER_SATURATED)
    keys = pl.DataFrame({"sample_key": samples["sample_key"], "solved": solved})
    rbcs = _with_fluid_rbcs(solution, model, soil_mg_kg, site, basis)
    return {
        "sample_equilibrium": _equilibrium(samples, soils[site], solution, phases, solved),
        "sample_phases": _phases(keys, soil_mg_kg, phases),
        "sample_tph_rbcs": _rbcs(keys, rbcs).with_columns(
            edition=pl.lit(basis.edition(oregon.EDITION))
        ),
    }


def component_mg_kg(phases: pl.DataFrame) -> Floats:
    """One sample's rows of `sample_phases`, as the kernel takes them."""
    totals = dict(phases["component", "total_mg_kg"].rows())
    return np.array([totals.get(name, 0.0) for name in oregon.components()])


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


def _with_fluid_rbcs(
    solution: Solution, model: Model, soil_mg_kg: Floats, site: Indices, basis: Basis
) -> dict[str, Floats]:
    """(samples, cells), with an infinite RBC where there is none."""
    fluids = []
    for cell in oregon.fluid_cells(basis):
        rbc, saturated = pathways.product_rbc(model, cell.pathway, cell.who, soil_mg_kg, site)
        fluids.append(rbc if cell.direct else np.where(rbc > saturated, np.inf, rbc))
    unknown = np.full((len(site), len(fluids)), np.nan)
    return {
        "rbc": np.column_stack([solution.rbc_mg_kg, *fluids]),
        "hazard_index": np.hstack([solution.hazard_index, unknown]),
    }


def _rbcs(keys: pl.DataFrame, figures: dict[str, Floats]) -> pl.DataFrame:
    cells = pl.DataFrame(
        [
            (cell.pathway, cell.receptor, cell.unit, ">MAX" if cell.medium == "soil" else ">S")
            for cell in (*oregon.soil_cells(), *oregon.fluid_cells())
        ],
        schema=["pathway", "receptor", "unit", "note"],
        orient="row",
    )
    none = pl.col("rbc").is_infinite()
    return _long(keys, cells, figures).with_columns(
        rbc=pl.when(~none).then("rbc"),
        note=pl.when(none).then("note"),
        hazard_index=pl.col("hazard_index").fill_nan(None),
    )


def _long(keys: pl.DataFrame, columns: pl.DataFrame, figures: dict[str, Floats]) -> pl.DataFrame:
    """One row for each cell of some (samples, columns) arrays, for the solved samples."""
    return (
        keys.join(columns, how="cross", maintain_order="left_right")
        .with_columns(pl.Series(name, array.ravel()) for name, array in figures.items())
        .filter("solved")
    )
