-- One row is the TPH at which a constituent would reach its RBC.
WITH pairs AS (
    SELECT
        'store' AS basis, product, analyte, pathway, receptor,
        p90_percent AS weight_percent, detections, rbc_mg_kg, note
    FROM constituent_summary
    JOIN stored.generic_rbcs USING (analyte)
    WHERE detections > 0

    UNION ALL BY NAME
    SELECT 'hot-1999' AS basis, 'diesel' AS product, *
    FROM stored.study_rbcs
)

SELECT
    pairs.*,
    rbc_mg_kg * 100 / weight_percent AS equivalent_tph_mg_kg,
    CASE
        WHEN equivalent_tph_mg_kg > 1e6 THEN 'impossible' -- more than the whole sample
        WHEN equivalent_tph_mg_kg > rare_tph_mg_kg THEN 'rare'
        WHEN equivalent_tph_mg_kg > tph_cap_mg_kg THEN 'above_cap'
        ELSE 'survives'
    END AS outcome
FROM pairs, stored.remedy_levels
