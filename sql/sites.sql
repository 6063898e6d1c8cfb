-- One row is a site. Its many parameters are listed once, in schemas/sites.py.
SELECT * EXCLUDE (limit_set)
FROM stored.sites
