"""The database's views, one a file."""
