-- One row is a field result that was set aside, and that leaves its site in doubt.
SELECT site_id, sample_id, analyte, reason, source_file, source_row
FROM stored.set_aside AS aside
WHERE site_id IS NOT NULL AND (
    kind = 'unreadable'
    -- A rejected result is no loss if it was run again, or is of nothing that we screen.
    OR (
        kind = 'rejected'
        AND (analyte IN (SELECT analyte FROM stored.analytes) OR analyte SIMILAR TO '.*atic_c.*')
        -- A user's limit makes any analyte one that we screen, so its unit must fit too.
        OR (kind = 'rejected' OR regexp_matches(reason, '^unit |molecular weight'))
        AND analyte IN (SELECT analyte FROM stored.user_limits)
    )
    AND NOT EXISTS (
        FROM stored.results AS rerun
        WHERE (rerun.site_id, rerun.sample_id, rerun.analyte)
            = (aside.site_id, aside.sample_id, aside.analyte)
            AND rerun.sample_date IS NOT DISTINCT FROM aside.sample_date
    )
)
