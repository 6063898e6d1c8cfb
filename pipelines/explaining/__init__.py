"""How a figure was derived, worked by the functions that screening uses."""

from collections.abc import Iterable

import polars as pl

# Each step's title, and its table.
Derivation = dict[str, pl.DataFrame]
Figure = tuple[str, float | None, str | None, str | None]
_FIGURES = {"item": pl.String, "value": pl.Float64, "unit": pl.String, "source": pl.String}


def figures(rows: Iterable[Figure]) -> pl.DataFrame:
    return pl.DataFrame(list(rows), _FIGURES, orient="row").fill_nan(None)
