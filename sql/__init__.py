"""The database's views, one a file. `schemas.database.VIEWS` lists them in order."""

from pathlib import Path


def view(name: str) -> str:
    return (Path(__file__).parent / f"{name}.sql").read_text(encoding="utf-8")
