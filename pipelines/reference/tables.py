"""Loads the tables that ship with the package."""

import hashlib
import tomllib
from functools import cache
from typing import Any

import polars as pl

from tankscreen import data


@cache
def table(edition: str, name: str) -> pl.DataFrame:
    content = (data.FOLDER / edition / f"{name}.csv").read_bytes()
    return pl.read_csv(content, infer_schema_length=None)


@cache
def settings(edition: str, name: str) -> dict[str, Any]:
    return tomllib.loads((data.FOLDER / edition / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def hashes() -> dict[str, str]:
    """The SHA-256 of each shipped table, by `edition/file`."""
    paths = sorted(path for kind in ("csv", "toml") for path in data.FOLDER.glob(f"*/*.{kind}"))
    return {
        f"{path.parent.name}/{path.name}": hashlib.sha256(path.read_bytes()).hexdigest()
        for path in paths
    }


def caution(edition: str) -> str:
    """What a reader of an edition's limits must be told."""
    return str(settings(edition.partition(" + ")[0], "provenance")["caution"])
