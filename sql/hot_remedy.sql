-- One row is a heating-oil site, judged by Oregon's generic remedy.
WITH homes AS (
    SELECT
        *,
        -- Equation 3, from cm, square feet, cubic yards, g/cm3 and ug.
        least(
            house_area_ft2 * residential_building_height_cm / 30.48 / 27 / soil_volume_yd3
            * residential_air_exchanges_d * exposure_yr * 365 * benzene_air_ug_m3
            / bulk_density_g_cm3 / 1e6,
            if(house_area_ft2 + soil_volume_yd3 IS NOT NULL, benzene_cap_mg_kg, NULL)
        ) AS site_level,
        coalesce(if(use_site_benzene_level, site_level, NULL), benzene_mg_kg) AS benzene_level
    FROM stored.sites, stored.remedy_levels
    WHERE program = 'hot'
),

found AS (
    SELECT
        results.* EXCLUDE (limit_set), min_depth_ft,
        regexp_matches(analyte, '^(tph|aliphatic|aromatic)_') AS is_tph,
        is_tph OR coalesce(in_tph, false) AS is_oil
    FROM stored.results
    JOIN homes USING (site_id)
    LEFT JOIN stored.analytes USING (analyte)
    WHERE recent
),

samples AS (
    -- One row is a soil sample. A bound on TPH counts only where nothing higher was measured.
    SELECT
        site_id, sample_key, sample_id,
        round(greatest(
            sum(value) FILTER (NOT censored AND analyte ^@ 'tph_' AND analyte <> 'tph_total'),
            sum(value) FILTER (NOT censored AND analyte = 'tph_total'),
            sum(value) FILTER (NOT censored AND analyte SIMILAR TO '.*atic_c[0-9]+_c[0-9]+')
        ), 6) AS tph,
        max(coalesce(value, 'inf')) FILTER (censored AND is_tph) AS tph_bound,
        bool_or(is_tph AND analyte <> 'tph_gasoline') AS oil_tested,
        max(value) FILTER (analyte = 'benzene' AND NOT censored) AS benzene,
        max(value) FILTER (analyte = 'benzene') AS benzene_at_most,
        sum(value) FILTER (analyte = 'tph_oil' AND NOT censored)
        > coalesce(sum(value) FILTER (analyte = 'tph_diesel'), 0) AS heavier_oil
    FROM found
    WHERE medium = 'soil'
    GROUP BY ALL
),

soil AS (
    SELECT
        site_id, max(tph) AS max_tph_mg_kg, max(benzene) AS max_benzene_mg_kg,
        bool_or(oil_tested) AS oil_tested,
        max(tph_bound) AS tph_bound,
        bool_or(heavier_oil AND tph > tph_alone_mg_kg) AS heavier_oil,
        max({ 'ratio': tph / tph_cap_mg_kg, 'analyte': 'tph', 'sample_id': sample_id })
        FILTER (tph IS NOT NULL) AS by_tph,
        max({ 'ratio': benzene / benzene_level, 'analyte': 'benzene', 'sample_id': sample_id })
        FILTER (benzene IS NOT NULL) AS by_benzene,
        string_agg(DISTINCT sample_id, ', ' ORDER BY sample_id) FILTER (
            greatest(tph, samples.tph_bound) > tph_alone_mg_kg
            AND coalesce(benzene_at_most > benzene_level, true)
        ) AS lacking_benzene
    FROM samples
    JOIN homes USING (site_id)
    GROUP BY site_id
),

shown AS (
    SELECT
        site_id,
        bool_or(medium = 'groundwater' AND is_oil) AS water_tested,
        bool_or(medium = 'groundwater' AND is_oil AND detected) AS in_water,
        bool_or(medium IN ('surface_water', 'sediment') AND is_oil AND detected) AS in_surface_water,
        bool_or(medium = 'product') AS has_product,
        bool_or(medium = 'soil' AND is_oil AND detected AND depth_top_ft < min_depth_ft) AS shallow,
        bool_or(medium = 'soil' AND is_oil AND detected AND depth_top_ft IS NULL) AS depth_unknown,
        bool_or(may_be_higher AND (is_tph OR analyte = 'benzene')) AS understated,
        bool_or(detected AND suggestion IS NOT NULL) AS misspelt
    FROM found
    GROUP BY site_id
),

beyond AS (
    -- The remedy speaks for heating oil in soil. It must not excuse anything else.
    SELECT site_id, string_agg(DISTINCT analyte || ' in ' || medium, ', ' ORDER BY analyte || ' in ' || medium) AS others
    FROM exceedances
    SEMI JOIN homes USING (site_id)
    LEFT JOIN stored.analytes USING (analyte)
    WHERE medium <> 'soil' OR rules = 'user' OR analyte = 'tph_gasoline'
        OR NOT (analyte ^@ 'tph_' OR coalesce(in_tph, false))
    GROUP BY site_id
),

