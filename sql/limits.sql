-- One row is a limit at a site.
SELECT
    sites.site_id, medium, analyte, limits.rules, pathway, receptor, limit_value, unit,
    limit_basis, rbc, note, limit_substance, surrogate, edition
FROM stored.sites
JOIN stored.limits USING (limit_set)
