-- One row is a lab file whose rows the store holds.
SELECT source_file, rows_read, notes, path, sha256, source_id
FROM stored.source_files
