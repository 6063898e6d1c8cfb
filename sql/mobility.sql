-- One row is a soil TPH detection.
WITH bounds AS (
    -- A range that chance could explain may tighten the literature's, but never loosen it.
    SELECT
        site_id, analyte, basis, strength,
        CASE WHEN strength = 'weak'
            THEN least(lower_mg_kg, literature_lower_mg_kg) ELSE lower_mg_kg END AS lower_mg_kg,
        CASE WHEN strength = 'weak'
            THEN least(upper_mg_kg, literature_upper_mg_kg) ELSE upper_mg_kg END AS upper_mg_kg
    FROM residual_saturation
)

SELECT
    site_id, sample_id, sample_date, location_id, depth_top_ft, depth_bottom_ft, analyte, value,
    CASE
        WHEN value > upper_mg_kg THEN 'mobile'
        WHEN value >= lower_mg_kg THEN 'residual'
        ELSE 'below_residual'
    END AS class,
    lower_mg_kg, upper_mg_kg, basis, strength, source_file, source_row, sample_key
FROM stored.results
JOIN bounds USING (site_id, analyte)
WHERE NOT censored AND medium = 'soil'
