"""The options that say how files are written, which `run` and `inspect` share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from tankscreen.pipelines.reading.options import DateOrder, DecimalMark


def _option(meaning: str, metavar: str | None = None, **more: Any) -> Any:
    return typer.Option(help=meaning, metavar=metavar, rich_help_panel="Reading files", **more)


def _trimmed(text: str | None) -> str | None:
    return (text or "").strip() or None


SiteId = Annotated[
    str | None,
    _option("For files that name no site; else the file's name.", "ID", callback=_trimmed),
]
Encoding = Annotated[str | None, _option("The files' encoding, such as cp850.", "NAME")]
Order = Annotated[DateOrder | None, _option("How to read 01/02/2024.")]
Decimal = Annotated[DecimalMark | None, _option("The files' decimal mark.")]
Mapping = Annotated[Path | None, _option("A TOML description of your lab's format.", "FILE")]
Medium = Annotated[
    str | None, _option("For results that name no medium.", "NAME", callback=_trimmed)
]
Unit = Annotated[str | None, _option("For results that name no unit.", "NAME", callback=_trimmed)]
