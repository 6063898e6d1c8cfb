-- One row is a result beside one of its limits. Every rule set is screened by this one join.
SELECT
    site_id, sample_id, sample_date, location_id, depth_top_ft, depth_bottom_ft,
    medium, analyte, limits.rules, pathway, receptor,
    value, limit_value, unit, value / limit_value AS ratio, detected, censored, recent,
    limit_basis, limit_substance, surrogate, limits.note AS limit_note,
    limits.edition, source_file, source_row, sample_key
FROM stored.results
JOIN stored.limits USING (limit_set, medium, analyte, unit)
WHERE limit_value IS NOT NULL AND depth_class <= coalesce(deepest_class, depth_class)
