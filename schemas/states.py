"""The site columns that only one state's rules read."""

import pandera.polars as pa
import polars as pl

from tankscreen.schemas.base import Table, optional, row_rule

DILUTION = ("mixing_zone_m", "recharge_cm_yr")
FLOW = ("hydraulic_conductivity_m_d", "hydraulic_gradient", "source_length_m")


class OhioParameters(Table):
    vertical_conductivity_cm_s: float = optional("Of the vadose zone; it classes the soil.", gt=0)
    mixing_zone_m: float = optional(
        f"Its thickness. With `recharge_cm_yr` and {', '.join(f'`{n}`' for n in FLOW)}, it gives "
        "the dilution factor, unless `daf` does.",
        gt=0,
    )
    recharge_cm_yr: float = optional("The water that reaches the aquifer.", gt=0)
    upgradient_ug_l: float = optional("The aromatic fractions in the water that flows in.", ge=0)
    contamination_depth_ft: float = optional(
        "The base of the contamination. With `depth_to_groundwater_cm`, it gives Stage II.", gt=0
    )
    leaching_factor_gasoline_kg_l: float = optional(
        "Stage III: groundwater over soil concentration for GRO, by an approved model.", gt=0
    )
    leaching_factor_diesel_kg_l: float = optional("The same for DRO.", gt=0)

    @pa.dataframe_check(error=f"dilution needs all of {', '.join(DILUTION + FLOW)}")
    def dilution_is_whole(cls, data: pa.PolarsData) -> pl.LazyFrame:
        asked = pl.any_horizontal(pl.col(DILUTION).is_not_null())
        return row_rule(data, ~asked | pl.all_horizontal(pl.col(DILUTION + FLOW).is_not_null()))


class OhioFacts(Table):
    cosolvents: bool = optional("Whether solvents or alcohols could carry TPH down.")
    fractures: bool = optional(
        "Whether fractures, sand seams or utilities lead to the water table."
    )
    man_made_deposits: bool = optional("Whether rain soaks in through coal, ash, slag or the like.")


class MaineFacts(Table):
    weathered: bool = optional("Whether the product is highly weathered.")
    use_ceiling: bool = optional("No for the levels without the 10,000 mg/kg ceiling.")
