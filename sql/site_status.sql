-- One row is a site's screening result.
WITH judged AS (
    -- The three statuses happen to sort from worst to best.
    SELECT
        site_id, min(status) AS status, min(refined_status) AS refined_status,
        max({
            'ratio': ratio, 'analyte': analyte, 'medium': medium, 'pathway': pathway,
            'receptor': receptor, 'sample_id': sample_id
        }) FILTER (ratio IS NOT NULL) AS worst,
        coalesce(sum(detections), 0)::BIGINT AS unscreened_detections
    FROM site_findings
    GROUP BY site_id
),

reasons AS (
    SELECT
        site_id, status, string_agg(reason, '; ' ORDER BY ratio DESC NULLS LAST, finding) AS reason
    FROM site_findings
    WHERE finding <> 'not_tested' OR status <> 'meets'
    GROUP BY site_id, status
)

SELECT
    site_id,
    coalesce(status, 'meets') AS status,
    coalesce(refined_status, 'meets') AS refined_status,
    CASE WHEN status <> 'meets' THEN reason
        ELSE concat_ws('; ', 'no petroleum result is above a limit that applies', reason) END AS reason,
    worst.ratio AS worst_ratio, worst.analyte AS worst_analyte, worst.medium AS worst_medium,
    worst.pathway AS worst_pathway, worst.receptor AS worst_receptor,
    worst.sample_id AS worst_sample_id,
    coalesce(unscreened_detections, 0) AS unscreened_detections, rules, edition
FROM stored.sites
LEFT JOIN judged USING (site_id)
LEFT JOIN reasons USING (site_id, status)
