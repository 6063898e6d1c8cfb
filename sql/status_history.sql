-- One row is a site that some run added or changed.
SELECT *
FROM stored.status_history
