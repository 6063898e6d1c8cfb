"""`tankscreen rbc`."""

import sys
from typing import Annotated

import typer

from tankscreen.cli import options
from tankscreen.cli.output import Format, FormatOption, print_rows
from tankscreen.pipelines.reference.basis import Basis


def rbc(
    rules: options.Rules = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    assignments: options.Assignments = None,
    substance: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this substance; may repeat.")
    ] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Print a rule set's risk-based concentrations (RBCs)."""
    parameters = options.assigned(assignments)

    from tankscreen.pipelines.reading.sites import one_site
    from tankscreen.pipelines.reference import oregon
    from tankscreen.pipelines.reference.oregon_rbcs import SHOWN, rbc_table

    site = one_site(parameters)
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
