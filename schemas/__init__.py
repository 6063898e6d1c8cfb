"""Every table that crosses a step, with each column's type, unit and meaning."""
