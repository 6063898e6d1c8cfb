-- One row is an analyte that was detected and has no limit, or was expected and never tested.
WITH detections AS (
    SELECT site_id, medium, analyte, sample_key, value, suggestion, cas, rules, limit_set
    FROM stored.results
    JOIN (SELECT site_id, rules FROM stored.sites) USING (site_id)
    WHERE detected AND recent AND part_of IS NULL
),

accounted_for AS (
    -- A total of TPH adds nothing where the sample's own ranges make it up, but for rounding.
    SELECT site_id, sample_key, 'tph_total' AS analyte
    FROM detections
    WHERE starts_with(analyte, 'tph_')
    GROUP BY site_id, sample_key
    HAVING sum(value) FILTER (analyte <> 'tph_total')
        >= 0.9 * sum(value) FILTER (analyte = 'tph_total')
),

no_limit AS (
    SELECT
        site_id, medium, analyte,
        'detected, but the ' || rules || ' rules have no limit for it in ' || medium
        || coalesce('; did you mean ' || min(suggestion) || '?', '')
        || if(bool_or(unmatched), '; with no CAS number, it may be one of your limits', '') AS reason,
        'no_limit' AS kind,
        count(*) AS detections,
        coalesce(needs_limit, false) OR count(suggestion) > 0 OR bool_or(unmatched)
        OR regexp_matches(analyte, '^(aliphatic|aromatic)_c') AS blocks
    FROM (
        SELECT
            *,
            cas IS NULL AND analyte NOT IN (SELECT analyte FROM stored.analytes) AND EXISTS (
                FROM stored.user_limits ANTI JOIN stored.analytes USING (analyte)
                WHERE user_limits.cas IS NOT NULL
            ) AS unmatched
        FROM detections
        ANTI JOIN stored.coverage USING (limit_set, medium, analyte)
    )
    ANTI JOIN accounted_for USING (site_id, sample_key, analyte)
    LEFT JOIN stored.analytes USING (analyte)
    GROUP BY site_id, medium, analyte, rules, needs_limit
),

tested AS (
    SELECT site_id, analyte, max(medium) FILTER (detects > 0) AS detected_in
    FROM stored.site_ucls
    GROUP BY ALL
),

expected AS (
    -- One row is a reason to expect an analyte: the stated product, or a detected TPH range.
    SELECT
        sites.site_id, sign.detected_in, wanted.analyte, wanted.product, test_group,
        required AND if_detected IS NOT NULL AS required,
        test.analyte IS NOT NULL AS is_tested,
        bool_or(is_tested) OVER (PARTITION BY sites.site_id, test_group) AS group_tested
    FROM stored.sites
    JOIN stored.expected_analytes AS wanted USING (limit_set)
    LEFT JOIN tested AS sign ON sign.site_id = sites.site_id AND sign.analyte = if_detected
    LEFT JOIN tested AS test ON test.site_id = sites.site_id AND test.analyte = wanted.analyte
    WHERE if_detected IS NULL OR sign.detected_in IS NOT NULL
),

not_tested AS (
    SELECT
        site_id, coalesce(max(detected_in), 'soil') AS medium, analyte,
        'not tested, but expected for ' || string_agg(DISTINCT product, ' and ' ORDER BY product),
        'not_tested', 0, bool_or(required AND NOT group_tested)
    FROM expected
    WHERE NOT is_tested
    GROUP BY site_id, analyte
)

FROM no_limit
UNION ALL
FROM not_tested
