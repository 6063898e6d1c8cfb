"""A slow, plain solver of Oregon's TPH RBCs, which shares no code with the kernels.

It follows the guidance's own form: porosities and R_sw (B-49), a search for the equilibrium
inside a search for the concentration (B.3.5), and Appendix C's factors typed in again.
"""

import csv

import numpy as np
from scipy.optimize import brentq

from tankscreen.data import FOLDER


def _table(name):
    with (FOLDER / "oregon-2003" / f"{name}.csv").open(encoding="utf-8") as file:
        return {row["substance"]: row for row in csv.DictReader(file)}


NAMES = list(_table("products"))


def _column(table, name):
    rows = _table(table)
    return np.array([float(rows[each][name] or "nan") for each in NAMES])


MW, DENSITY, S, KOC, KH, PRINTED_H, D_AIR, D_WATER, RAF = (
    _column("chemicals", name)
    for name in (
        "mw_g_mol",
        "density_g_cm3",
        "solubility_mg_l",
        "koc_l_kg",
        "kh_atm_m3_mol",
        "henry",
        "d_air_cm2_s",
        "d_water_cm2_s",
        "raf_dermal",
    )
)
H = np.where(np.isnan(KH), PRINTED_H, KH / (8.21e-5 * 293))
RFD_O, RFD_I = _column("toxicity", "rfd_oral"), _column("toxicity", "rfd_inhal")
VOLATILE = (MW < 200) & (H * 8.21e-5 * 293 > 1e-5)  # B.3.2.1

# Days a year, kg, mg of soil, cm2 of skin, mg/cm2, m3 of air, years of volatilisation.
SOIL_CONTACT = [
    (350, 15, 200, 2800, 0.2, 8.3, 6),
    (175, 15, 200, 2800, 0.2, 8.3, 6),
    (250, 70, 100, 3300, 0.1, 7, 25),
    (250, 70, 330, 3300, 0.3, 7, 25),
    (9, 70, 330, 3300, 0.3, 7, 25),
]
# Days a year, m3 of air, litres of water, building.
ADULTS = [(350, 20, 2, "residential"), (350, 20, 2, "residential"), (250, 7, 0.7, "occupational")]


def equilibrium(soil_mg_kg, site):
    """R_sw for each component, and the product-filled porosity."""
    rho_b, n_w = site["bulk_density_g_cm3"], site["water_filled_porosity"]
    n_a3 = site["porosity"] - n_w

    def state(mmol_kg):
        n_p = 0.0
        for _ in range(50):
            k_sw = site["foc"] * KOC + (n_w + H * max(n_a3 - n_p, 0)) / rho_b
            r_sw = k_sw + MW * mmol_kg / S
            x = soil_mg_kg / (r_sw * S)  # B-50
            n_p, before = 1e-6 * rho_b * mmol_kg * (x @ (MW / DENSITY)) / x.sum(), n_p
            if abs(n_p - before) < 1e-13:
                break
        return x.sum() - 1, r_sw, n_p

    if state(0)[0] <= 0:
        return state(0)[1:]
    most = 2 * (soil_mg_kg / MW).sum()
    return state(brentq(lambda n: state(n)[0], 0, most, xtol=1e-300, rtol=1e-12, maxiter=500))[1:]


def hazard_indices(soil_mg_kg, site):
    """The 14 indices, in the order of Appendix A."""
    r_sw, _ = equilibrium(soil_mg_kg, site)
    rho_b, n, q_c = (
        site["bulk_density_g_cm3"],
        site["porosity"],
        site["dispersion_g_m2_s_per_kg_m3"],
    )
    d_v, d_crk = (
        (D_AIR * (n - n_w) ** 3.33 * H + D_WATER * n_w**3.33) / (H * n**2)
        for n_w in (site["water_filled_porosity"], site["crack_water_filled_porosity"])
    )
    ss, so, si, sw = [], [], [], []

    surface_cm = site["surface_source_fraction"] * site["surface_source_thickness_cm"]
    for ef, bw, irs, sa, af, ira, years in SOIL_CONTACT:
        t = years * 3.16e7
        vf = 2 * rho_b / q_c * np.sqrt(d_v * H / (r_sw * rho_b) / (np.pi * t)) * 1e4  # B-93
        vf = np.minimum(vf, surface_cm * rho_b * 1e4 / (q_c * t))
        tf = np.where(VOLATILE, vf, site["pef_kg_m3"])
        routes = (irs + sa * af * RAF) / (RFD_O * 1e6) + ira * tf / RFD_I
        ss.append(ef / (365 * bw) * soil_mg_kg @ routes)  # B-110

    deep_cm = site["subsurface_source_fraction"] * site["subsurface_source_thickness_cm"]
    under_cm = site["source_under_building_fraction"] * site["source_under_building_thickness_cm"]
    l_cb, l_crk = site["clean_soil_under_building_cm"], site["foundation_thickness_cm"]
    for ef, ira, irw, building in ADULTS:
        rbc_air = 365 * 70 * 1e3 * RFD_I / (ef * ira)  # B-81
        rbc_tw = 365 * 70 * 1e3 / (ef * (irw / RFD_O + ira * 0.5 * VOLATILE / RFD_I))  # B-144
        vf = d_v * H * 1e4 / (q_c * r_sw * site["clean_cover_cm"])  # B-121
        vf = np.minimum(vf, deep_cm * rho_b * 1e4 / (q_c * 25 * 3.16e7))
        so.append(1000 * soil_mg_kg @ (vf / rbc_air))
        flow = site[f"{building}_building_height_cm"] * site[f"{building}_air_exchanges_d"]
        a = d_v * 86400 / (flow * l_cb)
        cracks = d_v * l_crk / (site["foundation_crack_fraction"] * d_crk * l_cb)
        vf = np.minimum(H / r_sw * a / (1 + a + cracks), under_cm * rho_b / (flow * 25 * 365)) * 1e3
        si.append(1000 * soil_mg_kg @ (vf / rbc_air))  # B-131, B-135
        sw.append(1000 * soil_mg_kg @ (1 / (r_sw * site["daf"] * rbc_tw)))  # B-142
    return np.array(ss + so + si + sw)


def max_tph_mg_kg(weights, site):
    """B-166."""
    air = site["porosity"] - site["water_filled_porosity"]
    return air * 1e6 / (site["bulk_density_g_cm3"] * (weights @ (1 / DENSITY)))


def rbcs(soil_mg_kg, site, scan_points):
    """The first crossing on a scan up to B-166's maximum, refined; infinite if there is none."""
    weights = soil_mg_kg / soil_mg_kg.sum()
    found = np.full(14, np.inf)

    def excess(total, cell):
        return hazard_indices(total * weights, site)[cell] - 1

    below = 1e-9
    for total in np.geomspace(1, max_tph_mg_kg(weights, site), scan_points):
        crossed = (hazard_indices(total * weights, site) >= 1) & np.isinf(found)
        for cell in np.flatnonzero(crossed):
            found[cell] = brentq(excess, below, total, args=(cell,), rtol=1e-10)
        below = total
    return found
