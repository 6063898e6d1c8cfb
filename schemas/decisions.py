"""Statistics, risk and the status of each site."""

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
from tankscreen.schemas.results import InDepthClass, Zoned
from tankscreen.schemas.settings import Requirement

STATUSES = ("exceeds", "inconclusive", "meets")


class _Summary(Table):
    n: int = column("Recent results, but for non-detects with no limit.", ge=0)
    detects: int = column("Those of them that are measured values.", ge=0)
    maximum: float = optional("The highest of those.", gt=0)
    maximum_sample_id: str = optional("The sample that has it.")
    mean: float = optional("The mean; Kaplan-Meier's where there are non-detects.", gt=0)
    ucl: float = optional("The upper confidence limit of the mean, by `method`.", gt=0)
    method: str = column(
        "student_t, gamma, land_h or kaplan_meier_t; maximum with too few data; no_detections."
    )
    ucl_t: float = optional("Student's t limit; Kaplan-Meier's where there are non-detects.", gt=0)
    ucl_gamma: float = optional("The adjusted gamma limit, given enough data, all detected.", gt=0)
    ucl_land_h: float = optional("Land's H limit, likewise.", gt=0)
    fit: str = optional("The first that fits of normal, gamma and lognormal; or none.")


class SiteUcls(WithUnit, _Summary, OfAnalyte, Zoned, OfMedium, OfSite):
    """An analyte's statistics in one depth zone of a site's soil, or at one well or probe."""


class Ucls(InLimitSet, InDepthClass, SiteUcls):
    """An analyte's statistics in one zone."""


class _Risk(Table):
    cte_cancer_risk: float = optional("From the mean and central-tendency exposure, if asked for.")
    cte_hazard_index: float = optional("Likewise.")


class _Exposure(Table):
    rules: str = column("The rule set of the limit, or `user`.")
    place: str = optional("The well or probe. Null for soil.")
    concentration: float = column(
        "For soil contact the UCL, unless the maximum is lower; else the maximum."
    )
    maximum: float = column("The highest result that the pathway reaches.")
    maximum_sample_id: str = column("The sample that has it.")
    limit_value: float = optional("The limit, if there is one.")
    saturation: float = optional("Above this, more in the ground gives no more exposure.")
    cancer_risk: float = optional("Excess lifetime cancer risk (H-1).")
    hazard_quotient: float = optional("H-2.")
    cte_cancer_risk: float = optional("From the mean and central-tendency exposure, if asked for.")
    cte_hazard_quotient: float = optional("Likewise.")
    sum_test: str = optional("The test of `mixture_exceedances` that it is a part of.")
    sum_limit: float = optional("What that test divides it by.")
    averaged: bool = column("True for soil contact.")


class ChemicalRisk(WithUnit, _Exposure, OfPathway, OfAnalyte, OfMedium, OfSite):
    """One detected analyte's part in the risk of a pathway and receptor."""


class _Totals(Table):
    cancer_risk: float = column("The sum over carcinogens (H-3), at the worst well or probe.", ge=0)
    hazard_index: float = column("The sum of hazard quotients (H-4), likewise.", ge=0)


class SiteRisk(_Risk, _Totals, OfPathway, OfSite):
    """The cumulative risk of one pathway and receptor that applies at a site."""


class _Screened(Table):
    ratio: float = optional("The highest concentration over limit. Null with no limit.")
    reason: str = column("The test of Appendix I that decided it.")
    pathway: str = optional("The pathway of that ratio.")
    receptor: str = optional("Its receptor.")
    detection_frequency: float = column("The share of the medium's results that are detections.")


class Copcs(_Screened, OfAnalyte, OfMedium, OfSite):
    """A chemical of potential concern: one that Appendix I retains."""


class ChemicalScreening(Copcs):
    """A chemical detected in a medium, retained or not."""

    retained: bool = column("Whether it is a chemical of potential concern.")


class _OwnRbc(Table):
    rbc: float = optional("The lowest among the site's fractionated samples. Null if none has one.")
    sample_id: str = column("The sample that has it.")
    samples: int = column("The site's fractionated samples.")


class SiteTphRbcs(WithUnit, _OwnRbc, OfAnalyte, OfPathway, OfSite):
    """A site's own RBC for a TPH range, from its measured fractions."""


class _BothWays(Table):
    value: float = column("The sum of the detected ranges.")
    generic_ratio: float = optional("The sum of each over its limit (equation 3-1).")
    site_rbc: float = optional("The site's own RBC.")
    site_ratio: float = optional("The same sum, with that RBC for each range that it covers.")


class TphComparisons(Keyed, WithUnit, _BothWays, OfPathway, OfMedium, OfSample):
    """A sample's TPH, judged both by its limits and by its site's own RBC."""


class _Breach(Table):
    guideline: str = column("The ranges that it is for.")
    value: float = column("Their sum, in mg/kg.")
    guideline_mg_kg: float = column("The rule set's guideline.")
    ratio: float = column("`value` over that.", gt=1)


class MobilityExceedances(Keyed, _Breach, OfSample):
    """A soil sample with TPH above the rule set's guideline for mobile product."""


class SiteRequirements(Requirement, OfSite):
    """A requirement of one of Oregon's streamlined options, as far as a site's data show it."""

    outcome: str = column(
        "met, not_met, unknown or not_applicable.",
        isin=("met", "not_met", "unknown", "not_applicable"),
    )
    reason: str = column("Why.")


class LostResults(OfRow, OfFile, OfSite):
    """A field result that was set aside, and that leaves its site in doubt."""

    sample_id: str = optional("The sample, if the row names one.")
    analyte: str = optional("The analyte, likewise.")
    reason: str = column("Why it could not be used.")


class SiteFindings(OfSite):
    """One kind of thing that bears on a site's status, with its worst case."""

    finding: str = column("Its kind; see the manual's page on decisions.")
    status: str = optional(
        "What it makes of `status`. Null if it bears on the other only.", isin=STATUSES
    )
    refined_status: str = column("What it makes of `refined_status`.", isin=STATUSES)
    reason: str = column("The finding, in words.")
    ratio: float = optional("The worst result over its limit.")
    medium: str = optional("That result's medium.")
    analyte: str = optional("Its analyte, or the test that a mixture failed.")
    pathway: str = optional("Its pathway.")
    receptor: str = optional("Its receptor.")
    sample_id: str = optional("Its sample.")
    detections: int = optional("For a data gap: the detections that it leaves unscreened.")


class SiteStatus(OfSite):
    """A site's screening result. It is for a reviewer, and closes no site."""

    status: str = column("exceeds, inconclusive or meets.", isin=STATUSES)
    refined_status: str = column(
        "The same, with the site's own TPH RBCs and with UCLs for soil contact.", isin=STATUSES
    )
    reason: str = column("What decides `status`.")
    worst_ratio: float = optional("The highest ratio of a detection, or a mixture, to its limit.")
    worst_analyte: str = optional("Its analyte, or the test that a mixture failed.")
    worst_medium: str = optional("Its medium.")
    worst_pathway: str = optional("Its pathway.")
    worst_receptor: str = optional("Its receptor.")
    worst_sample_id: str = optional("Its sample.")
    unscreened_detections: int = column("Detections that had no limit.", ge=0)
    decided_by: str = column("limits, or hot_remedy at an eligible heating-oil site.")
    rules: str = column("The rule set.")
    edition: str = column("The edition of its tables.")
