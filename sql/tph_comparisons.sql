-- One row is a sample's TPH, judged both by its limits and by its site's own RBC.
WITH ranges AS (
    SELECT
        site_id, results.sample_id, sample_date, medium, pathway, receptor, unit, sample_key,
        value, limit_value, own.rbc AS own_rbc,
        CASE WHEN own.samples IS NULL THEN limit_value ELSE own.rbc END AS refined_limit
    FROM stored.results
    SEMI JOIN site_tph_rbcs USING (site_id)
    JOIN stored.limits USING (limit_set, medium, analyte, unit)
    LEFT JOIN site_tph_rbcs AS own USING (site_id, pathway, receptor, analyte, unit)
    WHERE recent AND NOT censored AND starts_with(analyte, 'tph_') AND rules <> 'user'
        AND depth_class <= coalesce(deepest_class, depth_class)
)

SELECT
    site_id, sample_id, sample_date, medium, pathway, receptor,
    round(sum(ranges.value), 9) AS value, unit,
    round(sum(ranges.value / limit_value), 9) AS generic_ratio,
    min(own_rbc) AS site_rbc,
    round(sum(ranges.value / refined_limit), 9) AS site_ratio,
    sample_key
FROM ranges
GROUP BY ALL
