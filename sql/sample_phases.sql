-- One row is one component of a solved sample.
SELECT
    site_id, sample_id, sample_date, component,
    total_mg_kg, pore_water_mg_l, soil_gas_ug_m3, sorbed_mg_kg, phases.napl_mg_kg, sample_key
FROM stored.sample_phases AS phases
JOIN stored.sample_equilibrium USING (sample_key)
