"""The options that several commands share. A store keeps the last value of one left out."""

import math
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from tankscreen.pipelines import rules
from tankscreen.pipelines.reference.basis import Exposure


def _known_rules(name: str | None) -> str | None:
    if name is not None and name.lower() not in rules.names():
        raise typer.BadParameter(f"{name!r} is not one of {', '.join(rules.names())}")
    return name and name.lower()


def _limit_option(meaning: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=meaning, rich_help_panel="Limits", show_default=False, **more)


StoreOption = Annotated[Path, typer.Option(metavar="DIR", help="The store's folder.")]
SiteOption = Annotated[str, typer.Option(metavar="ID", help="The site.")]
Direct = Annotated[bool, typer.Option("--direct", help="Skip Prefect, for a quick answer.")]
Cluster = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler, to share the work out.")
]

Rules = Annotated[
    str | None,
    _limit_option(
        f"The rule set: {', '.join(rules.names())}. At first {rules.DEFAULT}.",
        metavar="NAME",
        callback=_known_rules,
    ),
]
Sites = Annotated[Path | None, _limit_option("Site facts, one row a site.", metavar="FILE")]
ReportingLimits = Annotated[
    Path | None, _limit_option("The reporting limits that count as ordinary.", metavar="FILE")
]
Toxicity = Annotated[
    list[str] | None,
    _limit_option(
        "An edition or a file; repeat it to lay a file over an edition.", metavar="NAME_OR_FILE"
    ),
]
Limits = Annotated[
    Path | None,
    _limit_option("Your own limits, or EPA's table; `none` drops them.", metavar="FILE"),
]
Compositions = Annotated[
    Path | None, _limit_option("Your own products, for Maine's method.", metavar="FILE")
]
ExposureOption = Annotated[
    Exposure | None, _limit_option("Reasonable maximum or central-tendency exposure.")
]
Subchronic = Annotated[
    bool | None,
    _limit_option("Subchronic doses for construction and excavation.", "--subchronic/--chronic"),
]
Ucl = Annotated[Literal["90", "95"] | None, _limit_option("The confidence of UCLs. At first 90.")]
SoilType = Annotated[str | None, typer.Option(metavar="NAME", help="For Ohio's rules.")]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a site parameter; may repeat."),
]


def assigned(assignments: list[str] | None) -> dict[str, float]:
    return dict(map(_assignment, assignments or []))


def _assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise typer.BadParameter(f"{text!r} is not NAME=NUMBER", param_hint="--set")
    return name.strip().lower(), number
