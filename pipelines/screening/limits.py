"""The `limits` table: each limit set's limits, for what was measured at its sites."""

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.oregon_rbcs import rbc_table
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.store.record import Run
from tankscreen.schemas.limits import LimitSets

BATCH_SETS = 1_000


def write_limits(run: Run) -> None:
    sites = run.read("sites")
    measured = (
        run.scan("results")
        .select("site_id", "analyte", "medium")
        .unique()
        .collect()
        .join(sites.select("site_id", "limit_set", "product"), on="site_id")
        .drop("site_id")
        .unique()
    )
    wanted = _oregon_rows_for(measured)
    sets = sites.unique("limit_set").join(wanted, on="limit_set", how="semi").sort("limit_set")
    if sets.is_empty():
        run.write("limits", pl.DataFrame(schema=LimitSets.dtypes()))
    for number, batch in enumerate(sets.iter_slices(BATCH_SETS)):
        run.write("limits", _oregon_limits(batch, wanted), part=f"{number:05}")


def _oregon_rows_for(measured: pl.DataFrame) -> pl.DataFrame:
    """The substance and pathways of Appendix A that each analyte and medium is screened by."""
    pathways = (
        table("lab", "media")
        .join(table(oregon.EDITION, "pathways"), left_on="screened_as", right_on="medium")
        .select("medium", "pathway")
    )
    own_product = pl.col("product") == pl.col("limits_for_product")
    chemicals = set(table(oregon.EDITION, "printed_rbcs")["substance"]) - set(oregon.products())
    return (
        measured.join(table(oregon.EDITION, "tph_ranges"), on="analyte", how="left")
        .select(
            "limit_set",
            "analyte",
            "medium",
            substance=pl.coalesce(
                pl.when(own_product).then("product"),
                "limits",
                pl.when(pl.col("analyte").is_in(list(chemicals))).then("analyte"),
            ),
            surrogate=pl.col("limits_surrogate").fill_null(False),
        )
        .drop_nulls("substance")
        .join(pathways, on="medium")
    )


def _oregon_limits(sets: pl.DataFrame, wanted: pl.DataFrame) -> pl.DataFrame:
    wanted = wanted.join(sets, on="limit_set", how="semi")
    return (
        rbc_table(sets, wanted["substance"].unique().to_list())
        .drop_nulls("limit_value")
        .with_columns(limit_set=pl.lit(sets["limit_set"]).gather("site"))
        .join(wanted, on=["limit_set", "substance", "pathway"], maintain_order="left")
        .rename({"substance": "limit_substance", "basis": "limit_basis"})
        .with_columns(rules=pl.lit(oregon.RULES))
        .sort("limit_set", "medium", "analyte", maintain_order=True)
    )
