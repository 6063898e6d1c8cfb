-- One row is a comparison with a limit whose outcome the latest run changed.
SELECT * EXCLUDE (run_id)
FROM stored.change_history
WHERE run_id = (SELECT max(run_id) FROM stored.runs)
