-- One row is a pathway and receptor of a site's conceptual model, in or out.
SELECT site_id, medium, pathway, receptor, description, applies, reason
FROM stored.sites
JOIN stored.pathways USING (limit_set)
