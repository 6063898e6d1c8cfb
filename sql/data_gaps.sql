-- One row is an analyte detected at a site, with no limit in that medium.
WITH detected AS (
    SELECT site_id, medium, analyte, count(*) AS detections
    FROM stored.results
    WHERE detected
    GROUP BY ALL
)

SELECT
    site_id, medium, analyte,
    'detected, but the ' || rules || ' rules have no limit for it in ' || medium AS reason,
    detections
FROM detected
JOIN stored.sites USING (site_id)
ANTI JOIN stored.limits USING (limit_set, medium, analyte)
