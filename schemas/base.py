"""What all tables share."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors


def column(meaning: str, **checks: Any) -> Any:
    """A column that is never null."""
    return pa.Field(description=meaning, **checks)


def optional(meaning: str, **checks: Any) -> Any:
    """A column that may be null."""
    return pa.Field(description=meaning, nullable=True, **checks)


def row_rule(data: pa.PolarsData, holds: pl.Expr) -> pl.LazyFrame:
    """A check across columns, which a row meets where a null leaves it undecided."""
    return data.lazyframe.select(holds.fill_null(True))


class Table(pa.DataFrameModel):
    """A table or view. Its docstring says what one row is, and becomes its database comment."""

    @pa.dataframe_check(error="a number is not finite")
    def numbers_are_finite(cls, data: pa.PolarsData) -> pl.LazyFrame:
        # NaN and infinity would pass a lower bound.
        finite = pl.col(pl.Float64).is_finite().fill_null(True)
        return data.lazyframe.select(pl.all_horizontal(pl.repeat(True, pl.len()), finite))

    @classmethod
    def meanings(cls) -> dict[str, str]:
        return {name: str(spec.description) for name, spec in _columns(cls).items()}

    @classmethod
    def dtypes(cls) -> pl.Schema:
        return pl.Schema({name: spec.dtype.type for name, spec in _columns(cls).items()})

    @classmethod
    def checked(cls, frame: pl.DataFrame) -> pl.DataFrame:
        """This table's columns of `frame`, validated. A failure here is our fault, not a user's."""
        own = frame.select(list(cls.dtypes())).rechunk()
        return own if own.is_empty() and own.schema == cls.dtypes() else cls.validate(own)

    @classmethod
    def completed(cls, frames: Iterable[pl.DataFrame]) -> pl.DataFrame:
        """The rows of all `frames` in this table's columns, with null for any that one lacks."""
        dtypes = cls.dtypes()
        parts = (frame.select(name for name in dtypes if name in frame) for frame in frames)
        return pl.concat([pl.DataFrame(schema=dtypes), *parts], how="diagonal")

    @classmethod
    def faults(cls, frame: pl.DataFrame) -> pl.DataFrame:
        """The `index`, `column` and `check` of the first failure in each bad row of a user's."""
        wanted = {"index": pl.UInt32(), "column": pl.String(), "check": pl.String()}
        try:
            cls.validate(frame.select(list(cls.dtypes())), lazy=True)
        except SchemaErrors as errors:
            cases: pl.DataFrame = errors.failure_cases
            if cases["index"].has_nulls():  # a whole column is wrong, which no row explains
                raise
            cases = cases.select(pl.col(name).cast(dtype) for name, dtype in wanted.items())
            return cases.unique("index", keep="first", maintain_order=True).sort("index")
        return pl.DataFrame(schema=wanted)


@cache
def _columns(model: type[Table]) -> dict[str, Any]:
    return dict(model.to_schema().columns)
