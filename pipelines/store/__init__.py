"""The Parquet record and the database built from it."""
