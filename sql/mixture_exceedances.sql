-- One row is a sample whose parts fail one pathway and receptor together.
WITH sums AS (
    SELECT
        site_id, sample_id, sample_date, medium, limits.rules, pathway, receptor, sum_test AS test,
        -- Rounding keeps a sum of exactly 1 from exceeding by its last bit.
        round(sum(least(value, saturation) / sum_limit), 9) AS ratio,
        limits.edition, sample_key
    FROM stored.results
    JOIN stored.limits USING (limit_set, medium, analyte, unit)
    WHERE recent AND NOT censored AND sum_test IS NOT NULL
        AND depth_class <= coalesce(deepest_class, depth_class)
    GROUP BY ALL
    HAVING count(*) > 1
),

own AS (
    -- A sample with more TPH than its pores hold can be hazardous and yet have no RBC.
    SELECT
        site_id, sample_id, sample_date, medium, rules, pathway, receptor, 'own_rbc' AS test,
        coalesce(tph_mg_kg / rbc, hazard_index) AS ratio,
        rbcs.edition, sample_key
    FROM stored.sample_equilibrium
    JOIN stored.sample_tph_rbcs AS rbcs USING (sample_key)
    JOIN stored.sites USING (site_id)
    JOIN stored.pathways USING (limit_set, pathway, receptor)
    WHERE method = 'fractions' AND medium = 'soil' AND applies AND own_rbcs
        AND depth_class <= deepest_class
)

FROM sums WHERE ratio > 1
UNION ALL
FROM own WHERE ratio > 1
