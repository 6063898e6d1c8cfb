"""Exposure joined to transport: the RBCs that need no four-phase solve."""

from typing import NamedTuple

import numpy as np

from tankscreen.kernels import transport
from tankscreen.kernels.exposure import Shares, cancer_shares, hazard_shares
from tankscreen.kernels.inputs import Floats, Indices, Model, Receptor

SOIL_PATHWAYS = ("ss", "so", "si", "sw")


class SoilRoute(NamedTuple):
    """The share of acceptable risk in 1 mg/kg of soil: `contact + at_receptor * transfer`."""

    contact_per_mg_kg: Floats
    at_receptor: Floats
    transfer: transport.Transfer


def soil_route(model: Model, pathway: str, who: Receptor, cancer: bool) -> SoilRoute:
    """B-100 to B-114 (ss), B-124 (so), B-136 (si) or B-141 (sw)."""
    shares = _shares(model, who, cancer)
    if pathway == "ss":
        child = who.child_years > 0 and not cancer
        transfer = transport.surface_soil_to_air_kg_m3(model, child)
        return SoilRoute(shares.soil_per_mg_kg, shares.air_over_soil_per_mg_m3, transfer)
    at_receptor = shares.air_per_mg_m3
    if pathway == "so":
        transfer = transport.soil_to_outdoor_air_kg_m3(model)
    elif pathway == "si":
        transfer = transport.soil_to_indoor_air_kg_m3(model, who.building)
    else:
        at_receptor = shares.tap_water_per_mg_l
        transfer = transport.soil_to_groundwater_kg_l(model)
    return SoilRoute(np.zeros(1), at_receptor, transfer)


def share_per_unit(model: Model, pathway: str, who: Receptor, cancer: bool) -> Floats:
    """1 / RBC for each site and chemical, per mg/kg, ug/L or ug/m3."""
    if pathway in SOIL_PATHWAYS:
        route = soil_route(model, pathway, who, cancer)
        factor = route.transfer.at(transport.soil_to_water_l_kg(model))
        return route.contact_per_mg_kg + route.at_receptor * factor
    shares = _shares(model, who, cancer)
    if pathway == "wo":  # B-154
        per_mg = shares.air_per_mg_m3 * transport.groundwater_to_outdoor_air_l_m3(model)
    elif pathway == "wi":  # B-160
        per_mg = shares.air_per_mg_m3 * transport.groundwater_to_indoor_air_l_m3(
            model, who.building
        )
    else:
        per_mg = {
            "tw": shares.tap_water_per_mg_l,
            "we": shares.excavation_water_per_mg_l,
            "air": shares.air_per_mg_m3,
        }[pathway]
    return 1e-3 * per_mg * np.ones_like(model.sites.foc)


def component_hazards(
    model: Model, pathway: str, who: Receptor, soil_mg_kg: Floats, pore_water_mg_l: Floats
) -> Floats:
    """The hazard quotient of each component of a solved mixture. They sum to its index."""
    contact, at_receptor, transfer = soil_route(model, pathway, who, cancer=False)
    with np.errstate(divide="ignore", invalid="ignore"):
        factor = transfer.at(soil_mg_kg / pore_water_mg_l)
    return np.where(soil_mg_kg > 0, soil_mg_kg * (contact + at_receptor * factor), 0.0)


def constituent_rbcs(model: Model, pathway: str, who: Receptor) -> tuple[Floats, Floats]:
    """The cancer and the non-cancer RBC for each site and chemical, or infinity for none."""
    with np.errstate(divide="ignore"):
        cancer, hazard = (1 / share_per_unit(model, pathway, who, each) for each in (True, False))
    return cancer, hazard


def saturation(model: Model, pathway: str) -> Floats:
    """The most of a pure chemical that the pathway's medium holds: C_sat (B-21), S or P."""
    if pathway in SOIL_PATHWAYS:
        return model.chemicals.solubility_mg_l * transport.soil_to_water_l_kg(model)
    in_water_ug_l = 1e3 * model.chemicals.solubility_mg_l * np.ones_like(model.sites.foc)
    return in_water_ug_l * 1e3 * transport.henry(model) if pathway == "air" else in_water_ug_l


def product_rbc(
    model: Model, pathway: str, who: Receptor, weights: Floats, site: Indices
) -> tuple[Floats, Floats]:
    """A product's RBC in water or air (B-69), and the most of it that the medium holds.

    `weights` is (products, chemicals), and `site` gives each product's site.
    """
    moles = weights / model.chemicals.mw_g_mol
    pure = saturation(model, pathway)
    hazard = pure * share_per_unit(model, pathway, who, cancer=False)
    # The sums of B-70 and B-71. Unlike a matrix product's, their last bit ignores the batch.
    saturated, at_saturation = (np.einsum("ij,ij->i", moles, each[site]) for each in (pure, hazard))
    with np.errstate(divide="ignore", invalid="ignore"):
        return saturated / at_saturation, saturated / moles.sum(axis=1)


def _shares(model: Model, who: Receptor, cancer: bool) -> Shares:
    return (cancer_shares if cancer else hazard_shares)(model.chemicals, who, model.exposure)
