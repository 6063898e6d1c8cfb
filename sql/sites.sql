-- One row is a site with results. Its many parameters are listed once, in schemas/sites.py.
SELECT *
FROM stored.sites
