-- One row is the TPH RBC of a soil sample's own composition, for one pathway and receptor.
SELECT
    site_id, sample_id, sample_date, method, pathway, receptor,
    rbc, unit, note, hazard_index, edition, sample_key
FROM stored.sample_tph_rbcs
JOIN stored.sample_equilibrium USING (sample_key)
