"""The remedy for home heating-oil tanks (HOTs), and its derivation."""

from tankscreen.schemas.base import Table, column, optional
from tankscreen.schemas.keys import Keyed, OfAnalyte, OfPathway, OfSample, OfSite

REMEDY_STATUSES = ("meets", "meets_if_confirmed", "needs_benzene", "exceeds", "not_eligible")


class RemedyFacts(Table):
    """What a sites file says of the remedy's conditions."""

    house_area_ft2: float = optional("The house's floor area.", gt=0)
    underground_tank: bool = optional("Whether the oil came from an underground tank.")
    groundwater_contaminated: bool = optional("Whether the groundwater is contaminated.")
    free_product: bool = optional("Whether there is free product.")
    surface_contamination: bool = optional("Whether soil above 3 ft is contaminated.")
    offsite_contamination: bool = optional("Whether contamination has left the property.")
    dirt_floor: bool = optional("Whether a dirt floor or the like allows contact with the soil.")
    use_site_benzene_level: bool = optional("Yes to be judged by equation 3's benzene level.")


class RemedyLevels(Table):
    """The 1999 study's figures, in one row."""

    tph_alone_mg_kg: float = column("TPH that needs no constituent data.")
    tph_cap_mg_kg: float = column("The most TPH that the remedy allows.")
    benzene_mg_kg: float = column("The most benzene.")
    benzene_cap_mg_kg: float = column("The highest level that a site may have of its own.")
    min_house_area_ft2: float = column("The smallest house.")
    max_soil_volume_yd3: float = column("The most contaminated soil.")
    min_depth_ft: float = column("The shallowest contamination.")
    exposure_yr: float = column("The years of equation 3.")
    benzene_air_ug_m3: float = column("Its air RBC.")
    benzene_weight_percent: float = column("Benzene's share of the TPH, in equation 6.")
    rare_tph_mg_kg: float = column("TPH above this is seldom if ever found.")
    outlier_fence: float = column("Interquartile ranges, past which a weight percent is suspect.")
    min_for_outliers: int = column("The detections that this test needs.")


class HotRemedy(OfSite):
    """A heating-oil site, judged by Oregon's generic remedy."""

    status: str = column(f"{', '.join(REMEDY_STATUSES)}.", isin=REMEDY_STATUSES)
    reason: str = column("What decides it.")
    broken: str = optional("The conditions of section 4.1 that the site breaks.")
    unconfirmed: str = optional("Those that nobody stated, and results that are in doubt.")
    max_tph_mg_kg: float = optional("The highest TPH in a soil sample, its ranges added up.")
    max_benzene_mg_kg: float = optional("The highest benzene detected in soil.")
    ratio: float = optional("The higher of those over its level: the cap for TPH.")
    analyte: str = optional("Which one that is.")
    sample_id: str = optional("The sample that has it.")
    benzene_level_mg_kg: float = column("The level that governs.")
    site_benzene_level_mg_kg: float = optional(
        "By equation 3 from the volume and house area, capped."
    )
    tph_level_mg_kg: float = column("The adopted level, up to which benzene need not be tested.")
    derived_tph_level_mg_kg: float = column(
        "By equation 6 from the benzene level. It does not govern."
    )


class _OfProduct(Table):
    product: str = column("The site's product, or else that of the sample's highest TPH range.")


class ConstituentShares(Keyed, OfAnalyte, _OfProduct, OfSample):
    """A constituent tested in a soil sample with TPH."""

    tph_mg_kg: float = column("The sample's TPH.")
    value: float = optional("The constituent, in mg/kg. Null if it was not detected.")
    weight_percent: float = optional("Its share of the TPH.")
    outlier: bool = column("True if that is far above the product's other samples, or over 100.")


class ConstituentSummary(OfAnalyte, _OfProduct):
    """A constituent's share of a product's TPH across the store, as in the study's Appendix A."""

    samples: int = column("Samples tested for both.")
    detections: int = column("Those with the constituent detected, on which the rest is based.")
    detection_frequency: float = column("`detections` over `samples`.")
    max_mg_kg: float = optional("The highest detection.")
    mean_percent: float = optional("The mean weight percent.")
    sd_percent: float = optional("Its standard deviation.")
    min_percent: float = optional("The lowest.")
    max_percent: float = optional("The highest.")
    p90_percent: float = optional("The 90th percentile, interpolated, with any outliers.")
    p95_percent: float = optional("The 95th.")
    outliers: int = column("Suspected outliers; `constituent_shares` has them.")
    mean_percent_without_outliers: float = optional("The mean of the rest.")
    slope_percent: float = optional(
        "The regression on TPH through the origin, as a weight percent."
    )
    slope_error_percent: float = optional("Its standard error.")
    r_squared: float = optional("About zero, as suits a fit with no intercept.")
    r_squared_centred: float = optional(
        "About the mean, as the study prints it. It can be negative."
    )


class _Rbc(OfPathway, OfAnalyte):
    rbc_mg_kg: float = column("The constituent's RBC, or its saturation where that has none.")


class StudyRbcs(_Rbc):
    """A pair of the study's Table 3."""

    weight_percent: float = column("The constituent's share of the TPH, at the 90th percentile.")


class GenericRbcs(_Rbc):
    """A pair of the study's pathways, by the store's toxicity values at the default parameters."""

    note: str = optional("=Csat where the saturation stands in.")


class EquivalentTphRbcs(StudyRbcs, _OfProduct):
    """The TPH at which a constituent would reach its RBC, as in the study's Table 4."""

    basis: str = column("store: from this store's samples. hot-1999: from the study's tables.")
    note: str = optional("=Csat where the saturation stands in for the store's RBC.")
    detections: int = optional("The store's detections behind the weight percent.")
    equivalent_tph_mg_kg: float = column("The RBC over the weight fraction (equation 1).")
    outcome: str = column(
        "impossible (over 1,000,000 mg/kg), rare (over 100,000), "
        "above_cap (over 10,000) or survives."
    )
