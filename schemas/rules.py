"""What a rule set gives, beside its limits."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import InLimitSet, OfAnalyte, OfMedium, OfPathway, OfSite
from tankscreen.schemas.limits import LimitSets, Reaching


class Coverage(OfAnalyte, OfMedium, InLimitSet):
    """An analyte that the rules screen in a medium, whether or not any limit applies."""


class _Choice(OfPathway, OfMedium):
    description: str = column("The pathway, in words.")
    applies: bool = column("Whether results are screened for it.")
    reason: str = column("Why it is in or out.")


class Pathways(Reaching, _Choice, InLimitSet):
    """A pathway and receptor of the sites in one limit set."""

    own_rbcs: bool = optional("True if a sample's own TPH RBC may be used for it.")


class SitePathways(_Choice, OfSite):
    """A pathway and receptor of a site's conceptual model, in or out."""


class MobilityGuidelines(OfAnalyte, InLimitSet):
    """The soil TPH above which product may move."""

    guideline: str = column("Ranges that share one are added up.")
    guideline_mg_kg: float = column("The guideline.", gt=0)


class ExpectedAnalytes(OfAnalyte, InLimitSet):
    """An analyte that the rules expect to be tested."""

    product: str = column("The product that calls for it.")
    if_detected: str = optional("The TPH that shows that product. Null for the stated product.")
    test_group: str = column("Testing one analyte of a group meets a requirement for them all.")
    required: bool = column("True if a site with that TPH cannot meet the rules without the test.")


class Conditions(OfSite):
    """A stated fact that decides a site's status."""

    status: str = column("exceeds or inconclusive.", isin=("exceeds", "inconclusive"))
    reason: str = column("The fact, in words.")


RULE_TABLES: dict[str, type[Table]] = {
    "limits": LimitSets,
    "coverage": Coverage,
    "pathways": Pathways,
    "mobility_guidelines": MobilityGuidelines,
    "expected_analytes": ExpectedAnalytes,
    "conditions": Conditions,
}
