-- One row is a modelled soil level for leaching, beside the limit.
SELECT site_id, analyte, receptor, generic_mg_kg, modelled_mg_kg, target_ug_l, peak_month, note
FROM stored.leaching_levels
