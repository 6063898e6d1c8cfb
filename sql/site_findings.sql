-- One row is one kind of thing that bears on a site's status, with its worst case.
WITH own_rbcs AS MATERIALIZED (FROM site_tph_rbcs),

highest AS (
    SELECT site_id, unnest(max({
        'ratio': maximum / limit_value, 'tie': receptor = 'residential', 'medium': medium,
        'analyte': analyte, 'pathway': pathway, 'receptor': receptor,
        'sample_id': maximum_sample_id,
        'value': maximum, 'limit_value': limit_value, 'unit': unit, 'rules': rules
    }))
    FROM chemical_risk
    WHERE limit_value IS NOT NULL
    GROUP BY site_id
),

worst_mixture AS (
    SELECT site_id, unnest(max({
        'ratio': ratio, 'tie': receptor = 'residential', 'medium': medium, 'analyte': test,
        'pathway': pathway, 'receptor': receptor, 'sample_id': sample_id
    }))
    FROM mixture_exceedances
    GROUP BY site_id
),

failing_sums AS (
    -- Sample by sample, with the site's own RBCs where it has them.
    SELECT site_id, pathway, receptor, test
    FROM mixture_exceedances
    WHERE test <> 'summed_tph' OR site_id NOT IN (SELECT site_id FROM own_rbcs)

    UNION
    SELECT site_id, pathway, receptor, 'summed_tph'
    FROM tph_comparisons
    WHERE site_ratio > 1
),

passing_on_average AS (
    SELECT site_id, pathway, receptor, coalesce(sum_test, 'summed_tph') AS test
    FROM chemical_risk
    LEFT JOIN own_rbcs USING (site_id, pathway, receptor, analyte)
    WHERE averaged AND (sum_test IS NOT NULL OR samples IS NOT NULL)
    GROUP BY ALL
    HAVING round(sum(concentration / if(samples IS NULL, sum_limit, rbc)), 9) <= 1
),

failing_refined AS (
    SELECT site_id, pathway, receptor, analyte
    FROM chemical_risk
    LEFT JOIN own_rbcs USING (site_id, pathway, receptor, analyte)
    WHERE concentration > limit_value AND (samples IS NULL OR rules = 'user')

    UNION ALL
    (FROM failing_sums EXCEPT FROM passing_on_average)
),

lowest_limits AS (
    SELECT limit_set, medium, analyte, unit, depth_class, min(limit_value) AS limit_value
    FROM stored.limits
    JOIN (SELECT DISTINCT depth_class FROM stored.results)
        ON depth_class <= coalesce(deepest_class, depth_class)
    WHERE limit_value IS NOT NULL
    GROUP BY ALL
),

doubts AS (
    -- One row is a result that may be above its lowest limit without showing it.
    SELECT
        site_id, analyte, sample_key,
        CASE
            WHEN NOT recent THEN if(NOT censored AND value > limit_value, 'outdated', NULL)
            WHEN censored AND coalesce(value > limit_value, true)
                THEN if(detected OR coalesce(value > ordinary_limit, true), 'high', 'ordinary')
            WHEN may_be_higher AND NOT censored
                AND (over_range OR value > doubtful_ratio * limit_value) THEN 'understated'
        END AS doubt
    FROM stored.results
    JOIN lowest_limits USING (limit_set, medium, analyte, unit, depth_class)
    LEFT JOIN reporting_limits USING (analyte, medium, unit), stored.thresholds
    WHERE (censored OR may_be_higher OR NOT recent) AND doubt IS NOT NULL

    UNION ALL
    -- These have no limit of their own to be compared with.
    SELECT site_id, analyte, sample_key, 'high'
    FROM (FROM stored.results WHERE censored AND medium = 'soil') AS results
    JOIN stored.mobility_guidelines USING (limit_set, analyte)
    LEFT JOIN (SELECT sample_key, tph_mg_kg FROM stored.sample_equilibrium) USING (sample_key),
        stored.thresholds
    WHERE value > guideline_mg_kg
        OR NOT analyte ^@ 'tph_' AND value > greatest(high_fraction_limit_mg_kg, tph_mg_kg / 10)
),

