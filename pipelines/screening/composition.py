"""What each soil sample's TPH is made of."""

import numpy as np
import polars as pl

from tankscreen.kernels.inputs import Floats
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.screening.repeats import SAMPLE

UNDIFFERENTIATED = "tph_total"


def tph_samples(results: pl.DataFrame) -> pl.DataFrame:
    """One row for each soil sample with detected TPH, and a column for each range.

    A range that was not detected counts as none. `method` is null where the only TPH is
    undifferentiated, which says nothing of composition.
    """
    ranges = table(oregon.EDITION, "tph_ranges")
    names = ranges["analyte"].to_list()
    analytes = [*names, UNDIFFERENTIATED]
    ranges_mg_kg = pl.sum_horizontal(names)
    surrogates = ranges.filter("composition_surrogate")["analyte"]
    return (
        results.filter(~pl.col("censored"), pl.col("analyte").is_in(analytes), medium="soil")
        .group_by("sample_key", maintain_order=True)
        .agg(
            pl.col(SAMPLE).first(),
            *(pl.col("value").filter(analyte=name).sum().alias(name) for name in analytes),
        )
        .with_columns(
            method=pl.when(ranges_mg_kg > 0).then(pl.lit("generic")),
            tph_mg_kg=pl.when(ranges_mg_kg > 0).then(ranges_mg_kg).otherwise(UNDIFFERENTIATED),
            surrogate=pl.sum_horizontal(*surrogates) > 0,
        )
    )


def components_mg_kg(samples: pl.DataFrame) -> Floats:
    """(samples, components): the generic products, weighted by the ranges measured."""
    ranges = table(oregon.EDITION, "tph_ranges")
    weights = oregon.product_weights(ranges["composition"].to_list())
    # Not a matrix product, whose last bit depends on how many samples share the batch.
    parts = [
        np.outer(samples[name], row) for name, row in zip(ranges["analyte"], weights, strict=True)
    ]
    total: Floats = np.sum(parts, axis=0)
    return total
