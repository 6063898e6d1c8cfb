"""One of Oregon's RBCs, for a chemical or a mixture."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl

from tankscreen.kernels import four_phase, pathways
from tankscreen.kernels.inputs import Floats, Model
from tankscreen.pipelines.explaining import Derivation, Figure, figures
from tankscreen.pipelines.explaining.oregon_steps import EQUATIONS, inputs_used, steps
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.oregon import Cell
from tankscreen.pipelines.reference.oregon_rbcs import rbc_table
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.reference.toxicity import values_of

ONE_SITE = np.zeros(1, np.int64)
SAMPLE_FIGURES = ("mw_g_mol", "density_g_cm3")  # a mixture's solve uses them, and no step does


def explain_limit(site: pl.DataFrame, substance: str, cell: Cell, basis: Basis) -> Derivation:
    row = (
        rbc_table(site, [substance], basis)
        .filter(pathway=cell.pathway, receptor=cell.receptor)
        .row(0, named=True)
    )
    if substance in oregon.products():
        weights = oregon.product_weights([substance])[0]
        derivation = explain_mixture(site, weights, row["rbc"], cell, basis, "Table F.1")
    elif substance in table(oregon.EDITION, "chemicals")["substance"]:
        derivation = _chemical(site, substance, cell, basis)
    else:
        derivation = {}  # lead has no equation
    return {**derivation, "Result": figures(_result(row, cell, bool(derivation)))}


def explain_mixture(
    site: pl.DataFrame, weights: Floats, rbc: float | None, cell: Cell, basis: Basis, source: str
) -> Derivation:
    names = oregon.components()
    model = oregon.model(names, site, basis)
    used = [*inputs_used(model, cell, [False]), *(("chemicals", name) for name in SAMPLE_FIGURES)]
    own = list({name: None for group, name in used if group == "chemicals"})
    held = pl.DataFrame({"component": names}).with_columns(weight_fraction=weights)
    pure = steps(model, cell, cancer=False)
    parts, shares = (_in_soil if cell.medium == "soil" else _in_fluid)(model, weights, rbc, cell)
    toxicity = values_of(basis.toxicity).filter(
        pl.col("quantity").is_in(own), pl.col("substance").is_in(np.array(names)[weights > 0])
    )
    by_component = {
        f"Components ({source}; properties from Appendices D and E)": {
            f"{name} ({_unit(name)})": getattr(model.chemicals, name) for name in own
        },
        "Each component alone": {
            f"{step.name} ({', '.join(filter(None, [step.unit, step.equation]))})": step.values
            for step in pure
        },
        "Each component's share of the hazard": shares,
    }
    tables = {
        title: held.with_columns(**columns).filter(pl.col("weight_fraction") > 0).fill_nan(None)
        for title, columns in by_component.items()
    }
    *first, last = tables
    return {
        "Inputs": figures(_shared_inputs(site, model, cell, used, basis)),
        "Toxicity values (mg/kg-day)": toxicity,
        **{title: tables[title] for title in first},
        "The mixture": figures(parts),
        last: tables[last].sort("share_of_hazard", descending=True),
    }


def _in_soil(
    model: Model, weights: Floats, rbc: float | None, cell: Cell
) -> tuple[list[Figure], dict[str, Floats]]:
    def solved(total_mg_kg: float) -> four_phase.Solution:
        soil = total_mg_kg * weights[None]
        return four_phase.solve(model, [(cell.pathway, cell.who)], soil, ONE_SITE)

    total_mg_kg = rbc or solved(1).max_tph_mg_kg.item()
    solution = solved(total_mg_kg)
    phases = four_phase.phases(model, solution, ONE_SITE)
    hazards = pathways.component_hazards(
        model, cell.pathway, cell.who, total_mg_kg * weights, phases.pore_water_mg_l
    )[0]
    at = "the RBC" if rbc else "that maximum"
    return [
        ("TPH at which product appears", solution.saturation_mg_kg.item(), "mg/kg", "B-50"),
        ("most TPH that the pores hold", solution.max_tph_mg_kg.item(), "mg/kg", "B-166"),
        (f"product at {at}", phases.napl_mg_kg.sum(), "mg/kg", "B-46, B-48"),
        (f"hazard index at {at}", hazards.sum(), None, "the sum of the quotients below"),
    ], {
        "soil_mg_kg": total_mg_kg * weights,
        "pore_water_mg_l": phases.pore_water_mg_l[0],
        "hazard_quotient": hazards,
        "share_of_hazard": hazards / hazards.sum(),
    }


def _in_fluid(
    model: Model, weights: Floats, rbc: float | None, cell: Cell
) -> tuple[list[Figure], dict[str, Floats]]:
    arguments = model, cell.pathway, cell.who
    unlisted, saturated = pathways.product_rbc(*arguments, weights[None], ONE_SITE)
    # A component's part is what the mixture gives with the others' moles left out.
    alone, held = pathways.product_rbc(
        *arguments, np.eye(len(weights)), ONE_SITE.repeat(len(weights))
    )
    amounts = held * weights / model.chemicals.mw_g_mol
    hazards = unlisted.item() * amounts / amounts.sum() / alone
    return [
        ("most that the medium holds", saturated.item(), cell.unit, "B-70, B-71"),
        ("TPH at a hazard index of 1", unlisted.item(), cell.unit, "B-69"),
    ], {"share_of_medium": amounts / amounts.sum(), "share_of_hazard": hazards}


def _chemical(site: pl.DataFrame, name: str, cell: Cell, basis: Basis) -> Derivation:
    model = oregon.model([name], site, basis)
    effects = [c for c in (True, False) if np.isfinite(steps(model, cell, c)[-1].values[0])]
    used = list(inputs_used(model, cell, effects or [False]))
    sources = dict(values_of(basis.toxicity).filter(substance=name)["quantity", "source"].rows())
    usual = table(oregon.EDITION, "chemicals").filter(substance=name)["source"].item()
    own = [
        (field, getattr(model.chemicals, field).item(), _unit(field), sources.get(field, usual))
        for group, field in [*used, ("chemicals", "volatile"), ("chemicals", "early_life")]
        if group == "chemicals"
    ]
    worked = (step for cancer in effects or [False] for step in steps(model, cell, cancer))
    return {
        "Inputs": figures([*own, *_shared_inputs(site, model, cell, used, basis)]),
        "Steps": figures(
            (step.name, step.values[0], step.unit, step.equation) for step in worked
        ).unique(maintain_order=True),
    }


def _shared_inputs(
    site: pl.DataFrame, model: Model, cell: Cell, used: Sequence[tuple[str, str]], basis: Basis
) -> Iterator[Figure]:
    facts, defaults = site.row(0, named=True), oregon.default_parameters()
    assumed = (facts["assumed"] or "").split(", ")
    stated = f"{facts['sites_file']}, row {facts['sites_row']}" if facts["sites_file"] else "given"
    appendix = "Appendix C" + (" and Table H.1" if basis.exposure == "cte" else "")
    for group, name in used:
        if group == "sites":
            default = (
                "Appendix C" if facts[name] == defaults[name] else "from the site's other facts"
            )
            yield name, facts[name], _unit(name), default if name in assumed else stated
        elif group == "receptor":
            yield name, getattr(cell.who, name), _unit(name), f"{appendix}, {cell.receptor}"
        elif group != "chemicals":
            yield name, getattr(getattr(model, group), name), _unit(name), appendix


def _result(row: dict[str, Any], cell: Cell, computed: bool) -> Iterator[Figure]:
    note = f"; noted {row['note']}" if row["note"] else ""
    if computed:
        how = f"{EQUATIONS[cell.pathway]}; the lowest level that reaches the risk or hazard allowed"
        yield "our RBC", row["rbc"], cell.unit, (how if row["rbc"] else "none is listed") + note
    printed = "Appendix A" if row["published"] else "none for these inputs"
    yield "printed RBC", row["published"], cell.unit, printed + ("" if computed else note)
    used = {"printed": "the printed figure", "computed": "ours, at two figures", None: "no limit"}
    yield "limit used", row["limit_value"], cell.unit, f"{used[row['basis']]} ({row['edition']})"


def _unit(name: str) -> str:
    return str(dict(table(oregon.EDITION, "units").rows()).get(name, "no unit"))
