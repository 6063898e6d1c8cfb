"""The counts that sum up a store."""

from dataclasses import dataclass
from typing import NamedTuple

from tankscreen.pipelines.store.connection import open_database
from tankscreen.pipelines.store.layout import Store

_COUNTS = """
    WITH exceeding AS (SELECT DISTINCT site_id, sample_key, analyte FROM exceedances),
    exceeding_tph AS (FROM exceeding WHERE starts_with(analyte, 'tph_'))
    SELECT
        edition, files_read, files_unchanged, sites, results, set_aside, solved_samples AS solved,
        (SELECT count(DISTINCT site_id) FROM exceeding) AS exceeding_sites,
        (SELECT histogram(status) FROM site_status) AS statuses,
        (SELECT count(DISTINCT site_id) FROM site_findings WHERE finding = 'not_tested')
        AS untested,
        (SELECT count(*) FROM set_aside WHERE kind IN ('unreadable', 'rejected')) AS unreadable,
        (SELECT count(DISTINCT (sample_key, analyte)) FROM inconclusive WHERE blocks) AS blocking,
        (SELECT coalesce(sum(detections), 0) FROM data_gaps) AS unscreened,
        (SELECT count(*) FROM mobility WHERE class = 'mobile') AS mobile,
        (SELECT count(*) FROM sample_equilibrium WHERE status = 'over_saturated') AS over_saturated,
        (SELECT count(*) FROM sample_equilibrium WHERE napl_mg_kg IS NULL) AS unsolved,
        (SELECT count(*) FROM results WHERE may_be_higher) AS understated,
        (
            SELECT count(DISTINCT sample_key) FROM mixture_exceedances
            ANTI JOIN exceeding USING (sample_key)
        ) AS failing_summed,
        (
            SELECT count(DISTINCT sample_key) FROM sample_tph_rbcs
            ANTI JOIN exceeding_tph USING (sample_key)
            ANTI JOIN mixture_exceedances USING (sample_key)
            SEMI JOIN (FROM site_pathways WHERE applies) USING (site_id, pathway, receptor)
            WHERE hazard_index > 1
        ) AS hazardous_mixtures
    FROM runs ORDER BY run_id DESC LIMIT 1
"""
_BY_ANALYTE = """
    SELECT analyte, medium, count(DISTINCT sample_key) AS n, max(value), unit, round(max(ratio), 1)
    FROM exceedances GROUP BY analyte, medium, unit ORDER BY n DESC, analyte, medium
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
    return Summary(**values, by_analyte=by_analyte)
