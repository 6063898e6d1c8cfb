"""No rules, so that a user's own limits stand alone. Oregon's site model says where they apply."""

import polars as pl

from tankscreen.pipelines.errors import ParameterError
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.rules import base, oregon_pathways

EDITION = "none"


def with_defaults(sites: pl.DataFrame) -> pl.DataFrame:
    return sites


def limit_facts() -> list[pl.Expr]:
    return oregon_pathways.facts()


def variant(basis: Basis) -> pl.Expr:
    return pl.lit(False)


def tables(
    sites: pl.DataFrame, sets: pl.DataFrame, measured: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    pathways = oregon_pathways.pathways(sets).with_columns(own_rbcs=False)
    return {"pathways": pathways, "conditions": base.conditions(sites)}


def printed_table(site: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    raise ParameterError("the rules 'none' have no limits to print")
