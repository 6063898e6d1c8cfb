-- One row is a chemical of potential concern.
SELECT * EXCLUDE (retained)
FROM chemical_screening
WHERE retained
