-- One row is a soil sample with detected TPH.
SELECT
    site_id, sample_id, sample_date, location_id, depth_top_ft, depth_bottom_ft,
    method, status, tph_mg_kg, napl_present, napl_mg_kg, product_porosity, air_porosity,
    saturation_mg_kg, max_tph_mg_kg, surrogate,
    measured_tph_mg_kg, stands_for, constituents_exceed_tph, not_tested, sample_key
FROM stored.sample_equilibrium
