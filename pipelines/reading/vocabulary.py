"""Our codes for the media, products and flags that files spell in many ways."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

import polars as pl

from tankscreen.pipelines.reading.grids import name_key
from tankscreen.pipelines.reference.tables import settings, table


def codes(name: str) -> Any:
    """An entry of `codes.toml`."""
    return settings("lab", "codes")[name]


def key(text: pl.Expr) -> pl.Expr:
    """`name_key`, for a column."""
    return text.str.to_lowercase().str.replace_all(r"[\W_]+", "")


def is_code(text: pl.Expr, name: str) -> pl.Expr:
    """Whether the text is in the list `name` of `codes.toml`."""
    return key(text).is_in([name_key(code) for code in codes(name)]).fill_null(False)


def per_distinct(
    rows: pl.DataFrame, columns: list[str], derive: Callable[[pl.DataFrame], pl.DataFrame]
) -> pl.DataFrame:
    """Add the columns that `derive` makes, working on each distinct spelling only once."""
    varying = [name for name in columns if not _is_constant(rows[name])]
    if not varying:
        added = derive(rows.select(columns).head(1)).drop(columns)
        return rows.with_columns(
            pl.lit(each.first(), each.dtype).alias(each.name) for each in added
        )
    distinct = rows.select(columns).unique(varying)
    derived = derive(distinct).drop(name for name in columns if name not in varying)
    added = rows.select(varying).join(
        derived, on=varying, how="left", nulls_equal=True, maintain_order="left"
    )
    return rows.hstack(added.drop(varying).rechunk())


def _is_constant(column: pl.Series) -> bool:
    """Most files leave most columns blank, and most flags false."""
    if column.dtype == pl.Boolean:
        return not column.has_nulls() and not column.any()
    return column.null_count() == len(column)


def lookup(text: pl.Expr, spellings: Mapping[str, Iterable[str]]) -> pl.Expr:
    """The code that has this spelling, or null."""
    known = {name_key(each): code for code, names in spellings.items() for each in names}
    return key(text).replace_strict(known, default=None, return_dtype=pl.String)


@cache
def medium_spellings() -> dict[str, list[str]]:
    media = table("lab", "media").select("medium", "spellings")
    return {medium: spellings.split("|") for medium, spellings in media.rows()}


def medium_code(text: pl.Expr) -> pl.Expr:
    return lookup(text, medium_spellings())


def assumed_medium_code(text: pl.Expr) -> pl.Expr:
    """For a word such as "water", which could be several media."""
    return lookup(text, codes("assumed_media"))


def listed_code(text: pl.Expr, known: Iterable[str], synonyms: str) -> pl.Expr:
    """One of the `known` codes, by its name or the table `synonyms`; or else the text as it is."""
    spellings = {code: [code, *codes(synonyms).get(code, [])] for code in known}
    return pl.coalesce(lookup(text, spellings), text)
