"""Pages, workbooks and plots for people."""
