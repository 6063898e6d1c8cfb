-- One row is a recent detection above one limit.
SELECT comparisons.* EXCLUDE (detected, censored, recent)
FROM comparisons
-- Most results are under every site's limit, and this spares them the join with their own.
JOIN (
    SELECT medium, analyte, min(limit_value) AS lowest_anywhere FROM stored.limits GROUP BY ALL
) USING (medium, analyte)
WHERE recent AND NOT censored AND value > lowest_anywhere AND value > limit_value
