-- The one row is the options that the store is screened with.
SELECT *
FROM stored.settings
