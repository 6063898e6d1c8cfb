-- One row is a comparison with a limit whose outcome some run changed.
SELECT *
FROM stored.change_history
