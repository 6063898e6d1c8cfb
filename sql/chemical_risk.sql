-- One row is one detected analyte's part in the risk of a pathway and receptor.
WITH zones AS (
    -- One row is an analyte in the zones down to a depth class, or at one well or probe.
    SELECT
        site_id, limit_set, medium, analyte, unit, reach,
        CASE WHEN medium <> 'soil' THEN zone END AS place,
        max(least(ucl, maximum)) AS ucl,
        max(mean) AS mean,
        max({ 'value': maximum, 'sample_id': maximum_sample_id }) AS highest
    FROM stored.site_ucls
    JOIN (SELECT DISTINCT deepest_class AS reach FROM stored.limits)
        ON depth_class <= coalesce(reach, depth_class)
    WHERE detects > 0
    GROUP BY ALL
)

SELECT
    site_id, medium, place, analyte, rules, pathway, receptor,
    CASE WHEN averaged THEN ucl ELSE highest.value END AS concentration,
    unit, highest.value AS maximum, highest.sample_id AS maximum_sample_id,
    limit_value, saturation,
    least(concentration, saturation) * risk_per_unit AS cancer_risk,
    least(concentration, saturation) * hazard_per_unit AS hazard_quotient,
    least(mean, saturation) * cte_risk_per_unit AS cte_cancer_risk,
    least(mean, saturation) * cte_hazard_per_unit AS cte_hazard_quotient,
    sum_test, sum_limit, coalesce(limits.averaged, false) AS averaged
FROM zones
JOIN stored.limits USING (limit_set, medium, analyte, unit)
WHERE reach IS NOT DISTINCT FROM deepest_class
