"""Writes `DIR/report`."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import ParameterError
from tankscreen.pipelines.flows.job import Progress
from tankscreen.pipelines.reports.about import about
from tankscreen.pipelines.reports.screening_workbook import write_workbook
from tankscreen.pipelines.reports.site_page import site_views, write_site_page
from tankscreen.pipelines.reports.state_page import ranked_sites, write_state_page
from tankscreen.pipelines.reports.wording import file_stem
from tankscreen.pipelines.screening.shared_tables import stored_basis
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.reader import Reader, reading

INDEX, WORKBOOK = "index.html", "screening.xlsx"
SITE_FILES = "*-" + "[0-9a-f]" * 10


def write_report(
    store: Store, site_ids: Sequence[str], pages: int, workbooks: bool, progress: Progress
) -> list[Path]:
    """These sites' pages and workbooks, or given none, the whole report. Gives what to open."""
    folder = store.folder / "report"
    if pages < 0:
        raise ParameterError("pages must be 0 or more")
    with reading(store) as reader:
        if site_ids:
            for site_id in site_ids:
                reader.site(site_id)
            return _write_sites(
                reader, folder, site_ids, workbooks, (folder / INDEX).exists(), progress
            )

        sites = ranked_sites(reader)
        paged = sites.filter(pl.col("status") != "meets")["site_id"].head(pages).to_list()
        written = _write_sites(reader, folder, paged, False, True, progress)
        progress("Writing the index", 0, 1)
        write_state_page(
            folder / INDEX, reader, sites, paged, about(reader), WORKBOOK if workbooks else None
        )
        # An earlier run's verdict must not lie beside this one's index.
        earlier = [
            *folder.glob(f"sites/{SITE_FILES}.html"),
            *folder.glob(f"sites/{SITE_FILES}.xlsx"),
        ]
        for path in {*earlier} - {*written}:
            path.unlink()
        if not workbooks:
            (folder / WORKBOOK).unlink(missing_ok=True)
            return [folder / INDEX]
        progress("Writing the workbook", 0, 1)
        write_workbook(reader, about(reader), folder / WORKBOOK)
    return [folder / INDEX, folder / WORKBOOK]


def _write_sites(
    reader: Reader,
    folder: Path,
    site_ids: Sequence[str],
    workbooks: bool,
    indexed: bool,
    progress: Progress,
) -> list[Path]:
    basis = stored_basis(reader.stored).decisive
    written = []
    for done, (site_id, views) in enumerate(site_views(reader, site_ids)):
        progress("Writing site reports", done, len(site_ids))
        run = about(reader, views["sites"]["edition"].item())
        page = folder / "sites" / f"{file_stem(site_id)}.html"
        book = page.with_suffix(".xlsx")
        write_site_page(
            page,
            views,
            run,
            basis,
            index=f"../{INDEX}" if indexed else None,
            workbook=book.name if workbooks else None,
        )
        written.append(page)
        if workbooks:
            write_workbook(reader, run, book, [site_id])
            written.append(book)
    return written
