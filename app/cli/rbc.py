"""`tankscreen rbc`."""

import sys
from typing import Annotated

import typer

from tankscreen.cli import options
from tankscreen.cli.output import Format, FormatOption, complain, print_frame
from tankscreen.pipelines.rules import DEFAULT


def rbc(
    rules: options.Rules = None,
    toxicity: options.Toxicity = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    assignments: options.Assignments = None,
    soil_type: options.SoilType = None,
    compositions: options.Compositions = None,
    substance: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this substance; may repeat.")
    ] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Print a rule set's risk-based concentrations (RBCs)."""
    parameters = options.assigned(assignments)

    from tankscreen.pipelines.reference.tables import caution
    from tankscreen.pipelines.screening.rule_table import chosen_basis, imagined_site, rule_table

    basis, notes = chosen_basis(exposure or "rme", bool(subchronic), toxicity or [], compositions)
    for note in notes:
        complain("warning", note)
    site = imagined_site(rules or DEFAULT, parameters, soil_type)
    table = rule_table(site, basis, substance or [])
    print_frame(table, style)
    if style is Format.TABLE:
        print(caution(site["edition"].item()), file=sys.stderr)
