"""What a rule set is asked for, and what rule sets share."""

import re
from collections.abc import Mapping, Sequence
from typing import Protocol

import polars as pl

from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.tables import settings

# A case that decides a pathway: when it holds, whether the pathway then applies, and why.
Case = tuple[pl.Expr, bool, str]
CM_PER_FT = 30.48


class RuleSet(Protocol):
    EDITION: str  # its folder in `data`

    def with_defaults(self, sites: pl.DataFrame) -> pl.DataFrame:
        """Fill the blank parameters for which these rules have a default."""

    def limit_facts(self) -> list[pl.Expr]:
        """All that a site's limits depend on. Sites that agree in these share a `limit_set`."""

    def variant(self, basis: Basis) -> pl.Expr:
        """True for a result that its sample's other results give other limits than usual."""

    def tables(
        self, sites: pl.DataFrame, sets: pl.DataFrame, measured: pl.DataFrame, basis: Basis
    ) -> Mapping[str, pl.DataFrame]:
        """Rows for `limits`, and for any other of `schemas.rules.RULE_TABLES`.

        `sets` has each `limit_set` with its `limit_facts` and `variant`, and `measured` each
        `limit_set`, `medium` and `analyte` that has a result. A column that is left out is null.
        """

    def printed_table(self, site: pl.DataFrame, basis: Basis) -> pl.DataFrame:
        """What `tankscreen rbc` prints, for one site."""


def conditions(sites: pl.DataFrame, *cases: tuple[pl.Expr, str, pl.Expr | str]) -> pl.DataFrame:
    """Rows of `conditions`. Each case is when it holds, the status that follows, and why."""
    product = (
        pl.col("free_product"),
        "inconclusive",
        "there is free product, which no limit covers",
    )
    return pl.concat(
        sites.filter(holds).select(
            "site_id", status=pl.lit(status), reason=pl.lit(why) if isinstance(why, str) else why
        )
        for holds, status, why in (*cases, product)
    )


def first_case(cases: Sequence[Case]) -> dict[str, pl.Expr]:
    """`applies` and `reason`, by the first case that holds."""
    return {
        "applies": pl.coalesce(pl.when(holds).then(applies) for holds, applies, _ in cases),
        "reason": pl.coalesce(pl.when(holds).then(pl.lit(why)) for holds, _, why in cases),
    }


def groundwater_cases(drinking: pl.Expr) -> list[Case]:
    used = pl.col("groundwater_used")
    return [
        (drinking & used, True, "the groundwater is used"),
        (drinking & ~used, False, "the groundwater is not used, nor likely to be"),
        (drinking, True, "groundwater use is not stated"),
    ]


def is_stated(name: str) -> pl.Expr:
    return ~pl.col("assumed").fill_null("").str.split(", ").list.contains(name)


def has_all(analytes: Sequence[str]) -> pl.Expr:
    """Whether the result's sample was tested for each of these."""
    return pl.col("analyte").is_in(analytes).sum().over("sample_key") == len(analytes)


def expected_analytes(edition: str, sets: pl.DataFrame, measured: pl.DataFrame) -> pl.DataFrame:
    """By `expected_analytes.toml`, for each set's `product` and each that its results may show."""
    data = settings(edition, "expected_analytes")
    analytes = pl.DataFrame(
        {
            "product": product,
            "analyte": analyte,
            "test_group": group,
            "required": kind == "required",
        }
        for product, kinds in data["products"].items()
        for kind, groups in kinds.items()
        for group in groups
        for analyte in data["groups"].get(group, [group])
    )
    signs = {name: data["ranges"].get(_range_of(name)) for name in measured["analyte"].unique()}
    products = pl.DataFrame(
        [(name, possible) for name, possible in signs.items() if possible],
        schema={"if_detected": pl.String, "possible": pl.List(pl.String)},
        orient="row",
    )
    stated, possible = sets.select("limit_set", "product"), pl.col("possible")
    shown = (
        measured.select(limit_set=pl.col("limit_set").abs(), if_detected="analyte")
        .unique()
        .join(products, on="if_detected")
        .join(stated, on="limit_set")
        .with_columns(
            product=pl.when(possible.list.contains(pl.col("product")))
            .then("product")
            .otherwise(possible.list.first())
        )
    )
    # Where the product is known, these show it as surely as TPH does.
    compounds = stated.join(pl.DataFrame({"if_detected": data["groups"]["tex"]}), how="cross")
    return pl.concat([shown, stated, compounds], how="diagonal").join(analytes, on="product")


def _range_of(analyte: str) -> str:
    if not (fraction := re.match(r"\w+atic_c(\d+)_c(\d+)", analyte)):
        return analyte
    start, end = map(int, fraction.groups())
    return "tph_gasoline" if end <= 10 else "tph_diesel" if start < 19 else "tph_oil"
