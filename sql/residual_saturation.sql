-- One row is a site's range of residual saturation for one TPH range.
WITH counted AS (
    SELECT
        site_id, analyte,
        lower_mg_kg AS literature_lower_mg_kg,
        upper_mg_kg AS literature_upper_mg_kg,
        count(*) AS detections,
        count(*) FILTER (value >= lower_mg_kg) AS reaching_range
    FROM stored.results
    JOIN stored.residual_limits USING (site_id, analyte)
    WHERE NOT censored AND medium = 'soil'
    GROUP BY ALL
),

adopted AS (
    SELECT
        site_id,
        unnest(['tph_gasoline', 'tph_diesel', 'tph_oil', 'tph_total']) AS analyte,
        unnest([
            residual_gasoline_lower_mg_kg, residual_diesel_lower_mg_kg, residual_oil_lower_mg_kg,
            residual_gasoline_lower_mg_kg
        ]) AS lower_mg_kg,
        unnest([
            residual_gasoline_upper_mg_kg, residual_diesel_upper_mg_kg, residual_oil_upper_mg_kg,
            residual_gasoline_upper_mg_kg
        ]) AS upper_mg_kg
    FROM stored.sites
),

steps AS (
    SELECT site_id, analyte, below_mg_kg, above_mg_kg, score, chance <= max_chance AS is_clear
    FROM saturation_gaps, stored.inflection_rule
    WHERE score IS NOT NULL
),

best AS (
    -- The highest-scoring step, where there are enough data. A tie goes to the lower step.
    SELECT steps.*
    FROM steps
    JOIN counted USING (site_id, analyte), stored.inflection_rule
    WHERE detections >= min_detections AND reaching_range >= min_reaching_range
    QUALIFY row_number() OVER (PARTITION BY site_id, analyte ORDER BY score DESC, below_mg_kg) = 1
),

runner_up AS (
    -- The next best that does not adjoin it. A clear range rests on clear steps only.
    SELECT steps.*
    FROM steps
    JOIN best USING (site_id, analyte)
    WHERE (steps.above_mg_kg < best.below_mg_kg OR steps.below_mg_kg > best.above_mg_kg)
        AND (steps.is_clear OR NOT best.is_clear)
    QUALIFY row_number() OVER (
        PARTITION BY site_id, analyte ORDER BY steps.score DESC, steps.below_mg_kg
    ) = 1
),

inflection AS (
    -- The range lies between the two steps. All that is above a lone step may be mobile.
    SELECT
        site_id, analyte, best.is_clear,
        runner_up.score IS NULL AS lone,
        CASE WHEN lone THEN least(best.below_mg_kg, literature_lower_mg_kg)
            ELSE least(best.above_mg_kg, runner_up.above_mg_kg) END AS lower_mg_kg,
        CASE WHEN lone THEN greatest(best.below_mg_kg, literature_lower_mg_kg)
            ELSE greatest(best.below_mg_kg, runner_up.below_mg_kg) END AS upper_mg_kg,
        printf('the best step is %g to %g mg/kg, and ', best.below_mg_kg, best.above_mg_kg)
        || CASE WHEN lone THEN 'the literature''s lower bound stands in for a second'
            ELSE printf('the next %g to %g', runner_up.below_mg_kg, runner_up.above_mg_kg) END
        AS reason
    FROM best
    JOIN counted USING (site_id, analyte)
    LEFT JOIN runner_up USING (site_id, analyte)
),

choices AS (
    -- One row is a range that a site could take. The lowest `precedence` wins.
    SELECT
        site_id, analyte, 1 AS precedence, lower_mg_kg, upper_mg_kg,
        'adopted' AS basis, NULL AS strength, 'given in the sites file' AS reason
    FROM adopted
    WHERE lower_mg_kg IS NOT NULL

    UNION ALL
    SELECT
        site_id, analyte, 2, lower_mg_kg, upper_mg_kg,
        'inflection', CASE WHEN is_clear THEN 'clear' ELSE 'weak' END, reason
    FROM inflection

    UNION ALL
    SELECT
        site_id, analyte, 3, literature_lower_mg_kg, literature_upper_mg_kg, 'literature', NULL,
        CASE
            WHEN detections < min_detections
                THEN printf('too few detections: %d, and %d are needed', detections, min_detections)
            WHEN reaching_range < min_reaching_range
                THEN printf(
                    'too few detections reach the literature range: %d, and %d are needed',
                    reaching_range, min_reaching_range
                )
            ELSE 'too few steps touch the literature range'
        END
    FROM counted, stored.inflection_rule
)

SELECT
    site_id, analyte, lower_mg_kg, upper_mg_kg, basis, strength, reason,
    detections, literature_lower_mg_kg, literature_upper_mg_kg
FROM choices
JOIN counted USING (site_id, analyte)
QUALIFY precedence = min(precedence) OVER (PARTITION BY site_id, analyte)
