-- One row is a sample whose parts fail one pathway and receptor together.
SELECT
    site_id, sample_id, sample_date, medium, rules, pathway, receptor,
    'summed_tph' AS test,
    -- Oregon's equation 3-1. Rounding keeps a sum of exactly 1 from exceeding by its last bit.
    round(sum(comparisons.ratio), 12) AS ratio,
    edition, sample_key
FROM comparisons
WHERE NOT censored AND starts_with(analyte, 'tph_')
GROUP BY site_id, sample_id, sample_date, medium, rules, pathway, receptor, edition, sample_key
HAVING count(*) > 1 AND round(sum(comparisons.ratio), 12) > 1
