-- One row is the cumulative risk of one pathway and receptor that applies at a site.
WITH parts AS (
    -- `view` sorts out the three ways to measure the same hydrocarbons: as TPH ranges, as single
    -- compounds and fractions, and as a soil sample's own mixture.
    SELECT
        site_id, medium, place, pathway, receptor,
        CASE
            WHEN starts_with(analyte, 'tph_') THEN 'ranges'
            WHEN in_tph OR sum_test = 'summed_fractions' THEN 'compounds'
        END AS view,
        cancer_risk, hazard_quotient, cte_cancer_risk, cte_hazard_quotient
    FROM chemical_risk
    LEFT JOIN stored.analytes USING (analyte)
    WHERE coalesce(cancer_risk, hazard_quotient) IS NOT NULL

    UNION ALL BY NAME
    SELECT
        site_id, medium, pathway, receptor, 'mixture' AS view, max(hazard_index) AS hazard_quotient
    FROM stored.sample_equilibrium
    JOIN stored.sample_tph_rbcs USING (sample_key)
    JOIN stored.sites USING (site_id)
    JOIN stored.pathways USING (limit_set, pathway, receptor)
    WHERE method = 'fractions' AND medium = 'soil' AND applies AND own_rbcs
        AND depth_class <= deepest_class
    GROUP BY ALL
),

places AS (
    -- The highest of the three counts, so that none is counted twice and none is hidden.
    SELECT
        site_id, pathway, receptor,
        coalesce(sum(cancer_risk), 0) AS cancer_risk,
        coalesce(sum(hazard_quotient) FILTER (view IS NULL), 0) + greatest(
            0,
            sum(hazard_quotient) FILTER (view = 'ranges'),
            sum(hazard_quotient) FILTER (view = 'compounds'),
            sum(hazard_quotient) FILTER (view = 'mixture')
        ) AS hazard_index,
        coalesce(sum(cte_cancer_risk), 0) AS cte_cancer_risk,
        coalesce(sum(cte_hazard_quotient) FILTER (view IS NULL), 0) + greatest(
            0,
            sum(cte_hazard_quotient) FILTER (view = 'ranges'),
            sum(cte_hazard_quotient) FILTER (view = 'compounds')
        ) + if(bool_or(view = 'mixture') AND NOT bool_or(view = 'ranges'), NULL, 0)
        AS cte_hazard_index -- unknown where fractions alone measure the TPH
    FROM parts
    GROUP BY site_id, medium, place, pathway, receptor
)

-- Ten figures, since the last bits of a sum depend on the order of its rows.
SELECT
    site_id, pathway, receptor,
    printf('%.9e', max(cancer_risk))::DOUBLE AS cancer_risk,
    printf('%.9e', max(hazard_index))::DOUBLE AS hazard_index,
    printf('%.9e', max(cte_cancer_risk) FILTER (exposure = 'cte'))::DOUBLE AS cte_cancer_risk,
    printf('%.9e', max(cte_hazard_index) FILTER (exposure = 'cte'))::DOUBLE AS cte_hazard_index
FROM places, stored.settings
GROUP BY site_id, pathway, receptor
