"""`tankscreen rbc`."""

import sys
from typing import Annotated

import typer

from tankscreen.cli import options
from tankscreen.cli.output import Format, FormatOption, print_rows
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.rules import DEFAULT


def rbc(
    rules: options.Rules = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    assignments: options.Assignments = None,
    soil_type: Annotated[str | None, typer.Option(metavar="NAME", help="For Ohio's rules.")] = None,
    compositions: options.Compositions = None,
    substance: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this substance; may repeat.")
    ] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Print a rule set's risk-based concentrations (RBCs)."""
    parameters = options.assigned(assignments)

    from tankscreen.pipelines.reading.compositions import read_compositions
    from tankscreen.pipelines.reading.decoding import read_bytes
    from tankscreen.pipelines.reference.tables import caution
    from tankscreen.pipelines.screening.rule_table import imagined_site, rule_table

    own = (
        read_compositions(compositions, read_bytes(compositions), ReadOptions())[0].rows()
        if compositions
        else []
    )
    site = imagined_site(rules or DEFAULT, parameters, soil_type)
    table = rule_table(
        site, Basis(exposure or "rme", bool(subchronic), tuple(own)), substance or []
    )
    print_rows(table.columns, table.iter_rows(), style)
    if style is Format.TABLE:
        print(caution(site["edition"].item()), file=sys.stderr)
