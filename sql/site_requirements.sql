-- One row is a requirement of one of Oregon's streamlined options, as far as the data show it.
WITH cells AS (
    -- One row is a pathway and receptor that a requirement covers, and that applies.
    SELECT site_id, limit_set, requirement, pathways.medium, pathways.pathway, pathways.receptor
    FROM stored.sites
    JOIN stored.pathways USING (limit_set)
    JOIN stored.requirements AS asked
        ON asked.medium = pathways.medium
        AND coalesce(asked.pathway = pathways.pathway, true)
        AND coalesce(pathways.receptor IN string_split(asked.receptor, '|'), true)
    WHERE rules = 'oregon' AND applies
),

evidence AS (
    -- Both options take the generic RBCs, whatever the site's own parameters.
    SELECT
        site_id, requirement, count(analyte) AS results,
        max({ 'ratio': maximum / generic_value, 'analyte': analyte })
        FILTER (maximum > generic_value) AS worst
    FROM cells
    LEFT JOIN (
        SELECT site_id, medium, analyte, pathway, receptor, maximum, generic_value
        FROM stored.site_ucls
        JOIN stored.limits USING (limit_set, medium, analyte)
        WHERE depth_class <= coalesce(deepest_class, depth_class)
    ) USING (site_id, medium, pathway, receptor)
    GROUP BY site_id, requirement
),

failing_together AS (
    SELECT site_id, requirement, min(test) AS test
    FROM mixture_exceedances
    JOIN cells USING (site_id, medium, pathway, receptor)
    GROUP BY ALL
),

found AS (
    SELECT
        site_id,
        min(reason) FILTER (status = 'inconclusive') AS doubt,
        min(reason) FILTER (finding = 'mobility') AS mobile,
        min(reason) FILTER (finding IN ('no_limit', 'no_data')) AS unlisted
    FROM stored.sites
    LEFT JOIN site_findings USING (site_id)
    WHERE rules = 'oregon'
    GROUP BY site_id
),

judged AS (
    SELECT
        site_id, option, requirement, description,
        coalesce(worst.analyte || ' is above its generic RBC', test || ' fails') AS breach,
        CASE
            WHEN results IS NULL THEN ['not_applicable', 'the pathway does not apply']
            WHEN breach IS NOT NULL AND decidable THEN ['not_met', breach]
            WHEN breach IS NOT NULL THEN ['unknown', breach || ', and the data do not say where']
            WHEN results = 0 THEN ['unknown', 'there is no result for it']
            WHEN doubt IS NOT NULL THEN ['unknown', doubt]
            ELSE ['met', 'no result is above its generic RBC']
        END AS verdict
    FROM found
    CROSS JOIN stored.requirements
    LEFT JOIN evidence USING (site_id, requirement)
    LEFT JOIN failing_together USING (site_id, requirement)

    UNION ALL
    SELECT
        site_id, 'generic_remedy', '4.3 mobility', 'Soil TPH is under the mobility guidelines', NULL,
        CASE
            WHEN mobile IS NOT NULL THEN ['not_met', mobile]
            WHEN doubt IS NOT NULL THEN ['unknown', doubt]
            WHEN site_id IN (
                SELECT site_id FROM stored.site_ucls
                SEMI JOIN stored.mobility_guidelines USING (limit_set, analyte) WHERE medium = 'soil'
            ) THEN ['met', 'no sample is above them']
            ELSE ['unknown', 'soil was not tested for TPH']
        END
    FROM found

    UNION ALL
    SELECT
        site_id, 'generic_remedy', '4.1 constituents', 'All that was found has an RBC', NULL,
        if(unlisted IS NULL, ['met', 'every detection has one'], ['unknown', unlisted])
    FROM found

    UNION ALL
    SELECT
        site_id, 'generic_remedy', '4.3 controls',
        'The site needs no engineering or institutional control', NULL,
        ['unknown', 'lab results cannot show it']
    FROM found
)

SELECT site_id, option, requirement, description, verdict[1] AS outcome, verdict[2] AS reason
FROM judged
