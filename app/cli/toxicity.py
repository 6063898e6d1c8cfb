"""`tankscreen toxicity`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tankscreen.cli.output import Format, FormatOption, complain, print_frame, print_rows
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reference.basis import BASE_TOXICITY

if TYPE_CHECKING:
    import polars as pl

app = typer.Typer(no_args_is_help=True, help="List, show, compare and import toxicity editions.")
Edition = Annotated[str, typer.Argument(metavar="NAME_OR_FILE", help="An edition or a file.")]


@app.command("list")
def list_editions(style: FormatOption = Format.TABLE) -> None:
    """List the editions."""
    from tankscreen.pipelines.reading.toxicity_files import imported
    from tankscreen.pipelines.reference.tables import settings
    from tankscreen.pipelines.reference.toxicity import shipped_names

    about = {name: settings(name, "provenance") for name in shipped_names()}
    rows = [(name, each.get("toxicity_base"), each["source"]) for name, each in about.items()]
    rows += [(name, BASE_TOXICITY, f"imported; {path}") for name, path in imported().items()]
    print_rows(["name", "laid_over", "source"], rows, style)


@app.command()
def show(edition: Edition = BASE_TOXICITY, style: FormatOption = Format.TABLE) -> None:
    """Print each value of an edition, and where it came from."""
    print_frame(_values(edition), style)


@app.command()
def diff(old: Edition, new: Edition, style: FormatOption = Format.TABLE) -> None:
    """Print the values that differ between two editions."""
    from tankscreen.pipelines.reference.toxicity import differences, startling_moves

    before, after = _values(old), _values(new)
    print_frame(differences(before, after), style)
    for move in startling_moves(before, after):
        complain("warning", move)


@app.command("import")
def import_table(
    file: Annotated[Path, typer.Argument(help="EPA's summary table, or a table of your own.")],
    name: Annotated[str | None, typer.Option(help="By default, the file's name.")] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Keep a file's values as an edition, and print how they differ from 2003's."""
    from tankscreen.pipelines.reading.toxicity_files import import_edition

    target, notes = import_edition(file, name or "-".join(file.stem.split()), ReadOptions())
    for note in notes:
        complain("warning", f"{file}: {note}")
    diff(BASE_TOXICITY, str(target), style)
    print(f"Saved as {target}. Use it with --toxicity {target.stem}", file=sys.stderr)


def _values(edition: str) -> "pl.DataFrame":
    from tankscreen.pipelines.reading.toxicity_files import resolve
    from tankscreen.pipelines.reference.toxicity import values_of

    return values_of(resolve([edition], ReadOptions()).toxicity)
