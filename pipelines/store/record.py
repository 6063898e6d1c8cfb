"""Reads and writes the Parquet record."""

import io
import os
import shutil
import zlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.layout import Store
from tankscreen.schemas.base import Table
from tankscreen.schemas.database import TABLES, UNPUBLISHED_TABLES
from tankscreen.schemas.results import ReadResults, ReadSetAside

MODELS: dict[str, type[Table]] = {**TABLES, **UNPUBLISHED_TABLES}
SOURCE_MODELS: dict[str, type[Table]] = {"results": ReadResults, "set_aside": ReadSetAside}
# Each site falls in one, for good. A partition is a run of them.
BUCKETS = 256
SOURCE_GROUP_ROWS = 16_384


@dataclass(frozen=True)
class Run:
    """The tables of one run. Run 0 is the empty store."""

    store: Store
    run_id: int
    elsewhere: Path | None = None  # for a trial, which must leave the store alone

    @property
    def folder(self) -> Path:
        return self.elsewhere or self.store.run_folder(self.run_id)

    @property
    def previous(self) -> "Run":
        return Run(self.store, self.run_id - 1)

    def write(self, table: str, frame: pl.DataFrame, part: str = "all") -> pl.DataFrame:
        """Check one part of a table, write it, and give it back as written."""
        checked = MODELS[table].checked(frame)
        write_parquet(checked, self.folder / table / f"{part}.parquet")
        return checked

    def carry(self, table: str, pattern: str = "*") -> None:
        """Take over these files of the run before, as they are."""
        for source in (self.previous.folder / table).glob(pattern):
            target = self.folder / table / source.name
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)
            try:
                os.link(source, target)
            except OSError:  # not every file system has links
                shutil.copyfile(source, target)

    def files(self, table: str) -> list[Path]:
        files = sorted((self.folder / table).glob("*.parquet"))
        if not files:
            raise InputError(f"{self.folder / table}: this part of the store is missing")
        return files

    def scan(self, table: str, parts: Iterable[str] | None = None) -> pl.LazyFrame:
        if self.run_id == 0:
            return pl.LazyFrame(schema=MODELS[table].dtypes())
        return _scan(
            self.files(table)
            if parts is None
            else (self.folder / table / f"{part}.parquet" for part in parts)
        )

    def read(self, table: str) -> pl.DataFrame:
        return self.scan(table).collect()

    def read_sources(self, name: str, buckets: range) -> pl.DataFrame:
        """The held files' `results` or `set_aside` for the sites in these buckets."""
        files = self.read("source_files").filter(in_buckets(buckets))
        frames = [
            _scan(pack_files(self.store, str(pack), name))
            .filter(pl.col("bucket").is_between(buckets[0], buckets[-1]))
            .join(
                own.lazy().select("table_number", "source_file"),
                on="table_number",
                maintain_order="left",
            )
            .drop("bucket")
            for (pack,), own in sorted(files.partition_by("pack", as_dict=True).items())
        ]
        empty = pl.LazyFrame(schema={**SOURCE_MODELS[name].dtypes(), "source_file": pl.String})
        return pl.concat([empty, *frames]).drop("table_number").collect().rechunk()


def bucket_of(site_ids: pl.Series) -> pl.Series:
    """By a hash that no upgrade of a library can change."""
    known = site_ids.drop_nulls().unique()
    buckets = pl.Series([zlib.crc32(each.encode()) % BUCKETS for each in known], dtype=pl.UInt8)
    return site_ids.replace_strict(known, buckets, default=0, return_dtype=pl.UInt8).alias("bucket")


def in_buckets(buckets: range) -> pl.Expr:
    """For `source_files`: whether one has rows in any of these."""
    return pl.col("buckets").str.slice(buckets.start, len(buckets)).str.contains("1", literal=True)


def pack_files(store: Store, pack: str, name: str) -> list[Path]:
    files = sorted((store.sources / pack).glob(f"{name}-*.parquet"))
    if not files:
        raise InputError(
            f"{store.sources / pack}: this part of the store is missing; run its lab files again"
        )
    return files


class Pack:
    """Takes the rows of some lab files, in bucket order so that a partition reads few others."""

    def __init__(self, store: Store) -> None:
        self.name = os.urandom(10).hex()
        self.folder, self._chunks = store.sources / self.name, 0
        self._filled: dict[int | None, set[int]] = defaultdict(set)

    def write(self, results: pl.DataFrame, set_aside: pl.DataFrame) -> None:
        for name, rows in zip(SOURCE_MODELS, (results, set_aside), strict=True):
            rows = rows.with_columns(bucket_of(rows["site_id"])).sort("bucket", maintain_order=True)
            path = self.folder / f"{name}-{self._chunks:05}.parquet"
            write_parquet(rows, path, SOURCE_GROUP_ROWS)
            for number, bucket in rows["table_number", "bucket"].unique().rows():
                self._filled[number].add(bucket)
        self._chunks += 1

    def buckets(self, table_number: int | None) -> str:
        filled = self._filled[table_number]
        return "".join("01"[bucket in filled] for bucket in range(BUCKETS))


def write_parquet(frame: pl.DataFrame, path: Path, group_rows: int | None = None) -> None:
    """Whole or not at all, since a worker may die midway and another do the same work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.urandom(4).hex()}.draft")
    content = io.BytesIO()  # polars would report a full disk as a broken file
    frame.write_parquet(content, compression="lz4", row_group_size=group_rows)
    draft.write_bytes(content.getbuffer())
    draft.replace(path)


def _scan(files: Iterable[Path]) -> pl.LazyFrame:
    # A user's folder may have brackets or an equals sign in its name.
    return pl.scan_parquet(list(files), glob=False, hive_partitioning=False)
