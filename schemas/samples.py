"""What the four-phase kernel gives for each soil sample."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import Keyed, OfPathway, OfSample, WithUnit
from tankscreen.schemas.results import InDepthClass, Located


class _Method(Table):
    method: str = optional(
        "Where the composition comes from: fractions (Oregon's Method 2), constituents "
        "(Method 1) or generic (products, by range)."
    )


class _Balance(Table):
    status: str = column(
        "solved; over_saturated (above B-166's maximum, and solved all the same); "
        "no_composition (only undifferentiated TPH); not_converged.",
        isin=("solved", "over_saturated", "no_composition", "not_converged"),
    )
    surrogate: bool = column("True if oil-range TPH took mineral insulating oil's composition.")
    tph_mg_kg: float = column("The sum of the components.", gt=0)
    measured_tph_mg_kg: float = optional("The sum of the detected ranges.", gt=0)
    stands_for: str = optional("For fractions: the TPH ranges that its RBCs may judge at the site.")
    constituents_exceed_tph: bool = column(
        "True if the constituents add up to more than the range or fraction that holds them."
    )
    not_tested: str = optional(
        "For fractions: the constituents that count as none for lack of a test."
    )
    napl_present: bool = optional("Whether product exists as a phase of its own.")
    napl_mg_kg: float = optional("The mass of that product.", ge=0)
    product_porosity: float = optional(
        "Its volume over the soil's. In an over-saturated sample it can exceed the porosity.", ge=0
    )
    air_porosity: float = optional("The air space that is left, never under zero.", ge=0)
    saturation_mg_kg: float = optional("The total at which product first appears.", gt=0)
    max_tph_mg_kg: float = optional("The total that would fill the air space (B-166).", gt=0)


class SampleEquilibrium(Keyed, _Balance, _Method, Located):
    """A soil sample with detected TPH, at equilibrium."""


class Equilibria(InDepthClass, SampleEquilibrium):
    """A soil sample with detected TPH."""


class Phases(Keyed):
    """One component of a solved sample."""

    component: str = column("One of Oregon's 20 fractions and constituents.")
    total_mg_kg: float = column("In all four phases.", ge=0)
    pore_water_mg_l: float = column("Dissolved, per litre of pore water.", ge=0)
    soil_gas_ug_m3: float = column("As vapour, per cubic metre of soil gas.", ge=0)
    sorbed_mg_kg: float = column("On organic carbon, per kilogram of soil.", ge=0)
    napl_mg_kg: float = column("In the product, per kilogram of soil.", ge=0)


class SamplePhases(Phases, OfSample):
    """One component of a solved sample, split between the four phases."""


class TphRbcs(WithUnit, OfPathway, Keyed):
    """A solved sample's RBC for one pathway and receptor."""

    rbc: float = optional(
        "The lowest TPH at which the hazard index reaches 1, unrounded. Null at >MAX and >S.", gt=0
    )
    note: str = optional(
        ">MAX if the index stays under 1 up to `max_tph_mg_kg`; >S if water cannot hold so much."
    )
    hazard_index: float = optional("For soil: the index at the sample's own concentration.", ge=0)
    edition: str = column("The edition of the equations and toxicity values.")


class SampleTphRbcs(TphRbcs, _Method, OfSample):
    """The TPH RBC of a soil sample's own composition, for one pathway and receptor."""
