"""Which model describes each table and view of `screening.duckdb`."""

from tankscreen.schemas import (
    changes,
    decisions,
    heating_oil,
    leaching,
    limits,
    mobility,
    results,
    rules,
    runs,
    samples,
    settings,
    sites,
)
from tankscreen.schemas.base import Table

# Each is a file in `tankscreen.sql`, and may use those before it.
VIEWS: dict[str, type[Table]] = {
    "results": results.Results,
    "set_aside": results.SetAside,
    "source_files": results.SourceFiles,
    "sites": sites.Sites,
    "settings": settings.Settings,
    "toxicity": settings.ToxicityValues,
    "site_pathways": rules.SitePathways,
    "limits": limits.Limits,
    "reporting_limits": limits.ReportingLimits,
    "sample_equilibrium": samples.SampleEquilibrium,
    "sample_phases": samples.SamplePhases,
    "sample_tph_rbcs": samples.SampleTphRbcs,
    "comparisons": limits.Comparisons,
    "exceedances": limits.Exceedances,
    "mixture_exceedances": limits.MixtureExceedances,
    "mobility_exceedances": decisions.MobilityExceedances,
    "inconclusive": limits.Inconclusive,
    "data_gaps": limits.DataGaps,
    "site_tph_rbcs": decisions.SiteTphRbcs,
    "tph_comparisons": decisions.TphComparisons,
    "site_ucls": decisions.SiteUcls,
    "chemical_risk": decisions.ChemicalRisk,
    "site_risk": decisions.SiteRisk,
    "chemical_screening": decisions.ChemicalScreening,
    "copcs": decisions.Copcs,
    "lost_results": decisions.LostResults,
    "hot_remedy": heating_oil.HotRemedy,
    "site_findings": decisions.SiteFindings,
    "site_status": decisions.SiteStatus,
    "site_requirements": decisions.SiteRequirements,
    "result_outcomes": limits.ResultOutcomes,
    "constituent_shares": heating_oil.ConstituentShares,
    "constituent_summary": heating_oil.ConstituentSummary,
    "equivalent_tph_rbcs": heating_oil.EquivalentTphRbcs,
    "leaching_levels": leaching.LeachingLevels,
    "residual_limits": mobility.ResidualLimits,
    "saturation_gaps": mobility.SaturationGaps,
    "residual_saturation": mobility.ResidualSaturation,
    "mobility": mobility.Mobility,
    "mobility_evidence": mobility.MobilityEvidence,
    "runs": runs.Runs,
    "changes": changes.Changes,
    "site_changes": changes.SiteChanges,
    "change_history": changes.ChangeHistory,
    "status_history": changes.StatusHistory,
}

# These views are slow to work out and quick to hold, so each partition stores its rows of them.
STORED_VIEWS = ("hot_remedy", "site_findings", "site_status")
DECIDED = (*STORED_VIEWS, "tallies")

# Tables are in the schema `stored`, and each a folder of Parquet. They are not for users' queries.
SHARED_TABLES: dict[str, type[Table]] = {
    "source_files": results.StoredFiles,
    "settings": settings.Settings,
    "toxicity": settings.ToxicityValues,
    "user_limits": settings.UserLimits,
    "thresholds": settings.Thresholds,
    "analytes": settings.Analytes,
    "requirements": settings.Requirements,
    "reporting_limits": limits.ReportingLimits,
    "compositions": settings.Compositions,
    "inflection_rule": mobility.InflectionRule,
    "remedy_levels": heating_oil.RemedyLevels,
    "study_rbcs": heating_oil.StudyRbcs,
    "generic_rbcs": heating_oil.GenericRbcs,
}
PARTITION_TABLES: dict[str, type[Table]] = {
    "results": results.StoredResults,
    "set_aside": results.SetAside,
    "sites": sites.StoredSites,
    **rules.RULE_TABLES,
    "sample_equilibrium": samples.Equilibria,
    "sample_phases": samples.Phases,
    "sample_tph_rbcs": samples.TphRbcs,
    "site_ucls": decisions.Ucls,
    "residual_limits": mobility.ResidualLimits,
    "leaching_levels": leaching.LeachingLevels,
}
HISTORY_TABLES = ("change_history", "status_history")
TABLES: dict[str, type[Table]] = {
    **SHARED_TABLES,
    **PARTITION_TABLES,
    **{name: VIEWS[name] for name in (*STORED_VIEWS, *HISTORY_TABLES)},
    "tallies": runs.Tallies,
    "runs": runs.Runs,
}
UNPUBLISHED_TABLES: dict[str, type[Table]] = {
    "stated_sites": sites.StatedSites,
    "partitions": runs.Partitions,
}
