-- One row is a usable field result.
SELECT
    site_id, sample_id, sample_date, location_id, depth_top_ft, depth_bottom_ft,
    medium, analyte, value, unit, detected, censored, reporting_limit, over_range, may_be_higher,
    note, zone, recent, derived, part_of, carbon_from, carbon_to, suggestion,
    reported_analyte, reported_result, reported_unit, qualifier, cas, lab_method, sample_type,
    source_file, source_row, source_column, sample_key
FROM stored.results
