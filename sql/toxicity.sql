-- One row is a toxicity value that the store is screened with.
SELECT substance, quantity, value, source
FROM stored.toxicity
