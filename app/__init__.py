"""Screens lab results from petroleum-contaminated sites against risk-based limits."""
