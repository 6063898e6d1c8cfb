-- One row is a site's range of residual saturation for one TPH range.
WITH counted AS (
    SELECT
        site_id, analyte,
        lower_mg_kg AS literature_lower_mg_kg,
        upper_mg_kg AS literature_upper_mg_kg,
        count(*) AS detections,
        count(*) FILTER (value >= lower_mg_kg) AS reaching_range
    FROM stored.results
    JOIN stored.literature_ranges USING (analyte)
    WHERE detected AND medium = 'soil'
    GROUP BY ALL
),

adopted AS (
    SELECT
        site_id,
        unnest(['tph_gasoline', 'tph_diesel', 'tph_oil']) AS analyte,
        unnest([
            residual_gasoline_lower_mg_kg, residual_diesel_lower_mg_kg, residual_oil_lower_mg_kg
        ]) AS lower_mg_kg,
        unnest([
            residual_gasoline_upper_mg_kg, residual_diesel_upper_mg_kg, residual_oil_upper_mg_kg
        ]) AS upper_mg_kg
    FROM stored.sites
),

steps AS (
    SELECT site_id, analyte, below_mg_kg, above_mg_kg, score, chance <= max_chance AS is_clear
    FROM saturation_gaps, stored.inflection_rule
    WHERE score IS NOT NULL
),

main_step AS (
    -- Results above the highest-scoring step may be mobile. A tie goes to the lower step.
    SELECT steps.*
    FROM steps
    JOIN counted USING (site_id, analyte), stored.inflection_rule
    WHERE detections >= min_detections AND reaching_range >= min_reaching_range
    QUALIFY row_number() OVER (PARTITION BY site_id, analyte ORDER BY score DESC, below_mg_kg) = 1
),

entry_step AS (
    -- The best step beneath it leads into the range. A clear range rests on clear steps only.
    SELECT site_id, analyte, steps.above_mg_kg
    FROM steps
    JOIN main_step USING (site_id, analyte)
    WHERE steps.above_mg_kg < main_step.below_mg_kg AND (steps.is_clear OR NOT main_step.is_clear)
    QUALIFY row_number() OVER (
        PARTITION BY site_id, analyte ORDER BY steps.score DESC, steps.below_mg_kg
    ) = 1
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
        site_id, analyte, 2,
        least(below_mg_kg, coalesce(entry_step.above_mg_kg, literature_lower_mg_kg)),
        greatest(below_mg_kg, literature_lower_mg_kg),
        'inflection',
        CASE WHEN is_clear THEN 'clear' ELSE 'weak' END,
        printf('the highest-scoring step is %g to %g mg/kg', below_mg_kg, main_step.above_mg_kg)
        || CASE WHEN is_clear THEN '' ELSE ', which chance could explain' END
        || CASE WHEN entry_step.above_mg_kg IS NULL
            THEN '; the other bound is the literature''s lower one' ELSE '' END
    FROM main_step
    JOIN counted USING (site_id, analyte)
    LEFT JOIN entry_step USING (site_id, analyte)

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
