"""The counts that sum up a store, and their wording."""

from dataclasses import dataclass
from typing import NamedTuple

from tankscreen.pipelines.store.connection import open_database
from tankscreen.pipelines.store.layout import Store
from tankscreen.schemas.decisions import STATUSES

_COUNTS = """
    SELECT
        edition, files_read, files_unchanged, sites, results, set_aside, solved_samples AS solved,
        run_id, (SELECT list(DISTINCT edition ORDER BY edition) FROM site_status) AS editions,
        (SELECT count(*) FROM site_changes WHERE old_status IS DISTINCT FROM new_status)
        AS changed_sites,
        (SELECT coalesce(sum(new_exceedances), 0) FROM site_changes) AS new_exceedances,
        (SELECT coalesce(sum(cleared), 0) FROM site_changes) AS cleared,
        (SELECT histogram(status) FROM site_status) AS statuses
    FROM runs ORDER BY run_id DESC LIMIT 1
"""
_TALLIES = "SELECT tally, sum(n) FROM stored.tallies WHERE analyte IS NULL GROUP BY tally"
_BY_ANALYTE = """
    SELECT analyte, medium, sum(n) AS total, max(highest), unit, round(max(worst_ratio), 1)
    FROM stored.tallies WHERE analyte IS NOT NULL
    GROUP BY analyte, medium, unit ORDER BY total DESC, analyte, medium
"""


class Exceeding(NamedTuple):
    analyte: str
    medium: str
    exceeding: int
    highest: float
    unit: str
    worst_ratio: float


@dataclass(frozen=True)
class Summary:
    edition: str
    files_read: int
    files_unchanged: int
    sites: int
    results: int
    set_aside: int
    solved: int
    exceeding_sites: int
    run_id: int
    editions: list[str] | None
    changed_sites: int
    new_exceedances: int
    cleared: int
    statuses: dict[str, int] | None
    untested: int
    unreadable: int
    blocking: int
    unscreened: int
    mobile: int
    over_saturated: int
    unsolved: int
    understated: int
    failing_summed: int
    hazardous_mixtures: int
    by_analyte: list[Exceeding]


def summarise(store: Store) -> Summary:
    with open_database(store) as connection:
        by_analyte = [Exceeding(*row) for row in connection.sql(_BY_ANALYTE).fetchall()]
        counts = connection.sql(_COUNTS)
        values = dict(zip(counts.columns, counts.fetchall()[0], strict=True))
        values |= dict(connection.sql(_TALLIES).fetchall())
    return Summary(**values, by_analyte=by_analyte)


def in_words(found: Summary, files_skipped: int) -> list[str]:
    """What was read, what was solved, the statuses, and what changed."""
    others = {"unchanged": found.files_unchanged, "skipped": files_skipped}
    rest = "".join(f", {number:,} {what}" for what, number in others.items() if number)
    statuses = found.statuses or {}
    lines = [
        f"Read {counted(found.files_read, 'file')}{rest}. "
        f"The store holds {counted(found.results, 'result')} from {counted(found.sites, 'site')}, "
        f"with {counted(found.set_aside, 'row')} set aside.",
        f"Solved four-phase equilibrium and TPH RBCs for {counted(found.solved, 'soil sample')}.",
        "Sites by status: " + ", ".join(f"{name} {statuses.get(name, 0):,}" for name in STATUSES),
    ]
    if found.run_id > 1:
        lines.append(
            f"Changed: the status of {counted(found.changed_sites, 'site')} (site_changes), "
            f"with {counted(found.new_exceedances, 'new exceedance')} "
            f"and {found.cleared:,} cleared (changes)"
        )
    return lines


def open_questions(found: Summary) -> list[str]:
    """What could hide a problem, so that no exceedance is not taken for a pass."""
    questions = [
        (found.failing_summed, "sample", "failing only as a mixture", "mixture_exceedances"),
        (found.understated, "result", "that may be understated", "results.may_be_higher"),
        (found.unreadable, "row", "unreadable or rejected", "set_aside"),
        (found.blocking, "non-detect", "with a high or unknown reporting limit", "inconclusive"),
        (found.unscreened, "detection", "with no limit to screen against", "data_gaps"),
        (found.untested, "site", "not tested for all that the product calls for", "data_gaps"),
        (found.mobile, "TPH result", "high enough for product to move", "mobility"),
        (found.over_saturated, "sample", "with more TPH than the pores hold", "sample_equilibrium"),
        (found.unsolved, "sample", "with TPH but no equilibrium", "sample_equilibrium"),
        (
            found.hazardous_mixtures,
            "sample",
            "under every TPH limit, but with a hazard index above 1",
            "sample_tph_rbcs",
        ),
    ]
    return [f"{counted(n, noun)} {what} ({view})" for n, noun, what, view in questions if n]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
