-- One row is an analyte's statistics in one depth zone of a site's soil, or at one well or probe.
SELECT
    site_id, medium, zone, analyte, n, detects, mean, ucl, method, ucl_t,
    ucl_gamma, ucl_land_h, fit, maximum, maximum_sample_id, unit
FROM stored.site_ucls
