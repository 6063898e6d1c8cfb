"""Lab results: those used, those set aside, and the files they came from."""

import pandera.polars as pa
import polars as pl

from tankscreen.schemas.base import Table, column, optional, row_rule
from tankscreen.schemas.keys import (
    Keyed,
    OfAnalyte,
    OfFile,
    OfMedium,
    OfRow,
    OfSample,
    OfSource,
    WithUnit,
)

WHOLE_SAMPLE_MG_KG = 1e6


class _Reported(Table):
    reported_analyte: str = optional("The analyte as the file has it.")
    reported_result: str = optional("The result as the file has it.")
    reported_unit: str = optional("The unit as the file has it.")


class Located(OfSample):
    location_id: str = optional("The boring or well.")
    depth_top_ft: float = optional("Top of the sampled interval, in feet below ground.", ge=0)
    depth_bottom_ft: float = optional("Bottom of that interval, in feet below ground.", ge=0)


class _Measured(Table):
    value: float = optional("The result in `unit`. A non-detect has its limit, or null.", gt=0)
    detected: bool = column("False for a non-detect.")
    reporting_limit: float = optional("The lab's reporting limit, in `unit`.", gt=0)
    qualifier: str = optional("The lab's qualifier column.")
    cas: str = optional("The file's CAS number.")
    lab_method: str = optional("The file's analytical method.")
    sample_type: str = optional("The file's sample type.")
    note: str = optional("What was assumed or converted in reading the row.")
    may_be_higher: bool = column("True if `value` may understate the truth; `note` says why.")
    derived: bool = column("True for a row that we added, and false for one of the lab's.")


class _Result(OfRow, _Reported, _Measured, WithUnit, OfAnalyte, OfMedium, Located):
    @pa.dataframe_check(error="depth_bottom_ft is above depth_top_ft")
    def depths_in_order(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return row_rule(data, pl.col("depth_bottom_ft") >= pl.col("depth_top_ft"))

    @pa.dataframe_check(error="the result is over 1,000,000 mg/kg, more than the whole sample")
    def physically_possible(cls, data: pa.PolarsData) -> pl.LazyFrame:
        too_high = (pl.col("unit") == "mg/kg") & (pl.col("value") > WHOLE_SAMPLE_MG_KG)
        return row_rule(data, ~too_high)


class ReadResults(OfSource, _Result):
    """A readable field result of one file, before repeats are resolved."""


class Results(Keyed, OfFile, _Result):
    """A usable field result: one for each sample and analyte."""


class _Rejection(Table):
    kind: str = column(
        "unreadable, rejected (by the lab), qc (not a field sample) or superseded.",
        isin=("unreadable", "rejected", "qc", "superseded"),
    )
    reason: str = column("Why the row is not used.")
    site_id: str = optional("The site, if the row names one.")
    sample_id: str = optional("The sample, if the row names one.")
    row_text: str = optional("The row's cells, as JSON. Null for a superseded row.")


class ReadSetAside(OfSource, _Reported, _Rejection, OfRow):
    """A row of one file that could not be used."""


class SetAside(_Reported, _Rejection, OfRow, OfFile):
    """An input row that is not used. Every input row is here or in `results`."""


class ReadFiles(OfSource):
    """A lab file as it was read."""

    path: str = column("Where the file was.", unique=True)
    sha256: str = column("The hash of its bytes.")
    rows_read: int = column("Rows under its header, but for empty ones.", ge=1)
    notes: str = optional("What was assumed in reading it.")


class SourceFiles(ReadFiles, OfFile):
    """A lab file whose rows the store holds."""
