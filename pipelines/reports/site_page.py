"""One site's report."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl

from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reports.about import About
from tankscreen.pipelines.reports.pages import write_page
from tankscreen.pipelines.reports.site_plots import Views, site_charts
from tankscreen.pipelines.reports.wording import OUTCOMES
from tankscreen.pipelines.screening.limits import FACTS_WITH_DEFAULTS
from tankscreen.pipelines.store.reader import Reader
from tankscreen.schemas.sites import SiteParameters

BATCH_SITES = 50
# Each view that the page reads, and the order of its rows.
ORDERS: dict[str, list[pl.Expr | str]] = {
    "result_outcomes": [
        pl.col("outcome").replace_strict({name: rank for rank, name in enumerate(OUTCOMES)}),
        -pl.col("ratio").fill_null(0),
    ],
    "site_findings": ["status", -pl.col("ratio").fill_null(0)],
    "mixture_exceedances": [-pl.col("ratio")],
    "site_ucls": ["medium", "analyte", "zone"],
    "site_risk": [-pl.col("cancer_risk"), -pl.col("hazard_index")],
    "data_gaps": [~pl.col("blocks"), "reason"],
    "site_pathways": ["medium", "pathway", ~pl.col("applies")],
    **{
        name: []
        for name in (
            *("sites", "site_status", "hot_remedy", "lost_results", "site_changes", "mobility"),
            *("residual_saturation", "saturation_gaps", "sample_equilibrium", "sample_phases"),
            "sample_tph_rbcs",
        )
    },
}


def site_views(store: Reader, site_ids: Sequence[str]) -> Iterator[tuple[str, Views]]:
    for start in range(0, len(site_ids), BATCH_SITES):
        batch = site_ids[start : start + BATCH_SITES]
        views = {
            name: store.of_sites(name, batch).sort(*order, pl.all(), nulls_last=True)
            for name, order in ORDERS.items()
        }
        for site_id in batch:
            yield site_id, {name: rows.filter(site_id=site_id) for name, rows in views.items()}


def write_site_page(
    path: Path, views: Views, about: About, basis: Basis, **links: str | None
) -> None:
    site = views["sites"].row(0, named=True)
    assumed = (site["assumed"] or "").split(", ")
    parameters = SiteParameters.dtypes()
    pathways = (
        views["site_pathways"]
        .group_by("description", "applies", "reason", maintain_order=True)
        .agg("receptor")
    )
    gaps = views["data_gaps"].group_by("medium", "reason", "blocks", maintain_order=True)
    write_page(
        path,
        "site.html",
        about=about,
        site=site,
        status=views["site_status"].row(0, named=True),
        stated={
            name: site[name] for name in (*FACTS_WITH_DEFAULTS, *parameters) if name not in assumed
        },
        unknown=[name for name in FACTS_WITH_DEFAULTS if name in assumed],
        defaults={name: site[name] for name in parameters if name in assumed},
        analytes=_by_analyte(views["result_outcomes"]),
        pathways=pathways,
        gaps=gaps.agg("analyte"),
        ucls=views["site_ucls"].filter(pl.col("detects") > 0),
        charts=site_charts(views, basis),
        views=views,
        **links,
    )


def _by_analyte(results: pl.DataFrame) -> pl.DataFrame:
    """`results` are worst first, so each group's first row is the one to show."""
    return results.group_by("medium", "analyte", "unit", maintain_order=True).agg(
        pl.col("limit_value", "pathway", "receptor", "outcome").first(),
        tested=pl.len(),
        detections=pl.col("detected").sum(),
        above=(pl.col("outcome") == "exceeds").sum(),
        highest=pl.col("value").filter(~pl.col("censored")).max(),
    )
