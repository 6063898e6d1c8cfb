-- One row is a non-detect whose own limit is above one screening limit, or unknown.
SELECT
    comparisons.* EXCLUDE (detected),
    coalesce(value > ordinary_limit, true) AS blocks
FROM comparisons
LEFT JOIN reporting_limits USING (analyte, medium, unit)
WHERE NOT detected AND (value IS NULL OR value > limit_value)
