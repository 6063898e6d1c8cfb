"""`tankscreen rbc`."""

import math
import sys
from typing import Annotated

import typer

from tankscreen.cli import options
from tankscreen.cli.output import Format, FormatOption, print_rows
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reference.basis import Basis


def rbc(
    rules: options.Rules = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change a site parameter; may repeat."),
    ] = None,
    substance: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this substance; may repeat.")
    ] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Print a rule set's risk-based concentrations (RBCs)."""
    parameters = dict(map(_assignment, assignments or []))

    from tankscreen.pipelines.reading.sites import one_site
    from tankscreen.pipelines.reference import oregon
    from tankscreen.pipelines.reference.oregon_rbcs import SHOWN, rbc_table

    try:
        site = one_site(parameters)
    except InputError as error:
        raise typer.BadParameter(str(error), param_hint="--set") from error
    table = rbc_table(site, basis=Basis(exposure or "rme", bool(subchronic))).select(SHOWN)
    if substance:
        known = table["substance"].unique(maintain_order=True).to_list()
        wanted = [name.lower() for name in substance]
        if unknown := [name for name in wanted if name not in known]:
            message = f"{unknown[0]!r} is not one of: {'; '.join(known)}"
            raise typer.BadParameter(message, param_hint="--substance")
        table = table.filter(table["substance"].is_in(wanted))
    print_rows(table.columns, table.iter_rows(), style)
    if style is Format.TABLE:
        print(oregon.caution(), file=sys.stderr)


def _assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise typer.BadParameter(f"{text!r} is not NAME=NUMBER", param_hint="--set")
    return name.strip().lower(), number
