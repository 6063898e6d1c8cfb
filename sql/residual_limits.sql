-- One row is what the literature says of a site's soil and product, for one TPH range.
SELECT
    site_id, analyte, napl, lower_mg_kg, upper_mg_kg, soil_mg_kg, screening_mg_kg,
    tolerance_95_mg_kg, tolerance_90_mg_kg, tolerance_50_mg_kg,
    hoag_marley_dry_mg_kg, hoag_marley_field_capacity_mg_kg, zytner_mg_kg
FROM stored.residual_limits
