-- One row is a count for a run's summary, of one partition. They add up across partitions.
WITH flagged AS MATERIALIZED (
    SELECT site_id, sample_key, analyte, medium, unit, value, ratio, outcome
    FROM result_outcomes
    WHERE outcome IN ('exceeds', 'inconclusive')
),

exceeding AS (FROM flagged WHERE outcome = 'exceeds'),

hazardous AS (
    SELECT DISTINCT sample_key
    FROM (FROM sample_tph_rbcs WHERE hazard_index > 1)
    ANTI JOIN (FROM exceeding WHERE starts_with(analyte, 'tph_')) USING (sample_key)
    ANTI JOIN mixture_exceedances USING (sample_key)
    SEMI JOIN (FROM site_pathways WHERE applies) USING (site_id, pathway, receptor)
),

counts AS (
    SELECT
        (SELECT count(DISTINCT site_id) FROM exceeding) AS exceeding_sites,
        (SELECT count(*) FROM flagged WHERE outcome = 'inconclusive') AS blocking,
        (SELECT count(DISTINCT site_id) FROM site_findings WHERE finding = 'not_tested') AS untested,
        (SELECT coalesce(sum(detections), 0)::BIGINT FROM site_findings) AS unscreened,
        (SELECT count(*) FROM stored.set_aside WHERE kind IN ('unreadable', 'rejected')) AS unreadable,
        (SELECT count(*) FROM mobility WHERE class = 'mobile') AS mobile,
        (SELECT count(*) FROM sample_equilibrium WHERE status = 'over_saturated') AS over_saturated,
        (SELECT count(*) FROM sample_equilibrium WHERE napl_mg_kg IS NULL) AS unsolved,
        (SELECT count(*) FROM results WHERE may_be_higher) AS understated,
        (
            SELECT count(DISTINCT sample_key) FROM mixture_exceedances
            ANTI JOIN exceeding USING (sample_key)
        ) AS failing_summed,
        (SELECT count(*) FROM hazardous) AS hazardous_mixtures
)

FROM (UNPIVOT counts ON COLUMNS(*) INTO NAME tally VALUE n)
UNION ALL BY NAME
SELECT
    'exceeding' AS tally, count(*) AS n, analyte, medium, unit, max(value) AS highest,
    max(ratio) AS worst_ratio
FROM exceeding
GROUP BY ALL
