"""Which model describes each table and view of `screening.duckdb`."""

from tankscreen.schemas import limits, mobility, results, runs, samples, sites
from tankscreen.schemas.base import Table

# In the schema `stored`, and each a folder of Parquet. Not for users' queries.
TABLES: dict[str, type[Table]] = {
    "source_files": results.SourceFiles,
    "results": results.Results,
    "set_aside": results.SetAside,
    "sites": sites.Sites,
    "limits": limits.LimitSets,
    "reporting_limits": limits.ReportingLimits,
    "sample_equilibrium": samples.SampleEquilibrium,
    "sample_phases": samples.Phases,
    "sample_tph_rbcs": samples.TphRbcs,
    "literature_ranges": mobility.LiteratureRanges,
    "inflection_rule": mobility.InflectionRule,
    "runs": runs.Runs,
}

# Each is a file in `tankscreen.sql`, and may use those before it.
VIEWS: dict[str, type[Table]] = {
    "results": results.Results,
    "set_aside": results.SetAside,
    "source_files": results.SourceFiles,
    "sites": sites.Sites,
    "limits": limits.Limits,
    "reporting_limits": limits.ReportingLimits,
    "comparisons": limits.Comparisons,
    "exceedances": limits.Exceedances,
    "mixture_exceedances": limits.MixtureExceedances,
    "inconclusive": limits.Inconclusive,
    "data_gaps": limits.DataGaps,
    "sample_equilibrium": samples.SampleEquilibrium,
    "sample_phases": samples.SamplePhases,
    "sample_tph_rbcs": samples.SampleTphRbcs,
    "saturation_gaps": mobility.SaturationGaps,
    "residual_saturation": mobility.ResidualSaturation,
    "mobility": mobility.Mobility,
    "runs": runs.Runs,
}
