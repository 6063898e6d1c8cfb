-- One row is a result known only to be under a bound, which is above one limit or unknown.
SELECT
    comparisons.* EXCLUDE (censored, recent),
    detected OR coalesce(value > ordinary_limit, true) AS blocks
FROM comparisons
LEFT JOIN reporting_limits USING (analyte, medium, unit)
WHERE recent AND censored AND (value IS NULL OR value > limit_value)
