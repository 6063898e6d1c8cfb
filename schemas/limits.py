"""Limits, and results compared with them."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import (
    InLimitSet,
    Keyed,
    OfAnalyte,
    OfFile,
    OfMedium,
    OfPathway,
    OfRow,
    OfSample,
    OfSite,
    WithUnit,
)
from tankscreen.schemas.results import Located


class _Rules(Table):
    rules: str = column("The rule set, or `user` for a limit from `--limits`.")
    edition: str = column("The edition of its tables and toxicity values, or the user's file.")


class _Limit(_Rules):
    limit_value: float = optional(
        "The limit in `unit`. A result equal to it does not exceed.", gt=0
    )
    limit_basis: str = optional(
        "printed: the agency's figure for these inputs. computed: ours, at two figures.",
        isin=("printed", "computed"),
    )
    limit_substance: str = column("The row of `tankscreen rbc` that the limit comes from.")
    surrogate: bool = column("True where that row stands in for an analyte with no limit.")


class _Derivation(Table):
    rbc: float = optional("Our unrounded figure, in `unit`.", gt=0)
    note: str = optional(
        "Such as >Csat, >S or >MAX; Ohio's stage; or which of Maine's sets it is from."
    )


class _AnyLimit(_Derivation, WithUnit, _Limit, OfPathway, OfAnalyte, OfMedium):
    pass


class Reaching(Table):
    deepest_class: int = optional("The deepest `depth_class` that it applies to. Null for any.")
    averaged: bool = optional("True if a UCL may stand for the soil.")


class LimitSets(Reaching, _AnyLimit, InLimitSet):
    """A limit that applies at the sites of one limit set."""

    generic_value: float = optional("The limit at the default parameters.", gt=0)
    saturation: float = optional("Above this, more in the ground gives no more exposure.", gt=0)
    risk_per_unit: float = optional("The cancer risk in one `unit`.", gt=0)
    hazard_per_unit: float = optional("The hazard quotient in one `unit`.", gt=0)
    cte_risk_per_unit: float = optional("That risk, by central-tendency exposure.", gt=0)
    cte_hazard_per_unit: float = optional("That quotient, likewise.", gt=0)
    sum_test: str = optional("The test of `mixture_exceedances` that it is a part of.")
    sum_limit: float = optional("What that test divides a result by.", gt=0)


class Limits(_AnyLimit, OfSite):
    """A limit that applies at a site, for an analyte and medium measured there."""


class ReportingLimits(WithUnit, OfMedium, OfAnalyte):
    """The highest reporting limit that counts as ordinary for an analyte in a medium."""

    ordinary_limit: float = column("That limit, in `unit`.", gt=0)
    source: str = column("`assumed` for the shipped table, or else the user's file.")


class _Value(Table):
    value: float = optional("The result, or a non-detect's limit, in `unit`.")
    ratio: float = optional("`value` over `limit_value`.")


class Exceedances(
    Keyed, OfRow, OfFile, _Limit, WithUnit, _Value, OfPathway, OfAnalyte, OfMedium, Located
):
    """A recent detection above one limit that applies. A result may have several rows."""

    limit_note: str = optional("The limit's `note`.")


class _Detected(Exceedances):
    detected: bool = column("False for a non-detect.")


class Comparisons(_Detected):
    """A result beside one of its limits, whether above it or not, and however old."""

    censored: bool = column("True if `value` is only an upper bound.")
    recent: bool = column("False for groundwater that the well's later results have outdated.")


class Inconclusive(_Detected):
    """A non-detect, or a detection given only as a bound, that may be above one limit."""

    blocks: bool = column("False for a non-detect at an ordinary limit; see `reporting_limits`.")


class _Outcome(Table):
    detected: bool = column("False for a non-detect.")
    censored: bool = column("True if `value` is only an upper bound.")
    qualifier: str = optional("The lab's qualifier.")
    may_be_higher: bool = column("As in `results`.")
    limit_value: float = optional("The lowest limit that applies, in `unit`.")
    pathway: str = optional("That limit's pathway.")
    receptor: str = optional("And its receptor.")
    outcome: str = column(
        "exceeds; inconclusive (a bound above the limit, which blocks); ordinary_non_detect (one "
        "that does not); outdated (above it, but the well has later results); below; or no_limit."
    )


class ResultOutcomes(
    Keyed, OfRow, OfFile, _Outcome, WithUnit, _Value, OfAnalyte, OfMedium, Located
):
    """A result beside the lowest limit that applies to it."""


class _Test(Table):
    test: str = column(
        "summed_tph (equation 3-1); summed_fractions, in water or air; cumulative_cancer_risk; or "
        "own_rbc, for a soil sample's fractions above their own RBC."
    )
    ratio: float = column("The sum over what is allowed.", gt=1)


class MixtureExceedances(Keyed, _Test, _Rules, OfPathway, OfMedium, OfSample):
    """A sample whose parts fail one pathway and receptor together."""


class DataGaps(OfAnalyte, OfMedium, OfSite):
    """An analyte that was detected and has no limit, or was expected and never tested."""

    reason: str = column("What is missing.")
    kind: str = column("no_limit or not_tested.", isin=("no_limit", "not_tested"))
    detections: int = column("How many results that leaves unscreened.")
    blocks: bool = column("True if the site cannot meet the rules with this gap.")
