"""Leaching from soil to a well, over time."""
