"""The order of the steps, with and without Prefect."""
