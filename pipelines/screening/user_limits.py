"""Adds a user's own limits to those of the rules."""

import polars as pl

from tankscreen.pipelines.reading.vocabulary import key
from tankscreen.pipelines.reference.tables import table
from tankscreen.schemas.rules import RULE_TABLES

USER = "user"


def with_user_limits(
    tables: dict[str, pl.DataFrame], results: pl.DataFrame, given: pl.DataFrame
) -> dict[str, pl.DataFrame]:
    """One that names a pathway and receptor of the site's rules applies where they do."""
    if given.is_empty():
        return tables
    names = results.select("analyte", "cas").unique().with_columns(name=key(pl.col("analyte")))
    given = given.rename({"analyte": "limit_substance"}).with_columns(
        name=key(pl.col("limit_substance"))
    )
    matched = pl.concat(
        names.select("analyte", on).join(given, on=on).select("analyte", *given.columns)
        for on in ("name", "cas")
    )
    media = (
        table("lab", "media")
        .select("medium", given=pl.concat_list("medium", "screened_as"))
        .explode("given")
    )
    limits = (
        results.select("limit_set", "medium", "analyte", "unit")
        .unique()
        .join(media.unique(), on="medium")
        .join(matched.rename({"medium": "given"}), on=["given", "analyte", "unit"])
        .sort("limit_value", "source_row")
        .unique(["limit_set", "medium", "analyte", "pathway", "receptor"], keep="first")
        .join(
            tables["pathways"].select(
                "limit_set", "pathway", "receptor", "applies", "deepest_class"
            ),
            on=["limit_set", "pathway", "receptor"],
            how="left",
        )
        .with_columns(
            rules=pl.lit(USER),
            edition="file",
            limit_basis=pl.lit("printed"),
            surrogate=False,
            note=pl.format("row {}", "source_row"),
        )
    )
    added = {"limits": limits.filter(pl.col("applies").fill_null(True)), "coverage": limits}
    joined = {
        name: RULE_TABLES[name].completed([tables[name], rows]) for name, rows in added.items()
    }
    return {**tables, **joined, "coverage": joined["coverage"].unique()}
