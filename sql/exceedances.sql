-- One row is a recent detection above one limit.
SELECT * EXCLUDE (detected, censored, recent)
FROM comparisons
WHERE recent AND NOT censored AND value > limit_value
