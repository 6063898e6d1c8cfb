-- One row is a soil TPH detection, with each line of evidence on whether it can move.
SELECT
    site_id, mobility.sample_id, mobility.sample_date, analyte, value, class,
    saturation_mg_kg, napl_present, product_porosity / porosity AS pore_share,
    literature.upper_mg_kg AS literature_mg_kg, tolerance_90_mg_kg,
    if(basis = 'inflection', own.upper_mg_kg, NULL) AS inflection_mg_kg, strength,
    guideline_mg_kg AS state_cap_mg_kg, sample_key
FROM mobility
JOIN stored.sample_equilibrium USING (site_id, sample_key)
JOIN stored.sites USING (site_id)
JOIN stored.residual_limits AS literature USING (site_id, analyte)
JOIN (SELECT site_id, analyte, upper_mg_kg FROM residual_saturation) AS own USING (site_id, analyte)
LEFT JOIN (
    SELECT DISTINCT abs(limit_set) AS limit_set, analyte, guideline_mg_kg
    FROM stored.mobility_guidelines
) USING (limit_set, analyte)
