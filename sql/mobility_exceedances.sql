-- One row is a soil sample with TPH above the rule set's guideline for mobile product.
SELECT
    site_id, sample_id, sample_date, guideline, round(sum(results.value), 6) AS value,
    guideline_mg_kg, round(sum(results.value), 6) / guideline_mg_kg AS ratio, sample_key
FROM stored.results
JOIN stored.mobility_guidelines USING (limit_set, analyte)
WHERE medium = 'soil' AND NOT censored
GROUP BY site_id, sample_id, sample_date, guideline, guideline_mg_kg, sample_key
HAVING ratio > 1
