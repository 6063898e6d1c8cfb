"""The table that this field files: samples against analytes, with the limits above them."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import polars as pl

from tankscreen.pipelines.reports import spreadsheets
from tankscreen.pipelines.reports.about import About
from tankscreen.pipelines.reports.spreadsheets import Book, Styled
from tankscreen.pipelines.reports.wording import amount, label, pathway_name, unit_name
from tankscreen.pipelines.store.reader import Reader, where_sites
from tankscreen.schemas.keys import MEDIA

PLACE = {
    "site_id": "Site",
    "sample_id": "Sample",
    "sample_date": "Date",
    "location_id": "Location",
    "depth_top_ft": "Top (ft)",
    "depth_bottom_ft": "Bottom (ft)",
}
# How each outcome looks, and what that means. Each has a typeface as well as a shade.
STYLES: dict[str, tuple[dict[str, Any], str]] = {
    "exceeds": ({"bold": True, "bg_color": "#F6C6BE", "border": 1}, "Above a limit that applies"),
    "inconclusive": (
        {"italic": True, "bg_color": "#FCEBB6"},
        "Known only to be under a bound that is above a limit, or unknown",
    ),
    "outdated": ({"underline": 1}, "Above a limit, but the well has later results"),
}
KEY = {
    "<0.5": "Not detected at that reporting limit; ND if it is unknown",
    "Limits": "A cell is judged by its own site's limits for its depth, whatever the header shows",
    "Mixtures": "A sample can also fail as a mixture; the sheet Sites gives each site's reason",
}
_RESULTS = """
    SELECT sample_key, {place}, analyte, value, censored, qualifier, outcome
    FROM result_outcomes {where} medium = ? ORDER BY {place}, sample_key
"""
_SITES = """
    SELECT site_id, name, county, program, status, refined_status, worst_ratio, reason,
        sites.edition
    FROM site_status JOIN sites USING (site_id) {where} ORDER BY status, worst_ratio DESC, site_id
"""


def write_workbook(store: Reader, about: About, path: Path, site_ids: Sequence[str] = ()) -> None:
    """Of one site, or given none, of all."""
    where = where_sites(site_ids)
    measured = store.frame(
        f"SELECT DISTINCT medium, analyte, unit FROM results {where}", *site_ids
    ).sort(~pl.col("analyte").str.starts_with("tph_"), "analyte")
    per_sheet = spreadsheets.SHEET_COLUMNS - len(PLACE)
    lowest = (
        "SELECT site_id, medium, analyte, min(limit_value) AS lowest_limit, unit "
        f"FROM limits {where} GROUP BY ALL HAVING lowest_limit > 0 ORDER BY ALL"
    )
    limits = store.of_sites("limits", site_ids) if site_ids else store.frame(lowest)
    with spreadsheets.workbook(path) as book:
        for medium in MEDIA:
            for part, analytes in enumerate(measured.filter(medium=medium).iter_slices(per_sheet)):
                names = analytes["analyte"].to_list()
                header = [
                    *(_own_limits if site_ids else _usual_limits)(limits, medium, names),
                    ("Unit", [unit_name(unit) for unit in analytes["unit"]]),
                ]
                book.add(
                    label(medium).capitalize() + (f", part {part + 1}" if part else ""),
                    [
                        *([title, *[None] * (len(PLACE) - 1), *cells] for title, cells in header),
                        [*PLACE.values(), *map(label, names)],
                    ],
                    _samples(store, book, site_ids, medium, names),
                    [44 if site_ids else 26, 18, 12, 12, 10, 10, *[16] * len(names)],
                    frozen_columns=2,
                )
        book.add_frames("Sites", store.batches(_SITES.format(where=where), *site_ids))
        book.add_frames("Limits", iter([limits.sort(pl.all())]))
        key = [
            *((Styled(12.3, book.style(**looks)), meaning) for looks, meaning in STYLES.values()),
            *KEY.items(),
            *(("Caution", caution) for caution in about.cautions),
        ]
        book.add("Key", [["Key", about.line]], map(enumerate, key), [12, 100])


def _usual_limits(limits: pl.DataFrame, medium: str, names: list[str]) -> list[tuple[str, Any]]:
    lowest = pl.col("lowest_limit")
    by_analyte = (
        pl.DataFrame({"analyte": names})
        .join(limits.filter(medium=medium), on="analyte", how="left", maintain_order="left")
        .group_by("analyte", maintain_order=True)
        .agg(usual=lowest.mode().min(), others=(lowest != lowest.mode().min()).sum())
    )
    return [
        ("Lowest limit, at most sites", by_analyte["usual"]),
        ("Sites with another (see Limits)", by_analyte["others"]),
    ]


def _own_limits(limits: pl.DataFrame, medium: str, names: list[str]) -> list[tuple[str, Any]]:
    own = limits.filter(medium=medium).drop_nulls("limit_value").sort("pathway", "receptor")
    header = []
    for (pathway, receptor), rows in own.group_by("pathway", "receptor", maintain_order=True):
        values = dict(rows.group_by("analyte").agg(pl.col("limit_value").min()).rows())
        header.append((f"{pathway_name(pathway)}: {label(receptor)}", [*map(values.get, names)]))
    return header


def _samples(
    store: Reader, book: Book, site_ids: Sequence[str], medium: str, names: list[str]
) -> Iterator[list[tuple[int, Any]]]:
    columns = {name: len(PLACE) + index for index, name in enumerate(names)}
    styles: dict[tuple[str, str | None], Any] = {}
    where = f"{where_sites(site_ids)} AND" if site_ids else "WHERE"
    batches = store.batches(_RESULTS.format(place=", ".join(PLACE), where=where), *site_ids, medium)
    results = (row for batch in batches for row in batch.iter_rows())
    for (_, *place), rows in groupby(results, lambda row: row[: len(PLACE) + 1]):
        cells = list(enumerate(place))
        for *_, analyte, value, censored, qualifier, outcome in rows:
            if (outcome, qualifier) not in styles:
                styles[outcome, qualifier] = _style(book, outcome, qualifier)
            shown = amount(value, censored).replace(",", "") if censored else value
            if analyte in columns:
                cells.append((columns[analyte], Styled(shown, styles[outcome, qualifier])))
        yield cells


def _style(book: Book, outcome: str, qualifier: str | None) -> Any:
    """A qualifier is part of the cell's format, so that a detection stays a number."""
    code = f" {qualifier}" if re.fullmatch(r"[A-Za-z][A-Za-z+,-]{0,5}", qualifier or "") else ""
    looks = STYLES.get(outcome, ({}, ""))[0]
    number_format = f'General"{code}";;General;@"{code}"' if code else "General"
    return book.style(**looks, align="right", num_format=number_format)
