"""The leaching model's inputs and results."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import OfAnalyte, OfSite


class LeachingParameters(Table):
    """The source, aquifer and well. Null stands for the default."""

    well_distance_m: float = optional(
        "From the source's downstream edge. A site that states it gets `leaching_levels`.",
        ge=0,
        le=1e5,
    )
    source_length_m: float = optional("Along the flow of groundwater.", ge=0.01, le=1e4)
    source_width_m: float = optional("Across it.", ge=0.01, le=1e4)
    hydraulic_conductivity_m_d: float = optional("Of the aquifer.", ge=1e-9, le=1e5)
    hydraulic_gradient: float = optional("The slope of the water table.", ge=1e-9, le=1)
    aquifer_porosity: float = optional("As a fraction.", gt=0, lt=1)
    longitudinal_dispersivity_m: float = optional("Along the flow.", ge=0.001)
    lateral_dispersivity_m: float = optional("Across it.", ge=0.001)
    vertical_dispersivity_m: float = optional("Downwards.", ge=0.001)
    decay_per_d: float = optional("First-order decay, in soil and aquifer alike.", ge=0)
    volatilisation_factor: float = optional(
        "The share of vapour diffusion that counts.", ge=0, le=1
    )


class Climate(Table):
    """One month of a year."""

    temperature_c: float = column("Its mean temperature.", ge=-60, le=45)
    precipitation_cm: float = optional("Its rain, all of which soaks in.", ge=0)
    infiltration_cm: float = optional("The water that enters the ground.", ge=0)
    recharge_cm: float = optional("The water that reaches the aquifer.")
    moisture_percent: float = optional(
        "The soil's water, whose pattern alone is used.", gt=0, le=100
    )


class LeachingLevels(OfAnalyte, OfSite):
    """A modelled soil level for leaching, beside the limit. It informs, and never governs."""

    receptor: str = column("Who drinks the water.")
    generic_mg_kg: float = optional("The `sw` limit that the site is screened by, if there is one.")
    modelled_mg_kg: float = optional("The soil level that brings the well's peak to the target.")
    target_ug_l: float = column("The tap-water limit.")
    peak_month: int = optional("When the well peaks.")
    note: str = optional("Why there is no level, or what limits it.")
