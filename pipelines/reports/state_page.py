"""The statewide report."""

import json
import math
from collections.abc import Collection
from pathlib import Path

import polars as pl

from tankscreen.pipelines.reports import charts
from tankscreen.pipelines.reports.about import About
from tankscreen.pipelines.reports.charts import Chart
from tankscreen.pipelines.reports.pages import write_page
from tankscreen.pipelines.reports.wording import file_stem, label, plain, ratio
from tankscreen.pipelines.store.reader import Reader
from tankscreen.schemas.decisions import STATUSES

DRIVERS_PLOTTED = 10
MANY_SITES = 1_000
_RANKED = """
    SELECT
        site_id, name, county, program, status, worst_ratio, worst_analyte, reason,
        latitude, longitude
    FROM site_status JOIN sites USING (site_id)
    ORDER BY status, worst_ratio DESC NULLS LAST, site_id
"""
_DRIVERS = """
    SELECT analyte, medium, count(DISTINCT site_id) AS sites FROM result_outcomes
    WHERE outcome = 'exceeds' GROUP BY ALL ORDER BY sites DESC, analyte, medium
"""
_WORST = """
    SELECT worst_analyte, worst_medium, worst_pathway, decided_by, count(*) AS sites,
        max(worst_ratio) AS ratio
    FROM site_status WHERE status = 'exceeds' GROUP BY ALL ORDER BY sites DESC, ratio DESC
"""
_CHANGES = """
    FROM site_changes
    ORDER BY old_status IS NOT DISTINCT FROM new_status, new_status, new_exceedances DESC, site_id
"""
_UNREAD = """
    SELECT source_file, kind, count(*) AS rows, min(source_row) AS first_row,
        arg_min(reason, source_row) AS reason
    FROM set_aside WHERE kind IN ('unreadable', 'rejected') GROUP BY ALL ORDER BY rows DESC, 1, 2
"""


def ranked_sites(store: Reader) -> pl.DataFrame:
    """In the order to look at them: by status, then by the worst ratio to a limit."""
    return store.frame(_RANKED)


def write_state_page(
    path: Path,
    store: Reader,
    sites: pl.DataFrame,
    paged: Collection[str],
    about: About,
    workbook: str | None,
) -> None:
    pages = {site_id: f"sites/{file_stem(site_id)}.html" for site_id in paged}
    rows = [
        [
            site_id,
            name,
            county,
            label(program),
            status,
            worst,
            ratio(worst),
            label(analyte),
            plain(reason),
            pages.get(site_id),
        ]
        for site_id, name, county, program, status, worst, analyte, reason, *_ in sites.rows()
    ]
    skipped = store.frame("SELECT skipped_files FROM runs WHERE run_id = ?", about.run_id).item()
    errors = store.frame("SELECT error FROM source_files WHERE error IS NOT NULL ORDER BY ALL")
    with charts.house_style():
        plots = [*_map(sites), *_drivers(store.frame(_DRIVERS))]
    write_page(
        path,
        "state.html",
        about=about,
        counts={name: int((sites["status"] == name).sum()) for name in STATUSES},
        rows=rows,
        pages=pages,
        counties=sites["county"].drop_nulls().unique().sort(),
        programs=sorted(map(label, sites["program"].unique())),
        charts=plots,
        worst=store.frame(_WORST),
        changes=store.frame(_CHANGES),
        errors=pl.DataFrame({"error": [*json.loads(skipped).values(), *errors["error"]]}),
        unread=store.frame(_UNREAD),
        workbook=workbook,
    )


def _map(sites: pl.DataFrame) -> list[Chart]:
    placed = sites.drop_nulls(["latitude", "longitude"])
    if placed.is_empty():
        return []
    axes, many = charts.new_axes(4.2), placed.height > MANY_SITES
    for depth, (status, (marker, colour)) in enumerate(charts.STATUS_LOOKS.items()):
        some = placed.filter(status=status)
        axes.plot(
            some["longitude"],
            some["latitude"],
            marker,
            color=colour,
            ms=1.6 if many else 7,
            mew=0,
            alpha=0.5 if many else 1,
            label=status.capitalize(),
            rasterized=many,
            zorder=5 - depth,
        )
    if placed.height <= 25:
        for site_id, *place in placed["site_id", "longitude", "latitude"].rows():
            name = "".join(filter(str.isprintable, site_id))[:16]
            axes.annotate(
                name,
                (place[0], place[1]),
                (0, 6),
                textcoords="offset points",
                fontsize=7,
                ha="center",
            )
    squeeze = math.cos(math.radians(placed.select(pl.col("latitude").median()).item()))
    axes.set_aspect(1 / max(squeeze, 0.1), adjustable="datalim")
    axes.margins(0.09)
    axes.ticklabel_format(useOffset=False)
    axes.locator_params(nbins=6)
    axes.set(xlabel="Longitude", ylabel="Latitude")
    caption = f"{placed.height:,} of {sites.height:,} sites have coordinates."
    return [charts.finished(axes, "Where they are", caption, marker_scale=4 if many else 1)]


def _drivers(drivers: pl.DataFrame) -> list[Chart]:
    if drivers.is_empty():
        return []
    shown = drivers.head(DRIVERS_PLOTTED).reverse()
    axes = charts.new_axes(4.2, left=0.42)
    names = [f"{label(name)[:24]} in {label(medium)}" for name, medium, _ in shown.rows()]
    bars = axes.barh(range(shown.height), shown["sites"], 0.65, color=charts.BLUE)
    axes.bar_label(bars, fmt="{:,.0f}", padding=3)
    axes.set_yticks(range(shown.height), names, fontsize=8)
    axes.set(xlabel="Sites", ylim=(shown.height - max(shown.height, 5) - 0.6, shown.height - 0.4))
    axes.margins(x=0.15)
    axes.locator_params("x", integer=True, nbins=4)
    axes.grid(False, axis="y")
    caption = "Sites with a detection above a limit. The heating-oil remedy may still clear some."
    return [charts.finished(axes, "What is above a limit", caption)]
