"""Stored results in, limits and solved samples out."""
