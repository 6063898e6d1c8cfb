"""What a rule set is asked for."""

from collections.abc import Mapping
from typing import Protocol

import polars as pl

from tankscreen.pipelines.reference.basis import Basis


class RuleSet(Protocol):
    EDITION: str  # its folder in `data`

    def with_defaults(self, sites: pl.DataFrame) -> pl.DataFrame:
        """Fill the blank parameters for which these rules have a default."""

    def limit_facts(self) -> list[pl.Expr]:
        """All that a site's limits depend on. Sites that agree in these share a `limit_set`."""

    def tables(
        self, sites: pl.DataFrame, sets: pl.DataFrame, measured: pl.DataFrame, basis: Basis
    ) -> Mapping[str, pl.DataFrame]:
        """Rows for `limits`, and for any other of `schemas.rules.RULE_TABLES`.

        `sets` has each `limit_set` with its `limit_facts`, and `measured` each `limit_set`,
        `medium` and `analyte` that has a result. A column that is left out is null.
        """


def conditions(sites: pl.DataFrame, *cases: tuple[pl.Expr, str, pl.Expr]) -> pl.DataFrame:
    """Rows of `conditions`. Each case is when it holds, the status that follows, and why."""
    return pl.concat(
        sites.filter(holds).select("site_id", status=pl.lit(status), reason=reason)
        for holds, status, reason in cases
    )
