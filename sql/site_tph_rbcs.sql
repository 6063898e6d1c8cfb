-- One row is a site's own RBC for a TPH range, from its measured fractions.
WITH lowest AS (
    SELECT
        site_id, pathway, receptor, unit, min(rbc) AS rbc,
        first(sample_id ORDER BY rbc NULLS LAST, sample_id) AS sample_id,
        count(*) AS samples,
        list_distinct(flatten(list(string_split(stands_for, ', ')))) AS ranges
    FROM stored.sample_equilibrium
    JOIN stored.sample_tph_rbcs USING (sample_key)
    JOIN stored.sites USING (site_id)
    JOIN stored.pathways USING (limit_set, pathway, receptor)
    WHERE method = 'fractions' AND applies AND own_rbcs
    GROUP BY site_id, pathway, receptor, unit
)

SELECT site_id, pathway, receptor, unnest(ranges) AS analyte, rbc, unit, sample_id, samples
FROM lowest
