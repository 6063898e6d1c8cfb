-- One row is a detection above one limit.
SELECT * EXCLUDE (detected, censored)
FROM comparisons
WHERE NOT censored AND value > limit_value
