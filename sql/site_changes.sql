-- One row is a site whose status or exceedances the latest run changed.
SELECT * EXCLUDE (run_id)
FROM stored.status_history
WHERE run_id = (SELECT max(run_id) FROM stored.runs) AND run_id > 1
