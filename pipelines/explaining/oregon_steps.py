"""The intermediate values of one of Oregon's RBCs, and the inputs that they rest on."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from tankscreen.kernels import pathways, transport
from tankscreen.kernels.inputs import Floats, Model
from tankscreen.pipelines.reference.oregon import Cell

# The equations of each pathway's RBC.
EQUATIONS = {
    "ss": "B-100 to B-114",
    "so": "B-124",
    "si": "B-136",
    "sw": "B-141",
    "tw": "B-143 to B-148",
    "wo": "B-154",
    "wi": "B-160",
    "we": "B-161, B-162",
    "air": "B-80 to B-85",
}
# Of a soil pathway's transport factor: its unit, its equations, and those of its mass limit.
TRANSFERS = {
    "ss": ("kg/m3", "B-93, or the dust factor", "B-96"),
    "so": ("kg/m3", "B-120, B-121", "B-123"),
    "si": ("kg/m3", "B-131 to B-133", "B-135"),
    "sw": ("kg/L", "B-139, B-140", None),
}
NUDGE = 1.01


class Step(NamedTuple):
    name: str
    values: Floats  # one for each chemical
    unit: str
    equation: str


def steps(model: Model, cell: Cell, cancer: bool) -> list[Step]:
    """For one site, and one kind of effect."""
    with np.errstate(divide="ignore", invalid="ignore"):
        found = list(_steps(model, cell, cancer))
    shape = (1, len(model.chemicals.volatile))
    return [step._replace(values=np.broadcast_to(step.values, shape)[0]) for step in found]


def inputs_used(model: Model, cell: Cell, effects: list[bool]) -> Iterator[tuple[str, str]]:
    """The group and name of each input that moves a step when nudged, so that none is missed."""

    def outcome(model: Model, cell: Cell) -> Floats:
        return np.array([s.values for cancer in effects for s in steps(model, cell, cancer)])

    usual = outcome(model, cell)
    groups: dict[str, Any] = {**model._asdict(), "receptor": cell.who}
    for group, inputs in groups.items():
        for name, value in inputs._asdict().items():
            if np.asarray(value).dtype.kind not in "fi":
                continue
            nudged = inputs._replace(**{name: value * NUDGE})
            moved = (
                outcome(model, cell._replace(who=nudged))
                if group == "receptor"
                else outcome(model._replace(**{group: nudged}), cell)
            )
            if not np.allclose(moved, usual, rtol=1e-12, atol=0, equal_nan=True):
                yield group, name


def _steps(model: Model, cell: Cell, cancer: bool) -> Iterator[Step]:
    pathway, who = cell.pathway, cell.who
    effect = "cancer" if cancer else "non-cancer"
    yield Step("Henry's constant", transport.henry(model), "", "B-10")
    if pathway in ("ss", "so", "si", "wo", "wi"):
        diffusion = transport.diffusion_cm2_s(model, model.sites.water_filled_porosity)
        yield Step("effective diffusion in soil", diffusion, "cm2/s", "B-58")
    if pathway in TRANSFERS:
        unit, equations, mass_limit = TRANSFERS[pathway]
        k_sw = transport.soil_to_water_l_kg(model)
        contact, at_receptor, transfer = pathways.soil_route(model, pathway, who, cancer)
        of_effect = f", {effect}" if pathway == "ss" else ""  # a child's time is shorter
        yield Step("soil over pore water, K_sw", k_sw, "L/kg", "B-17")
        if mass_limit:
            unlimited = transfer._replace(cap=np.full(1, np.inf)).at(k_sw)
            yield Step(f"transport, endless source{of_effect}", unlimited, unit, equations)
            yield Step(f"transport, mass limit{of_effect}", transfer.cap, unit, mass_limit)
        yield Step(f"transport factor{of_effect}", transfer.at(k_sw), unit, equations)
        if pathway == "ss":
            yield Step(f"{effect} RBC by mouth and skin", 1 / contact, "mg/kg", EQUATIONS["ss"])
        met = ("water", "ug/L", "tw") if pathway == "sw" else ("air", "ug/m3", "air")
        source = EQUATIONS["ss" if pathway == "ss" else met[2]]
        yield Step(f"{effect} RBC in {met[0]}", 1e3 / at_receptor, met[1], source)
    elif pathway in ("wo", "wi"):
        factor, equation = (
            (transport.groundwater_to_outdoor_air_l_m3(model), "B-153")
            if pathway == "wo"
            else (transport.groundwater_to_indoor_air_l_m3(model, who.building), "B-159")
        )
        in_air = 1 / pathways.share_per_unit(model, "air", who, cancer)
        yield Step("transport factor", factor, "L/m3", equation)
        yield Step(f"{effect} RBC in air", in_air, "ug/m3", EQUATIONS["air"])
    saturation = pathways.saturation(model, pathway)
    yield Step(
        "saturation", saturation, cell.unit, "B-21" if pathway in TRANSFERS else "solubility"
    )
    rbc = 1 / pathways.share_per_unit(model, pathway, who, cancer)
    yield Step(f"{effect} RBC", rbc, cell.unit, EQUATIONS[pathway])
