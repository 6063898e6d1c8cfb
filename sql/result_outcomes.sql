-- One row is a result beside the lowest limit that applies to it.
WITH lowest AS (
    SELECT
        limit_set, medium, analyte, unit, depth_class,
        min({'limit_value': limit_value, 'pathway': pathway, 'receptor': receptor}) AS governing
    FROM stored.limits, (SELECT DISTINCT depth_class FROM stored.results)
    WHERE limit_value IS NOT NULL AND depth_class <= coalesce(deepest_class, depth_class)
    GROUP BY ALL
)

SELECT
    site_id, sample_id, sample_date, location_id, depth_top_ft, depth_bottom_ft,
    medium, analyte, value, unit, detected, censored, qualifier, may_be_higher,
    governing.limit_value, governing.pathway, governing.receptor,
    value / governing.limit_value AS ratio,
    CASE
        WHEN governing IS NULL THEN 'no_limit'
        WHEN value <= governing.limit_value THEN 'below'
        WHEN NOT recent THEN 'outdated'
        WHEN NOT censored THEN 'exceeds'
        WHEN detected OR coalesce(value > ordinary_limit, true) THEN 'inconclusive'
        ELSE 'ordinary_non_detect'
    END AS outcome,
    source_file, source_row, sample_key
FROM stored.results
LEFT JOIN lowest USING (limit_set, medium, analyte, unit, depth_class)
LEFT JOIN reporting_limits USING (analyte, medium, unit)