conditions AS (
    SELECT
        *,
        nullif(concat_ws(
            '; ',
            if(rules <> 'oregon', 'the remedy is Oregon''s', NULL),
            if(land_use <> 'residential', 'it is not a single-family home', NULL),
            if(house_area_ft2 < min_house_area_ft2, printf('the house is under %g ft2', min_house_area_ft2), NULL),
            if(product NOT IN ('diesel', 'unknown') OR heavier_oil, 'the product is not heating oil alone', NULL),
            'these are above a limit that the remedy does not replace: ' || others,
            if(NOT underground_tank, 'the tank was not underground', NULL),
            if(groundwater_contaminated OR in_water, 'the groundwater is contaminated', NULL),
            if(free_product OR has_product, 'there is free product', NULL),
            if(surface_contamination OR shallow, printf('soil above %g ft is contaminated', min_depth_ft), NULL),
            if(offsite_contamination, 'contamination has left the property', NULL),
            if(in_surface_water, 'oil has reached surface water or sediment', NULL),
            if(dirt_floor, 'people can touch the soil', NULL),
            if(soil_volume_yd3 > max_soil_volume_yd3, printf('over %g yd3 of soil remains', max_soil_volume_yd3), NULL),
            if(site_id IN (SELECT site_id FROM stored.conditions WHERE status = 'exceeds'), 'a stated fact fails the rules', NULL),
            if(
                NOT coalesce(oil_tested, false) OR tph_bound > tph_cap_mg_kg,
                'soil has no diesel-range TPH result, or one with a limit that is too high', NULL
            )
        ), '') AS broken,
        nullif(concat_ws(
            ', ',
            if(land_use IS NULL, 'land_use', NULL),
            if(product = 'unknown', 'product', NULL),
            if(house_area_ft2 IS NULL, 'house_area_ft2', NULL),
            if(soil_volume_yd3 IS NULL, 'soil_volume_yd3', NULL),
            if(underground_tank IS NULL, 'underground_tank', NULL),
            if(groundwater_contaminated IS NULL AND NOT water_tested, 'groundwater_contaminated', NULL),
            if(free_product IS NULL, 'free_product', NULL),
            if(surface_contamination IS NULL AND depth_unknown, 'surface_contamination', NULL),
            if(offsite_contamination IS NULL, 'offsite_contamination', NULL),
            if(dirt_floor IS NULL, 'dirt_floor', NULL),
            if(understated, 'results that may be higher', NULL),
            if(misspelt, 'analytes that may be misspelt', NULL),
            if(site_id IN (SELECT site_id FROM lost_results), 'results that could not be used', NULL)
        ), '') AS unconfirmed,
        greatest(by_tph, by_benzene) AS worst
    FROM homes
    LEFT JOIN soil USING (site_id)
    LEFT JOIN shown USING (site_id)
    LEFT JOIN beyond USING (site_id)
),

judged AS (
    SELECT
        *,
        CASE
            WHEN broken IS NOT NULL THEN ['not_eligible', broken]
            WHEN max_tph_mg_kg > tph_cap_mg_kg THEN ['exceeds', printf(
                'TPH is %g mg/kg in %s, above the cap of %g', max_tph_mg_kg, by_tph.sample_id, tph_cap_mg_kg
            )]
            WHEN max_benzene_mg_kg > benzene_level THEN ['exceeds', printf(
                'benzene is %g mg/kg in %s, above %.3g', max_benzene_mg_kg, by_benzene.sample_id, benzene_level
            )]
            WHEN lacking_benzene IS NOT NULL THEN ['needs_benzene', printf(
                'TPH is above %g mg/kg, so benzene must be shown at or under %.3g in %s',
                tph_alone_mg_kg, benzene_level, lacking_benzene
            )]
            WHEN unconfirmed IS NOT NULL
                THEN ['meets_if_confirmed', 'the levels are met; still to confirm: ' || unconfirmed]
            ELSE ['meets', 'the levels and every condition are met']
        END AS verdict
    FROM conditions
)

SELECT
    site_id, verdict[1] AS status, verdict[2] AS reason, broken, unconfirmed,
    max_tph_mg_kg, max_benzene_mg_kg, worst.*,
    benzene_level AS benzene_level_mg_kg, site_level AS site_benzene_level_mg_kg,
    tph_alone_mg_kg AS tph_level_mg_kg,
    round(benzene_level * 100 / benzene_weight_percent, 6) AS derived_tph_level_mg_kg
FROM judged
