"""Writes the reference tables that the views of every site share."""

from collections.abc import Callable
from functools import lru_cache

import polars as pl

from tankscreen.pipelines.leaching.climate import STUDY
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis, Toxicity
from tankscreen.pipelines.reference.oregon_rbcs import rbc_table
from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.pipelines.screening.residual_limits import MEMO
from tankscreen.pipelines.store.record import Run
from tankscreen.schemas.database import SHARED_TABLES


def write_shared_tables(run: Run) -> None:
    study = table(STUDY, "study_rbcs")
    tables = {
        "inflection_rule": table(MEMO, "inflection_rule"),
        "thresholds": pl.DataFrame([oregon.constants("statistics")]),
        "analytes": table("lab", "analytes"),
        "requirements": table(oregon.EDITION, "requirements"),
        "remedy_levels": pl.DataFrame([settings(STUDY, "remedy")]),
        "study_rbcs": study,
        "generic_rbcs": _as_in_table_3(generic_limits(basis_of(run)), study),
    }
    for name, rows in tables.items():
        run.write(name, rows.cast(SHARED_TABLES[name].dtypes()))


def basis_of(run: Run) -> Basis:
    return stored_basis(run.read)


def stored_basis(read: Callable[[str], pl.DataFrame]) -> Basis:
    """From a store's own tables, wherever `read` finds them."""
    chosen = read("settings").row(0, named=True)
    toxicity = Toxicity(chosen["toxicity"], tuple(read("toxicity").rows()))
    return Basis(
        chosen["exposure"], chosen["subchronic"], tuple(read("compositions").rows()), toxicity
    )


@lru_cache(maxsize=2)
def generic_limits(basis: Basis) -> pl.DataFrame:
    limits = rbc_table(oregon.default_site(), oregon.constituents(), basis.decisive)
    return limits.rename({"substance": "analyte"})


def _as_in_table_3(limits: pl.DataFrame, study: pl.DataFrame) -> pl.DataFrame:
    """The study's pathways, with saturation where it gives that in place of an RBC."""
    saturated = pl.col("limit_value").is_null()
    return (
        limits.join(study, on=["pathway", "receptor"], how="semi")
        .with_columns(
            rbc_mg_kg=pl.coalesce("limit_value", "saturation"),
            note=pl.when(saturated).then(pl.lit("=Csat")),
        )
        .drop_nulls("rbc_mg_kg")
    )
