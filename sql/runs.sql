-- One row is a run.
SELECT
    run_id, started_at, version, format_version, edition,
    files_read, files_unchanged, sites, results, set_aside, solved_samples,
    settings, options, input_hashes, reference_hashes, skipped_files
FROM stored.runs
ORDER BY run_id
