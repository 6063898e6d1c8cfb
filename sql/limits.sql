-- One row is a limit that applies at a site, for an analyte and medium measured there.
SELECT
    site_id, medium, analyte, limits.rules, pathway, receptor, limit_value, unit,
    limit_basis, rbc, note, limit_substance, surrogate, limits.edition
FROM (SELECT DISTINCT site_id, limit_set, medium, analyte FROM stored.site_ucls)
JOIN stored.limits USING (limit_set, medium, analyte)
