-- One row is a chemical detected in a medium, retained or not by Oregon's Appendix I.
WITH tested AS (
    SELECT
        site_id, medium, analyte, sum(detects) / sum(n) AS detection_frequency,
        max(maximum) AS maximum,
        count(*) OVER (PARTITION BY site_id, medium) AS chemicals
    FROM stored.site_ucls
    GROUP BY site_id, medium, analyte
),

highest AS (
    SELECT
        site_id, medium, analyte,
        max({
            'ratio': concentration / limit_value, 'tie': receptor = 'residential',
            'pathway': pathway, 'receptor': receptor
        }) AS worst
    FROM chemical_risk
    WHERE limit_value IS NOT NULL
    GROUP BY ALL
),

backgrounds AS (
    UNPIVOT (SELECT site_id, 'soil' AS medium, COLUMNS('background_(.*)_mg_kg') AS '\1' FROM stored.sites)
    ON COLUMNS(* EXCLUDE (site_id, medium)) INTO NAME analyte VALUE background
),

doubted AS (
    SELECT DISTINCT site_id, medium, analyte, true AS has_high_limits
    FROM inconclusive
    WHERE blocks
),

candidates AS (
    SELECT
        site_id, medium, analyte, worst.*, detection_frequency, chemicals,
        gaps.kind IS NOT NULL AS has_no_limit,
        CASE
            WHEN maximum < background THEN 'under its background'
            WHEN detection_frequency < min_detection_frequency AND has_high_limits IS NULL
                THEN printf('detected in under %g%% of the samples', 100 * min_detection_frequency)
        END AS dismissal
    FROM tested
    LEFT JOIN highest USING (site_id, medium, analyte)
    LEFT JOIN (FROM data_gaps WHERE kind = 'no_limit') AS gaps USING (site_id, medium, analyte)
    LEFT JOIN backgrounds USING (site_id, medium, analyte)
    LEFT JOIN doubted USING (site_id, medium, analyte), stored.thresholds
    WHERE maximum IS NOT NULL
),

judged AS (
    SELECT
        *,
        sum(ratio) FILTER (dismissal IS NULL) OVER (PARTITION BY site_id, medium) AS in_medium,
        sum(ratio) FILTER (dismissal IS NULL) OVER (PARTITION BY site_id, analyte) AS in_all_media,
        CASE
            WHEN dismissal IS NOT NULL THEN NULL
            WHEN ratio > 1 THEN 'above its limit (I-1)'
            WHEN round(in_medium, 9) > 1 AND ratio > 1 / chemicals
                THEN 'a large part of the sum for its medium (I-2)'
            WHEN round(in_all_media, 9) > 1 AND ratio IS NOT NULL
                THEN 'above its limits when its media are summed (I-3)'
            WHEN medium = 'soil' AND analyte SIMILAR TO '.*atic_c.*' AND site_id IN (
                SELECT site_id FROM mixture_exceedances WHERE test = 'own_rbc'
            ) THEN 'a part of a mixture that is above its own RBC'
            WHEN has_no_limit THEN 'it has no limit'
        END AS concern
    FROM candidates
)

SELECT
    site_id, medium, analyte, ratio,
    coalesce(concern, dismissal, 'under its limits, alone and summed') AS reason,
    pathway, receptor, detection_frequency, concern IS NOT NULL AS retained
FROM judged
