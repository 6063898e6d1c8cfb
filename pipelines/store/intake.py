"""Takes users' files into a run: new ones are read, changed ones replaced, the rest kept."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePath

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.batching import Batcher
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.lab_files import Part, take_tables
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reference import tables
from tankscreen.pipelines.store.record import Pack, Run
from tankscreen.schemas.results import StoredFiles

BATCH_BYTES, BATCH_FILES = 32 * 2**20, 500


@dataclass(frozen=True)
class Taken:
    """What became of one file."""

    path: Path
    sha256: str | None = None
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    source_id: str | None = None
    parts: list[Part] = field(default_factory=list)  # none if it was not read this time
    pack: str | None = None
    buckets: list[str] = field(default_factory=list)  # for each part

    @property
    def unchanged(self) -> bool:
        return self.error is None and not self.parts


def in_batches(run: Run, paths: Sequence[Path]) -> list[dict[Path, str | None]]:
    """Files to be read together, each with the `source_id` that the store holds for it."""
    files = run.previous.read("source_files")
    whole = [pack for pack in files["pack"].unique() if (run.store.sources / pack).exists()]
    held = dict(files.filter(pl.col("pack").is_in(whole))["path", "source_id"].rows())
    batches: list[dict[Path, str | None]] = []
    size_bytes = math.inf
    for path in paths:
        if size_bytes >= BATCH_BYTES or len(batches[-1]) == BATCH_FILES:
            batches.append({})
            size_bytes = 0
        batches[-1][path] = held.get(str(path.resolve()))
        with suppress(OSError):  # reading it will say why
            size_bytes += path.stat().st_size
    return batches


def take_lab_files(
    run: Run, held_ids: Mapping[Path, str | None], options: ReadOptions
) -> list[Taken]:
    """Read files into one pack, but for any that would read as the store already has it."""
    pack = Pack(run.store)
    batcher = Batcher(pack.write, options)
    taken = [_take(path, held_id, options, batcher) for path, held_id in held_ids.items()]
    batcher.finish()
    if any(file.parts for file in taken):
        pack.folder.mkdir(parents=True, exist_ok=True)  # even if no part of them holds results
    return [
        replace(file, pack=pack.name, buckets=[pack.buckets(p.table_number) for p in file.parts])
        for file in taken
    ]


def _take(path: Path, held_id: str | None, options: ReadOptions, batcher: Batcher) -> Taken:
    try:
        content = read_bytes(path)
        sha256 = hashlib.sha256(content).hexdigest()
        if _source_id(path, sha256, options) == held_id:
            return Taken(path, sha256, source_id=held_id)
        parts, companions = take_tables(path, content, options, batcher)
        source_id = _source_id(path, sha256, options, companions)
    except InputError as error:
        return Taken(path, error="; ".join(error.args))
    return Taken(path, sha256, source_id=source_id, parts=[] if source_id == held_id else parts)


def list_sources(run: Run, taken: Sequence[Taken], withdraw: Sequence[str] = ()) -> list[str]:
    """Write `source_files`: those held before, with the newly read laid over them.

    Gives an error for each file, member or sheet among `taken` that could not be read.
    """
    read = pl.DataFrame(
        [
            {
                **vars(part),
                "source_part": part.part,
                "source_id": file.source_id,
                "sha256": file.sha256,
                "pack": file.pack,
                "buckets": buckets,
                "path": str(file.path.resolve()),
                "notes": "; ".join(part.notes) or None,
            }
            for file in taken
            for part, buckets in zip(file.parts, file.buckets, strict=True)
        ],
        schema=StoredFiles.dtypes(),
    )
    held = run.previous.read("source_files")
    twins = held.filter(pl.col("sha256").is_in(read["sha256"].implode()))["path"]
    moved = [path for path in twins if not Path(path).exists()]
    kept = held.filter(~pl.col("path").is_in([*read["path"], *moved, *_withdrawn(held, withdraw)]))
    files = pl.concat([kept, read]).sort("path", "source_part")

    given = files.filter(
        pl.col("source_id").is_in(
            pl.Series([f.source_id for f in taken], dtype=pl.String).implode()
        )
    )
    errors = [*(file.error for file in taken if file.error), *given["error"].drop_nulls()]
    if taken and not given["rows_read"].sum():
        raise InputError(*errors or [f"{file.path}: it holds no results" for file in taken])
    paths = files["path"].unique()
    short = pl.col("path").replace_strict(paths, _short_names(paths), return_dtype=pl.String)
    run.write("source_files", files.with_columns(source_file=short + pl.col("source_part")))
    return errors


def _withdrawn(files: pl.DataFrame, names: Sequence[str]) -> list[str]:
    """The paths that these name: each a path, or a `source_file` without its member or sheet."""
    short = pl.col("source_file").str.strip_suffix(pl.col("source_part"))
    paths = []
    for name in names:
        found = files.filter((pl.col("path") == str(Path(name).resolve())) | (short == name))[
            "path"
        ]
        if found.n_unique() != 1:
            raise InputError(
                f"{name}: this names no one file of the store; source_files lists them"
            )
        paths.append(found[0])
    return paths


def _source_id(
    path: Path, sha256: str, options: ReadOptions, companions: Sequence[Path] = ()
) -> str:
    """Changes with anything that could change how the file reads."""
    others = [read_bytes(other) for other in (options.mapping, *companions) if other]
    facts = [
        str(path.resolve()),
        sha256,
        asdict(replace(options, mapping=None)),
        _reader_revision(),
    ]
    return hashlib.sha256(b"".join([json.dumps(facts).encode(), *others])).hexdigest()[:20]


@cache
def _reader_revision() -> tuple[list[str], str]:
    hashes = tables.hashes().items()
    vocabulary = [digest for name, digest in hashes if name.startswith(("lab/", "formats/"))]
    return vocabulary, version("tankscreen")


def _short_names(paths: pl.Series) -> list[str]:
    """The shortest ending of each path that no other path shares."""
    parts = [PurePath(path).parts for path in paths]
    endings = [["/".join(each[-n:]) for n in range(1, len(each) + 1)] for each in parts]
    uses = Counter(ending for each in endings for ending in each)
    return [next((ending for ending in each if uses[ending] == 1), each[-1]) for each in endings]
