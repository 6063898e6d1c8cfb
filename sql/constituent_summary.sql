-- One row is a constituent's share of a product's TPH across the store.
WITH sums AS (
    SELECT
        product, analyte, count(*) AS samples, count(value) AS detections,
        max(value) AS max_mg_kg,
        avg(weight_percent ORDER BY weight_percent) AS mean_percent,
        stddev_samp(weight_percent ORDER BY weight_percent) AS sd_percent,
        min(weight_percent) AS min_percent,
        max(weight_percent) AS max_percent,
        quantile_cont(weight_percent, 0.9) AS p90_percent,
        quantile_cont(weight_percent, 0.95) AS p95_percent,
        count(*) FILTER (outlier) AS outliers,
        avg(weight_percent ORDER BY weight_percent) FILTER (NOT outlier)
        AS mean_percent_without_outliers,
        -- In order, since the last bits of a sum depend on it.
        sum(tph_mg_kg ** 2 ORDER BY tph_mg_kg) FILTER (value IS NOT NULL) AS xx,
        sum(tph_mg_kg * value ORDER BY tph_mg_kg, value) AS xy,
        sum(value ** 2 ORDER BY value) AS yy,
        var_pop(value ORDER BY value) * count(value) AS yy_centred
    FROM constituent_shares
    GROUP BY product, analyte
),

fitted AS (
    SELECT *, if(detections > 1, greatest(yy - xy ** 2 / xx, 0), NULL) AS residual
    FROM sums
)

SELECT
    * EXCLUDE (xx, xy, yy, yy_centred, residual),
    detections / samples AS detection_frequency,
    100 * xy / xx AS slope_percent,
    100 * sqrt(residual / (detections - 1) / xx) AS slope_error_percent,
    1 - residual / yy AS r_squared,
    1 - residual / nullif(yy_centred, 0) AS r_squared_centred
FROM fitted
