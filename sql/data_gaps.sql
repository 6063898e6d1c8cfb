-- One row is an analyte detected at a site, with no limit in that medium.
WITH detected AS (
    SELECT site_id, medium, analyte, count(*) AS detections, min(suggestion) AS suggestion
    FROM stored.results
    WHERE detected AND part_of IS NULL
    GROUP BY ALL
)

SELECT
    site_id, medium, analyte,
    'detected, but the ' || rules || ' rules have no limit for it in ' || medium
    || coalesce('; did you mean ' || suggestion || '?', '') AS reason,
    detections
FROM detected
JOIN stored.sites USING (site_id)
ANTI JOIN stored.limits USING (limit_set, medium, analyte)
