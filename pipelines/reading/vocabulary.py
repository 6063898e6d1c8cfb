"""Our codes for the analytes, media and units that files spell in many ways."""

from collections.abc import Callable
from functools import cache

import polars as pl

from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.schemas.sites import PRODUCTS


def codes(name: str) -> list[str]:
    spellings: list[str] = settings("lab", "codes")[name]
    return spellings


def key(text: pl.Expr) -> pl.Expr:
    """A name without letter case, spaces or punctuation."""
    return text.str.to_lowercase().str.replace_all(r"[\W_]+", "")


def is_code(text: pl.Expr, name: str) -> pl.Expr:
    """Whether the text is in the list `name` of `codes.toml`."""
    keys = pl.select(key(pl.lit(pl.Series(codes(name))))).to_series().to_list()
    return key(text).is_in(keys).fill_null(False)


def per_distinct(
    rows: pl.DataFrame, columns: list[str], derive: Callable[[pl.DataFrame], pl.DataFrame]
) -> pl.DataFrame:
    """Add the columns that `derive` makes, working on each distinct spelling only once."""
    derived = derive(rows.select(columns).unique())
    return rows.join(derived, on=columns, how="left", nulls_equal=True, maintain_order="left")


def analyte_code(text: pl.Expr) -> pl.Expr:
    """The code for a name, synonym or CAS number; null if it is none of ours."""
    names = table("lab", "analytes").select(
        code="analyte",
        spellings=pl.concat_str("analyte", "cas", "synonyms", separator="|", ignore_nulls=True),
    )
    return _lookup(text, names)


def medium_code(text: pl.Expr) -> pl.Expr:
    return _lookup(text, table("lab", "media").select("spellings", code="medium"))


def product_code(text: pl.Expr) -> pl.Expr:
    """The code for a product, or else the text as it is."""
    synonyms = settings("lab", "codes")["products"]
    spellings = ["|".join([code, *synonyms.get(code, [])]) for code in PRODUCTS]
    return pl.coalesce(
        _lookup(text, pl.DataFrame({"code": PRODUCTS, "spellings": spellings})), text
    )


def with_units(rows: pl.DataFrame) -> pl.DataFrame:
    """Join `unit` and `factor` on `medium` and `reported_unit`, null where they do not fit.

    `unit_basis` is the "dry" or "wet" that may follow a unit.
    """
    text = (
        pl.col("reported_unit")
        .str.normalize("NFKC")
        .str.to_lowercase()
        .str.replace_all("\N{GREEK SMALL LETTER MU}|mc", "u")
        .str.replace_all(r"[\s^().,_-]", "")
    )
    basis = "(dry|wet|dw|ww)(?:wt|weight)?$"
    return (
        rows.with_columns(spelling=text.str.replace(basis, ""), unit_basis=text.str.extract(basis))
        .join(_units(), on=["medium", "spelling"], how="left", maintain_order="left")
        .drop("spelling")
    )


@cache
def _units() -> pl.DataFrame:
    kinds = table("lab", "media").select("medium", kind=pl.col("unit_kinds").str.split("|"))
    units = table("lab", "units").with_columns(spelling=pl.col("spellings").str.split("|"))
    return (
        kinds.explode("kind")
        .join(units.explode("spelling"), on="kind", maintain_order="left")
        .unique(["medium", "spelling"], keep="first")
        .select("medium", "spelling", "unit", "factor")
    )


def _lookup(text: pl.Expr, names: pl.DataFrame) -> pl.Expr:
    spelled = (
        names.with_columns(pl.col("spellings").str.split("|"))
        .explode("spellings")
        .select("code", key(pl.col("spellings")))
        .unique()
    )
    return key(text).replace_strict(spelled["spellings"], spelled["code"], default=None)
