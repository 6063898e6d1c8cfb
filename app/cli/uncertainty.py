"""`tankscreen uncertainty`."""

import math
import sys
from typing import Annotated

import typer

from tankscreen.cli.options import SiteOption, StoreOption
from tankscreen.cli.output import Format, FormatOption, print_frame


def uncertainty(
    site: SiteOption,
    out: StoreOption,
    draws: Annotated[int, typer.Option(min=10, max=20_000, help="How many soils to try.")] = 1_000,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same answer.")] = 0,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LOW:HIGH", help="A parameter's range; may repeat."),
    ] = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Give a site's range of RBCs, and its chance of exceeding, by Monte Carlo."""
    given = dict(map(_range, vary or []))

    from tankscreen.pipelines.screening.uncertainty import simulate
    from tankscreen.pipelines.store.layout import Store

    table, ranges, used = simulate(Store(out), site, draws, seed, given)
    print_frame(table, style)
    varied = "; ".join(f"{name} {low:g} to {high:g}" for name, (low, high) in ranges.items())
    print(
        f"{used:,} possible soils of {draws:,} drawn. Varied: {varied or 'nothing'}.",
        file=sys.stderr,
    )


def _range(text: str) -> tuple[str, tuple[float, float]]:
    name, _, bounds = text.partition("=")
    try:
        low, high = map(float, bounds.split(":"))
    except ValueError:
        low = high = math.nan
    if not 0 < low <= high < math.inf:
        raise typer.BadParameter(f"{text!r} is not NAME=LOW:HIGH, above 0", param_hint="--vary")
    return name.strip().lower(), (low, high)
