-- One row is a step in a site's sorted soil detections that touches the literature range.
WITH levels AS (
    -- One row is a distinct concentration.
    SELECT site_id, analyte, value, count(*) AS ties
    FROM stored.results
    SEMI JOIN stored.residual_limits USING (site_id, analyte)
    WHERE NOT censored AND medium = 'soil'
    GROUP BY ALL
),

ranked AS (
    -- Ties share their middle rank, so that a lab's rounding does not look like a step.
    SELECT
        *,
        sum(ties) OVER site AS detections,
        sum(ties) OVER (site ORDER BY value) AS up_to_here,
        (up_to_here - (ties - 1) / 2 - 0.375) / (detections + 0.25) AS blom_position,
        -- Tukey's approximation of the normal quantile, which DuckDB lacks.
        4.91 * (pow(blom_position, 0.14) - pow(1 - blom_position, 0.14)) AS normal_score
    FROM levels
    WINDOW site AS (PARTITION BY site_id, analyte)
),

steps AS (
    -- A lognormal's steps grow towards its tails. `spread` is the sigma that this one implies.
    SELECT
        site_id, analyte,
        value AS below_mg_kg,
        lead(value) OVER ascending AS above_mg_kg,
        (detections - up_to_here)::BIGINT AS results_above,
        lead(normal_score) OVER ascending - normal_score AS normal_step,
        ln(above_mg_kg / below_mg_kg) / normal_step AS spread
    FROM ranked
    WINDOW ascending AS (PARTITION BY site_id, analyte ORDER BY value)
    QUALIFY above_mg_kg IS NOT NULL
),

scored AS (
    -- The sigma comes from the neighbouring steps, so only they need be lognormal.
    SELECT
        steps.*,
        avg(spread) OVER neighbourhood AS usual_spread,
        count(*) OVER neighbourhood AS neighbours,
        spread / usual_spread AS score
    FROM steps, stored.inflection_rule
    WINDOW neighbourhood AS (
        PARTITION BY site_id, analyte ORDER BY below_mg_kg
        ROWS BETWEEN neighbours_each_side PRECEDING AND neighbours_each_side FOLLOWING
        EXCLUDE CURRENT ROW
    )
)

SELECT
    site_id, analyte, below_mg_kg, above_mg_kg,
    above_mg_kg / below_mg_kg AS ratio,
    pow(ratio, 1 / score) AS expected_ratio,
    score,
    -- Smooth data give exponential steps, so a score follows F(2, 2 * neighbours).
    -- Any of the listed steps could have been the high one.
    1 - pow(1 - pow(1 + score / neighbours, -neighbours), count(*) OVER site) AS chance,
    results_above
FROM scored
JOIN stored.residual_limits USING (site_id, analyte)
WHERE above_mg_kg >= lower_mg_kg AND below_mg_kg <= upper_mg_kg
WINDOW site AS (PARTITION BY site_id, analyte)
