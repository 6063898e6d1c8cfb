-- One row is an input row that is not used.
SELECT
    source_file, source_row, source_column, reason, kind, site_id, sample_id, sample_date, analyte,
    reported_analyte, reported_result, reported_unit, row_text
FROM stored.set_aside
ORDER BY source_file, source_row, source_column
