"""Ohio's and Maine's levels."""

import polars as pl

from tankscreen.pipelines.explaining import Derivation, figures
from tankscreen.pipelines.reference import maine_levels
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.rules import ohio

SITE = "the site, or else Table 2"
# Each column of `ohio.levels`, with its unit and source.
OHIO: dict[str, dict[str, tuple[str | None, str]]] = {
    "Inputs": {
        "bulk_density_g_cm3": ("g/cm3", SITE),
        "porosity": (None, SITE),
        "water_filled_porosity": (None, SITE),
        "foc": (None, SITE),
        "daf": (None, "the site, equation 9, or else 1"),
        "upgradient_ug_l": ("ug/L", "the site"),
        "henry": (None, "Tables 2 to 5"),
        "koc_l_kg": ("L/kg", "Tables 2 to 5"),
        "target_mg_l": ("mg/L", "Tables 2 to 5"),
        "surrogate_share": (None, "Tables 2 to 5"),
        "soil_class": (None, "the site, or else Table 6's first"),
    },
    "Steps": {
        "leaching_factor_kg_l": ("kg/L", "pore water over soil, or the site's for Stage III"),
        "dilution": (None, "equation 7"),
        "separation": (None, "Stage II: depth to water over depth of contamination"),
    },
    "Result": {
        "rbc": ("mg/kg", "target x dilution x separation / leaching factor / surrogate share"),
        "published": ("mg/kg", "for the default inputs; Table 5's factors are 5 to 8% high"),
        "cap_mg_kg": ("mg/kg", "Table 6"),
        "limit_value": ("mg/kg", "the lower of the level and the cap"),
    },
}


def explain_ohio(site: pl.DataFrame, analyte: str) -> Derivation:
    facts = site.select(*ohio.limit_facts(), variant=False, analyte=pl.lit(analyte))
    row = ohio.levels(facts).row(0, named=True)
    return {
        title: figures((name, row[name], *about) for name, about in columns.items())
        for title, columns in OHIO.items()
    }


def explain_maine(substance: str, receptor: str, basis: Basis) -> Derivation:
    levels = maine_levels.levels(basis).filter(product=substance, receptor=receptor)
    if levels.is_empty():
        listed = maine_levels.guidelines().filter(component=substance, receptor=receptor)
        return {"Result (Tables 1 and 7, as printed)": listed.drop("mixed_mg_kg")}
    rule = "the largest" if receptor == maine_levels.LEACHING else "the sum"
    parts = (
        maine_levels.shares(basis)
        .join(levels, on=maine_levels.KEY, maintain_order="left")
        .select(
            *("tal_data", "ceiling", "component", "percent", "guideline_mg_kg", "share_per_mg_kg"),
            share_of_hazard=pl.col("share_per_mg_kg") * pl.col("level_mg_kg"),
        )
        .sort("tal_data", "ceiling", -pl.col("share_of_hazard"))
    )
    return {
        "Components (Tables 2 to 6, over the guidelines of Tables 1 and 7)": parts,
        f"Result (one over {rule} of share_per_mg_kg; printed in Table 13)": levels,
    }
