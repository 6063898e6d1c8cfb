"""Screens lab results from petroleum-contaminated sites against risk-based limits."""

from tankscreen.api import Screening, open, rbc_table, rescreen, run, solve
from tankscreen.pipelines.errors import InputError

__all__ = ["InputError", "Screening", "open", "rbc_table", "rescreen", "run", "solve"]
