"""Residual saturation, and whether product can move."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import Keyed, OfAnalyte, OfFile, OfRow, OfSample, OfSite
from tankscreen.schemas.results import Located


class _Range(Table):
    lower_mg_kg: float = column("Results from here up are at residual saturation.", gt=0)
    upper_mg_kg: float = column("Results above this may be mobile.", gt=0)


class _Basis(Table):
    basis: str = column("Where the range comes from: adopted, inflection or literature.")
    strength: str = optional("For an inflection: clear, or weak if chance could explain it.")


class ResidualLimits(_Range, OfAnalyte, OfSite):
    """What the literature says of a site's soil and product, for one TPH range."""

    napl: str = column("The kind of product taken: gasoline, middle distillates or fuel oils.")
    soil_mg_kg: float = optional("Equation 3 with Table 2 of API Bulletin 9, for the soil type.")
    screening_mg_kg: float = column("Its Table 4, for medium to coarse sand.")
    tolerance_95_mg_kg: float = optional("Equation 3 with Table 3: 95% of such soils hold more.")
    tolerance_90_mg_kg: float = optional("90% do.")
    tolerance_50_mg_kg: float = optional("Half do.")
    hoag_marley_dry_mg_kg: float = optional("Equation 4a, for gasoline in a sand of known grain.")
    hoag_marley_field_capacity_mg_kg: float = optional("Equation 4b, likewise.")
    zytner_mg_kg: float = optional("Equation 5, for a dry, loose soil that is no sand.")


class InflectionRule(Table):
    """The settings of the inflection analysis, in one row."""

    min_detections: int = column("A site needs this many detections.")
    min_reaching_range: int = column("And this many at or above the literature's lower bound.")
    neighbours_each_side: int = column("The steps on each side that set a step's expected size.")
    max_chance: float = column("A step is clear at this `chance` or less.")


class SaturationGaps(OfAnalyte, OfSite):
    """A step in a site's sorted soil detections that touches the literature range."""

    below_mg_kg: float = column("The detection at the foot of the step.")
    above_mg_kg: float = column("The next higher detection.")
    ratio: float = column("`above_mg_kg` over `below_mg_kg`.")
    expected_ratio: float = optional("The ratio that a lognormal would give at this rank.")
    score: float = optional("The logarithm of `ratio` over that of `expected_ratio`; 1 is usual.")
    chance: float = optional("How often smooth data would score as high on one of the steps.")
    results_above: int = column("Detections above the step.")


class ResidualSaturation(_Basis, _Range, OfAnalyte, OfSite):
    """A site's range of residual saturation for one TPH range."""

    reason: str = column("How the range was chosen.")
    detections: int = column("The site's soil detections of this TPH range.")
    literature_lower_mg_kg: float = column("The literature's lower bound.")
    literature_upper_mg_kg: float = column("The literature's upper bound.")


class _Classed(Table):
    value: float = column("The result, in mg/kg.")
    class_: str = column("below_residual, residual or mobile.", alias="class")


class Mobility(Keyed, OfRow, OfFile, _Basis, _Range, _Classed, OfAnalyte, Located):
    """A soil TPH detection, classed by the bounds in its row."""


class MobilityEvidence(Keyed, _Classed, OfAnalyte, OfSample):
    """A soil TPH detection, with each line of evidence on whether it can move."""

    saturation_mg_kg: float = optional("The sample's total at which product appears (equation 2).")
    napl_present: bool = optional("Whether it has product, by equilibrium.")
    pore_share: float = optional("The share of the pore space that the product fills.")
    literature_mg_kg: float = column("The literature's upper bound, for this soil and product.")
    tolerance_90_mg_kg: float = optional("The bulletin's 90% tolerance limit.")
    inflection_mg_kg: float = optional("The upper bound by the site's own inflection.")
    strength: str = optional("Whether that is clear or weak.")
    state_cap_mg_kg: float = optional("The rule set's guideline or cap.")
