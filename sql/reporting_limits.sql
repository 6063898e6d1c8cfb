-- One row is the highest ordinary reporting limit for an analyte in a medium.
SELECT analyte, medium, ordinary_limit, unit, source
FROM stored.reporting_limits
