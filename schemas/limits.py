"""Limits, and results compared with them."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import (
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
from tankscreen.schemas.sites import InLimitSet


class _Rules(Table):
    rules: str = column("The rule set.")
    edition: str = column("The edition of its tables.")


class _Limit(_Rules):
    limit_value: float = column("The limit in `unit`. A result equal to it does not exceed.", gt=0)
    limit_basis: str = column(
        "printed: the agency's figure for these inputs. computed: ours, at two figures.",
        isin=("printed", "computed"),
    )
    limit_substance: str = column("The row of `tankscreen rbc` that the limit comes from.")
    surrogate: bool = column("True where that row stands in for an analyte with no limit.")


class _Derivation(Table):
    rbc: float = optional("Our unrounded figure, in `unit`.", gt=0)
    note: str = optional("The guidance's note: >Csat, >S, >Pv, >MAX, or L for lead.")


class _AnyLimit(_Derivation, WithUnit, _Limit, OfPathway, OfAnalyte, OfMedium):
    pass


class LimitSets(_AnyLimit, InLimitSet):
    """A limit shared by the sites of one limit set."""


class Limits(_AnyLimit, OfSite):
    """A limit at a site. Every analyte and medium measured there is listed, if it has one."""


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
    """A detection above one limit. A result that exceeds several limits has several rows."""


class _Detected(Exceedances):
    detected: bool = column("False for a non-detect.")


class Comparisons(_Detected):
    """A result beside one of its limits, whether above it or not."""

    censored: bool = column("True if `value` is only an upper bound.")


class Inconclusive(_Detected):
    """A non-detect, or a detection given only as a bound, that may be above one limit."""

    blocks: bool = column("False for a non-detect at an ordinary limit; see `reporting_limits`.")


class _Test(Table):
    test: str = column("summed_tph: two or more TPH ranges, added up by Oregon's equation 3-1.")
    ratio: float = column("The sum of each part over its own limit.", gt=1)


class MixtureExceedances(Keyed, _Test, _Rules, OfPathway, OfMedium, OfSample):
    """A sample whose parts fail one pathway and receptor together."""


class DataGaps(OfAnalyte, OfMedium, OfSite):
    """An analyte detected at a site, with no limit in that medium."""

    reason: str = column("Why it was not screened.")
    detections: int = column("How many results that leaves unscreened.")
