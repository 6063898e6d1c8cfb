"""Which run a report shows, and what its reader must be told."""

from typing import NamedTuple

from tankscreen.pipelines.reference.tables import caution
from tankscreen.pipelines.store.reader import Reader


class About(NamedTuple):
    run_id: int
    line: str
    cautions: list[str]


def about(store: Reader, edition: str | None = None) -> About:
    """For one site's `edition`, or for all."""
    run = store.frame("FROM runs ORDER BY run_id DESC LIMIT 1").row(0, named=True)
    every = "SELECT DISTINCT edition FROM site_status ORDER BY ALL"
    editions = [edition] if edition else store.frame(every)["edition"].to_list()
    own = store.frame("SELECT limits FROM settings").item()
    line = (
        f"Run {run['run_id']} of {run['started_at']:%Y-%m-%d %H:%M} UTC, by tankscreen "
        f"{run['version']}. Limits: {', '.join(filter(None, [*editions, own]))}."
    )
    cautions = [*map(caution, editions), "This is for a reviewer, and closes no site."]
    return About(run["run_id"], line, cautions)
