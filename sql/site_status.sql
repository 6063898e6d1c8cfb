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
),

by_limits AS (
    SELECT
        site_id, 'limits' AS decided_by, worst,
        coalesce(judged.status, 'meets') AS status,
        coalesce(refined_status, 'meets') AS refined_status,
        concat_ws(
            '; ',
            if(judged.status <> 'meets', NULL, 'no petroleum result is above a limit that applies'),
            reasons.reason,
            'the heating-oil remedy does not apply: ' || broken
        ) AS reason
    FROM stored.sites
    LEFT JOIN judged USING (site_id)
    LEFT JOIN reasons USING (site_id, status)
    LEFT JOIN hot_remedy USING (site_id)
),

by_remedy AS (
    SELECT
        site_id, 'hot_remedy' AS decided_by,
        {
            'ratio': ratio, 'analyte': analyte, 'medium': if(ratio IS NULL, NULL, 'soil'),
            'pathway': NULL, 'receptor': NULL, 'sample_id': sample_id
        } AS worst,
        if(hot_remedy.status IN ('meets', 'exceeds'), hot_remedy.status, 'inconclusive') AS status,
        if(hot_remedy.status IN ('meets', 'exceeds'), hot_remedy.status, 'inconclusive')
        AS refined_status,
        'by the heating-oil remedy, ' || reason || if(
            toxicity = 'oregon-2003', '', '; its levels date from 1999, and ignore ' || toxicity
        ) AS reason
    FROM hot_remedy, stored.settings
    WHERE hot_remedy.status <> 'not_eligible'
)

SELECT
    site_id, status, refined_status, reason,
    worst.ratio AS worst_ratio, worst.analyte AS worst_analyte, worst.medium AS worst_medium,
    worst.pathway AS worst_pathway, worst.receptor AS worst_receptor,
    worst.sample_id AS worst_sample_id,
    coalesce(unscreened_detections, 0) AS unscreened_detections, decided_by, rules, edition
FROM (FROM by_limits ANTI JOIN by_remedy USING (site_id) UNION ALL BY NAME FROM by_remedy)
JOIN stored.sites USING (site_id)
LEFT JOIN (SELECT site_id, unscreened_detections FROM judged) USING (site_id)
