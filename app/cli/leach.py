"""`tankscreen leach`."""

import math
import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from tankscreen.cli import options
from tankscreen.cli.output import Format, FormatOption, complain, print_frame

SERIES = ["month", "release_kg_h", "well_mg_l"]


def _positive(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise typer.BadParameter("it must be above 0")
    return value


def _amount(meaning: str) -> Any:
    return typer.Option(help=meaning, callback=_positive, show_default=False)


def leach(
    substance: Annotated[str | None, typer.Argument(help="By default, benzene.")] = None,
    scenario: Annotated[
        Literal["hot-1999"] | None, typer.Option(help="The 1999 study's case.")
    ] = None,
    assignments: options.Assignments = None,
    soil_mg_kg: Annotated[float | None, _amount("In the source; by default 1.")] = None,
    target_ug_l: Annotated[
        float | None, _amount("At the well; by default the tap-water RBC.")
    ] = None,
    climate: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Twelve months' water; by default Portland's."),
    ] = None,
    years: Annotated[int | None, typer.Option(min=1, max=1_000, help="How many to print.")] = None,
    layers: Annotated[bool, typer.Option("--layers", help="Add the front and pore water.")] = False,
    summary: Annotated[
        bool, typer.Option("--summary", help="Print the peak and soil level, and no series.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw it: .png, .svg or .pdf.")
    ] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Model leaching from soil to a well, and solve for the soil level that protects it."""
    parameters = options.assigned(assignments)

    from tankscreen.pipelines.leaching.case import Case, solve

    answer = solve(
        Case(bool(scenario), parameters, substance, soil_mg_kg, target_ug_l, years, climate)
    )
    if plot:
        from tankscreen.pipelines.reports.leaching_plot import draw

        draw(answer, plot)
    for note in answer.notes:
        complain("warning", note)
    if summary:
        table = (
            answer.summary.with_columns(**answer.parameters)
            if style is not Format.TABLE
            else answer.summary
        )
    else:
        table = answer.series if layers else answer.series.select(SERIES)
    print_frame(table, style)
    if not summary:
        stream = sys.stdout if style is Format.TABLE else sys.stderr
        print(_in_words(answer.summary.row(0, named=True)), file=stream)


def _in_words(found: dict[str, Any]) -> str:
    source = f"From {found['soil_mg_kg']:.3g} mg/kg of {found['substance']}"
    peak = f"the well peaks at {found['peak_mg_l']:.3g} mg/L in month {found['peak_month']}"
    lines = [f"\n{source}, {peak if found['peak_month'] else 'none reaches the well'}."]
    if level := found["soil_level_mg_kg"]:
        lines.append(
            f"A soil level of {level:.3g} mg/kg keeps it at {found['target_mg_l']:g} mg/L."
        )
    return "\n".join([*lines, *([f"Note: {found['note']}."] if found["note"] else [])])
