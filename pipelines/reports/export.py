"""Writes any view as CSV, Parquet or a workbook, and sites as GeoJSON."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl
import pyarrow.parquet

from tankscreen.pipelines.errors import ParameterError
from tankscreen.pipelines.reports.files import replacing
from tankscreen.pipelines.reports.spreadsheets import workbook
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.reader import known_view, reading, where_sites
from tankscreen.schemas.database import VIEWS

KINDS = (".csv", ".parquet", ".xlsx", ".geojson")
FORMULA = r"^\s*[=+\-@]"
_SITES = """
    SELECT name, county, program, product, site_status.*, latitude, longitude
    FROM site_status JOIN sites USING (site_id) {where} ORDER BY site_id
"""


def export(
    store: Store, view: str, path: Path, site_ids: Sequence[str] = (), verbatim: bool = False
) -> list[str]:
    """Gives any warnings."""
    kind, where = path.suffix.lower(), where_sites(site_ids)
    if kind not in KINDS:
        raise ParameterError(f"{path}: the name must end in {', '.join(KINDS)}")
    if path.resolve().is_relative_to(store.parquet.resolve()):
        raise ParameterError(f"{path}: that is inside the store's record; choose another folder")
    if "site_id" not in VIEWS[known_view(view)].dtypes() and site_ids:
        raise ParameterError(f"{view} is not about single sites")
    if kind == ".geojson" and view not in ("sites", "site_status"):
        raise ParameterError("only sites or site_status can be GeoJSON")

    with reading(store) as reader:
        for site_id in site_ids:
            reader.site(site_id)
        if kind == ".geojson":
            return _geojson(reader.frame(_SITES.format(where=where), *site_ids), path)
        batches = reader.batches(f"FROM {view} {where}", *site_ids)
        if kind == ".csv":
            return _csv(batches, path, verbatim)
        if kind == ".parquet":
            _parquet(batches, path)
        else:
            with workbook(path) as book:
                book.add_frames(view, batches)
    return []


def _csv(batches: Iterator[pl.DataFrame], path: Path, verbatim: bool) -> list[str]:
    text, marked = pl.col(pl.String), 0
    risky = text.str.contains(FORMULA) & text.cast(pl.Float64, strict=False).is_null()
    with replacing(path) as draft, draft.open("wb") as file:
        for number, batch in enumerate(batches):
            if not verbatim:
                marked += sum(sum(row) for row in batch.select(risky.sum()).rows())
                batch = batch.with_columns(
                    pl.when(risky).then("'" + text).otherwise(text).name.keep()
                )
            # Excel needs the mark to read UTF-8.
            first = number == 0
            batch.write_csv(file, include_header=first, include_bom=first and not verbatim)
    warning = (
        f"{path}: {marked:,} cell(s) would open as a formula, and have an apostrophe in front; "
        "--verbatim leaves them as they are"
    )
    return [warning] if marked else []


def _parquet(batches: Iterator[pl.DataFrame], path: Path) -> None:
    first = next(batches).to_arrow()
    with replacing(path) as draft, pyarrow.parquet.ParquetWriter(draft, first.schema) as writer:
        for batch in batches:
            writer.write_table(batch.to_arrow())


def _geojson(sites: pl.DataFrame, path: Path) -> list[str]:
    features = []
    for site in sites.to_dicts():
        place = [site.pop("longitude"), site.pop("latitude")]
        point = None if None in place else {"type": "Point", "coordinates": place}
        features.append(
            {"type": "Feature", "id": site["site_id"], "geometry": point, "properties": site}
        )
    with replacing(path) as draft:
        draft.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    unplaced = sum(feature["geometry"] is None for feature in features)
    return [f"{path}: {unplaced:,} site(s) have no coordinates"] if unplaced else []
