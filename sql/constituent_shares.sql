-- One row is a constituent tested in a soil sample with TPH.
WITH samples AS (
    SELECT
        sample_key,
        greatest(sum(value) FILTER (analyte <> 'tph_total'), sum(value) FILTER (analyte = 'tph_total'))
        AS tph_mg_kg,
        first(analyte ORDER BY analyte = 'tph_total', value DESC, analyte) AS highest_range
    FROM stored.results
    WHERE medium = 'soil' AND NOT censored AND analyte ^@ 'tph_'
    GROUP BY sample_key
),

shares AS (
    SELECT
        site_id, sample_id, sample_date,
        coalesce(
            nullif(sites.product, 'unknown'),
            if(program = 'hot', 'diesel', NULL),
            if(highest_range IN ('tph_gasoline', 'tph_diesel'), highest_range[5:], 'unknown')
        ) AS product,
        analyte, tph_mg_kg,
        if(censored, NULL, results.value) AS value,
        100 * if(censored, NULL, results.value) / tph_mg_kg AS weight_percent,
        sample_key
    FROM stored.results
    JOIN samples USING (sample_key)
    JOIN stored.sites USING (site_id)
    SEMI JOIN (FROM stored.analytes WHERE in_tph) USING (analyte)
    WHERE part_of IS NULL
),

fences AS (
    -- Weight percents span orders of magnitude, so the fence is set on their logarithms.
    SELECT
        product, analyte, count(weight_percent) AS detections,
        quantile_cont(ln(weight_percent), [0.25, 0.75]) AS quartiles
    FROM shares
    GROUP BY ALL
)

SELECT
    shares.*,
    coalesce(
        weight_percent > 100 OR detections >= min_for_outliers AND ln(weight_percent)
        > quartiles[2] + outlier_fence * greatest(quartiles[2] - quartiles[1], ln(2)),
        false
    ) AS outlier
FROM shares
JOIN fences USING (product, analyte), stored.remedy_levels