findings AS (
    SELECT
        *, 'limit' AS finding, if(value > limit_value, 'exceeds', 'meets') AS status,
        'meets' AS refined_status,
        printf(
            '%s is %g %s in %s, %s %s limit of %g (%s, %s)', analyte, value, unit, sample_id,
            if(value > limit_value, 'above', 'the nearest of any result to'),
            if(rules = 'user', 'your', 'its'),
            limit_value, pathway, receptor
        ) AS reason
    FROM highest

    UNION ALL BY NAME
    SELECT
        *, 'mixture' AS finding, 'exceeds' AS status, 'meets' AS refined_status,
        printf(
            '%s fails as a mixture: %s is %g times what is allowed (%s, %s)',
            sample_id, analyte, round(ratio, 2), pathway, receptor
        ) AS reason
    FROM worst_mixture

    UNION ALL BY NAME
    SELECT
        site_id, 'refined' AS finding, 'exceeds' AS refined_status,
        'with UCLs and any RBCs of its own, it exceeds for '
        || string_agg(DISTINCT analyte, ', ' ORDER BY analyte) AS reason
    FROM failing_refined
    GROUP BY site_id

    UNION ALL BY NAME
    SELECT
        site_id, 'mobility' AS finding, 'exceeds' AS status, ratio, sample_id, 'soil' AS medium,
        'mobility_guideline' AS analyte,
        printf(
            '%s is %g mg/kg in %s, above the guideline of %g for mobile product',
            guideline, value, sample_id, guideline_mg_kg
        ) AS reason
    FROM mobility_exceedances
    QUALIFY row_number() OVER (PARTITION BY site_id ORDER BY ratio DESC, sample_id, guideline) = 1

    UNION ALL BY NAME
    SELECT
        site_id, 'product_in_water' AS finding, 'inconclusive' AS status,
        printf('TPH in groundwater is %g ug/L, far above what can dissolve', max(maximum)) AS reason
    FROM chemical_risk, stored.thresholds
    WHERE medium = 'groundwater' AND analyte ^@ 'tph_'
        AND maximum > product_in_water_ratio * saturation
    GROUP BY site_id

    UNION ALL BY NAME
    SELECT
        site_id, 'hazard_index' AS finding, 'meets' AS status,
        printf('the hazard index is %g, which calls for review', round(max(hazard_index), 2))
        AS reason
    FROM site_risk
    WHERE hazard_index > 1
    GROUP BY site_id

    UNION ALL BY NAME
    SELECT site_id, 'condition' AS finding, status, reason
    FROM stored.conditions

    UNION ALL BY NAME
    SELECT
        site_id, 'no_data' AS finding, 'inconclusive' AS status,
        'there is no result that the rules can screen' AS reason
    FROM stored.sites
    ANTI JOIN (
        FROM stored.site_ucls
        SEMI JOIN stored.coverage USING (limit_set, medium, analyte)
    ) USING (site_id)

    UNION ALL BY NAME
    SELECT
        site_id, 'unreadable' AS finding, 'inconclusive' AS status,
        printf(
            '%d result(s) could not be used; the first is %s', count(*),
            first(printf('%s, row %d: %s', source_file, source_row, reason) ORDER BY source_file, source_row, reason)
        ) AS reason
    FROM lost_results
    GROUP BY site_id

    UNION ALL BY NAME
    SELECT
        site_id,
        if(doubt IN ('high', 'ordinary'), doubt || '_reporting_limit', doubt) AS finding,
        if(doubt IN ('ordinary', 'outdated'), 'meets', 'inconclusive') AS status,
        printf(
            CASE doubt
                WHEN 'high' THEN '%d result(s) have a reporting limit that is too high or unknown: %s'
                WHEN 'ordinary' THEN '%d non-detect(s) are accepted at an ordinary reporting limit: %s'
                WHEN 'outdated' THEN '%d older groundwater result(s) were above a limit: %s'
                ELSE '%d result(s) may be higher than reported: %s'
            END,
            count(DISTINCT (sample_key, analyte)), string_agg(DISTINCT analyte, ', ' ORDER BY analyte)
        ) AS reason
    FROM doubts
    GROUP BY site_id, doubt

    UNION ALL BY NAME
    SELECT
        site_id, kind AS finding, if(blocks, 'inconclusive', 'meets') AS status,
        CASE
            WHEN kind = 'no_limit' THEN printf('%d detection(s) have no limit: ', sum(detections))
            WHEN blocks THEN 'petroleum was detected, but these were never tested: '
            ELSE 'these are expected, and were not tested: '
        END || string_agg(DISTINCT analyte, ', ' ORDER BY analyte) AS reason,
        sum(detections) AS detections
    FROM data_gaps
    GROUP BY site_id, kind, blocks

    UNION ALL BY NAME
    SELECT
        site_id, 'unsolved' AS finding, 'inconclusive' AS status,
        printf('%d fractionated sample(s) could not be solved', count(*)) AS reason
    FROM stored.sample_equilibrium
    WHERE method = 'fractions' AND sample_equilibrium.status = 'not_converged'
    GROUP BY site_id
)

SELECT
    site_id, finding, status, coalesce(refined_status, status) AS refined_status, reason,
    ratio, medium, analyte, pathway, receptor, sample_id, detections::BIGINT AS detections
FROM findings
