-- One row is a detection above one limit.
SELECT * EXCLUDE (detected)
FROM comparisons
WHERE detected AND value > limit_value
