"""Reads and writes the Parquet record."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.layout import Store
from tankscreen.schemas.base import Table
from tankscreen.schemas.database import TABLES
from tankscreen.schemas.sites import StatedSites

# The stated sites outlive any one run's results, and are not published as they are.
MODELS: dict[str, type[Table]] = {**TABLES, "stated_sites": StatedSites}


@dataclass(frozen=True)
class Run:
    """The tables of one run. Run 0 is the empty store."""

    store: Store
    run_id: int

    @property
    def folder(self) -> Path:
        return self.store.run_folder(self.run_id)

    @property
    def previous(self) -> "Run":
        return Run(self.store, self.run_id - 1)

    def write(self, table: str, frame: pl.DataFrame, part: str = "all") -> pl.DataFrame:
        """Check one part of a table, write it, and give it back as written."""
        checked = MODELS[table].checked(frame)
        write_parquet(checked, self.folder / table / f"{part}.parquet")
        return checked

    def files(self, table: str) -> list[Path]:
        files = sorted((self.folder / table).glob("*.parquet"))
        if not files:
            raise InputError(f"{self.folder / table}: this part of the store is missing")
        return files

    def scan(self, table: str) -> pl.LazyFrame:
        if self.run_id == 0:
            return pl.LazyFrame(schema=MODELS[table].dtypes())
        return _scan(self.files(table))

    def read(self, table: str) -> pl.DataFrame:
        return self.scan(table).collect()

    def scan_sources(self, name: str) -> pl.LazyFrame:
        """The `results` or `set_aside` of every file that this run holds, with `source_file`."""
        names = self.read("source_files").select("source_id", "source_part", "source_file")
        ids = names["source_id"].unique(maintain_order=True)
        return _scan(source_part(self.store, source_id, name) for source_id in ids).join(
            names.lazy(), on=["source_id", "source_part"], maintain_order="left"
        )


def source_part(store: Store, source_id: str, name: str) -> Path:
    return store.sources / source_id / f"{name}.parquet"


def write_parquet(frame: pl.DataFrame, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    frame.write_parquet(path)


def _scan(files: Iterable[Path]) -> pl.LazyFrame:
    # A user's folder may have brackets or an equals sign in its name.
    return pl.scan_parquet(list(files), glob=False, hive_partitioning=False)
