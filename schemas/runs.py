"""The audit trail."""

from datetime import datetime

from tankscreen.schemas.base import Table, column, optional


class Runs(Table):
    """A run that changed or refreshed the store."""

    run_id: int = column("1 for the first run, and so on.", unique=True)
    started_at: datetime = column("When it started, in UTC.")
    version: str = column("The version of tankscreen.")
    format_version: int = column("The format of the store that it wrote.")
    edition: str = column("The editions of the limits.")
    settings: str = column("The row of `settings` that it screened with, as JSON.")
    options: str = column("Its options, as JSON.")
    input_hashes: str = column(
        "The SHA-256 of each file that it was given, as JSON. "
        "The store keeps a copy of each but the lab files."
    )
    reference_hashes: str = column("The SHA-256 of each shipped table, as JSON.")
    skipped_files: str = column("The files that it could not read, and why, as JSON.")
    files_read: int = column("Lab files that were new or changed.")
    files_unchanged: int = column("Lab files that the store already held.")
    sites: int = column("Sites in the store afterwards.")
    results: int = column("Results in the store afterwards.")
    set_aside: int = column("Rows set aside in the store afterwards.")
    solved_samples: int = column("Soil samples with an equilibrium afterwards.")


class Partitions(Table):
    """A partition of the sites."""

    name: str = column("The name of its file in each table's folder.", unique=True)
    digest: str = column("The hash of all that its tables depend on.")
    results_digest: str = column("The hash of its lab files, and of how they are summed up.")


class Tallies(Table):
    """One partition's part of a count in a run's summary."""

    tally: str = column("What is counted.")
    n: int = column("How many.")
    analyte: str = optional("For results that exceed: their analyte.")
    medium: str = optional("Their medium.")
    unit: str = optional("Their unit.")
    highest: float = optional("The highest of them.")
    worst_ratio: float = optional("The highest of their ratios to a limit.")
