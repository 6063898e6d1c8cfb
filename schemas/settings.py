"""The choices and constants that views need."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import OfAnalyte, OfMedium, OfPathway, OfRow, WithUnit


class Settings(Table):
    """The options that the store is screened with, in one row. They stay until changed."""

    rules: str = column("The rule set of sites that name none.")
    exposure: str = column("cte if central-tendency risk is given too; else rme.")
    subchronic: bool = column("Whether workers' limits use subchronic reference doses.")
    ucl_percent: int = column("The confidence of the UCLs.", isin=(90, 95))
    toxicity: str = column("The edition of the toxicity values, and any files laid over it.")
    limits: str = optional("The user's file of limits.")


class ToxicityValues(Table):
    """A toxicity value that the store is screened with."""

    substance: str = column("The chemical or fraction.")
    quantity: str = column(
        "sf_oral or sf_inhal, per mg/kg-day; rfd_oral or rfd_inhal, in mg/kg-day."
    )
    value: float = column("Its value.", gt=0)
    source: str = column("Where it came from.")


class UserLimits(OfRow, WithUnit, OfPathway, OfMedium, OfAnalyte):
    """A limit from the user's own table."""

    cas: str = optional("The analyte's CAS number.")
    limit_value: float = column("The limit, in `unit`.", gt=0)
    file: str = column("The table's name.")


class Compositions(Table):
    """A component of a user's own product, for Maine's method."""

    product: str = column("The name that a site's `product` may give.")
    component: str = column("A fraction, unadjusted, or a target analyte.")
    weight_percent: float = column("Its share of the product.", gt=0, le=100)


class Thresholds(Table):
    """Constants of the site decisions, in one row."""

    min_detection_frequency: float = column("Under this, a chemical may be an artefact.")
    doubtful_ratio: float = column("A result that may be understated blocks above this ratio.")
    product_in_water_ratio: float = column("TPH in water this far above its solubility is product.")
    high_fraction_limit_mg_kg: float = column(
        "A soil fraction's reporting limit may block above it."
    )


class Analytes(OfAnalyte):
    """An analyte that we know by name."""

    in_tph: bool = column("True for a hydrocarbon that a TPH result includes.")
    needs_limit: bool = column("True if a detection with no limit leaves a site inconclusive.")


class Requirement(Table):
    option: str = column("low_impact (Oregon's Table 3.7) or generic_remedy (its section 4).")
    requirement: str = column("The paragraph of the rule or guidance.")
    description: str = column("What it asks.")


class Requirements(Requirement):
    """A requirement that generic RBCs decide."""

    medium: str = column("The medium that it is about.")
    pathway: str = optional("Its pathway, or null for all.")
    receptor: str = optional("Its receptors, between bars, or null for all.")
    decidable: bool = column("False if an exceedance does not show that it is broken.")
