-- One row is a lab file whose rows the store holds, or one member or sheet of it.
SELECT source_file, format, rows_read, notes, error, path, sha256, source_part, source_id
FROM stored.source_files
