"""Residual saturation, and whether product can move."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import Keyed, OfAnalyte, OfFile, OfRow, OfSite
from tankscreen.schemas.results import Located


class _Range(Table):
    lower_mg_kg: float = column("Results from here up are at residual saturation.", gt=0)
    upper_mg_kg: float = column("Results above this may be mobile.", gt=0)


class _Basis(Table):
    basis: str = column("Where the range comes from: adopted, inflection or literature.")
    strength: str = optional("For an inflection: clear, or weak if chance could explain it.")


class LiteratureRanges(_Range, OfAnalyte):
    """The published range of residual saturation for one TPH range, across soil types."""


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
