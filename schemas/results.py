"""Lab results: those used, those set aside, and the files they came from."""

from datetime import date

import pandera.polars as pa
import polars as pl

from tankscreen.schemas.base import Table, column, optional, row_rule
from tankscreen.schemas.keys import (
    InLimitSet,
    Keyed,
    OfAnalyte,
    OfCell,
    OfFile,
    OfMedium,
    OfPart,
    OfSample,
    OfSource,
    WithUnit,
)

WHOLE_SAMPLE_MG_KG = 1e6
# What is unknown is taken to be at the surface, where every receptor meets it.
DEPTH_CLASSES = {"unknown_depth": 0, "surface": 0, "subsurface": 1, "below_excavation": 2}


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
    censored: bool = column(
        "True if `value` is only an upper bound: for a non-detect, and for a detection that is "
        "reported as less than some value."
    )
    reporting_limit: float = optional("The lab's reporting limit, in `unit`.", gt=0)
    qualifier: str = optional("The lab's qualifier column.")
    cas: str = optional("The file's CAS number, repaired if need be, or its code for the analyte.")
    carbon_from: int = optional("Where a TPH range starts, if its name says.")
    carbon_to: int = optional("Where that range ends.")
    suggestion: str = optional("For an analyte that we do not know, one whose name is near.")
    lab_method: str = optional("The file's analytical method.")
    sample_type: str = optional("The file's sample type.")
    note: str = optional("What was assumed or converted in reading the row.")
    over_range: bool = column("True if it is above the lab's calibrated range.")
    may_be_higher: bool = column("True if `value` may understate the truth; `note` says why.")
    derived: bool = column("True for a row that we added, and false for one of the lab's.")


class _Result(OfCell, _Reported, _Measured, WithUnit, OfAnalyte, OfMedium, Located):
    @pa.dataframe_check(error="depth_bottom_ft is above depth_top_ft")
    def depths_in_order(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return row_rule(data, pl.col("depth_bottom_ft") >= pl.col("depth_top_ft"))

    @pa.dataframe_check(error="the result is over 1,000,000 mg/kg, more than the whole sample")
    def physically_possible(cls, data: pa.PolarsData) -> pl.LazyFrame:
        too_high = (pl.col("unit") == "mg/kg") & (pl.col("value") > WHOLE_SAMPLE_MG_KG)
        return row_rule(data, ~too_high)


class _OfTable(Table):
    table_number: int = column("Which of its pack's tables the row is from.")


class ReadResults(_OfTable, _Result):
    """A readable field result of one file, before repeats are resolved."""

    reportable: bool = column("False if the lab says to use another result.")


class Zoned(Table):
    zone: str = column(
        f"For soil and sediment: {', '.join(DEPTH_CLASSES)}. Else the location, or with none the "
        "sample's name."
    )


class InDepthClass(Table):
    depth_class: int = column("0 at the surface or unknown, 1 below it, 2 below any excavation.")


class Results(Keyed, OfFile, Zoned, _Result):
    """A usable field result: one for each sample and analyte."""

    part_of: str = optional("For an isomer or part of a TPH range, the total that is screened.")
    recent: bool = column("False for groundwater that the well's later results have outdated.")


class StoredResults(InLimitSet, InDepthClass, Results):
    """A usable field result."""


class _Rejection(Table):
    kind: str = column(
        "unreadable; rejected (by the lab); qc (not a field sample); superseded; or not_a_result "
        "(not tested, a footnote, or a measure such as pH or moisture).",
        isin=("unreadable", "rejected", "qc", "superseded", "not_a_result"),
    )
    reason: str = column("Why the row is not used.")
    site_id: str = optional(
        "The site. For a row that names none, that of its sample or of the row above."
    )
    sample_id: str = optional("The sample, if the row names one.")
    sample_date: date = optional("The day it was taken.")
    analyte: str = optional("The analyte, as `results` would have it.")
    row_text: str = optional("The row's cells, as JSON. Null for one that lost to a repeat.")


class ReadSetAside(_OfTable, _Reported, _Rejection, OfCell):
    """A row of one file that could not be used."""


class SetAside(_Reported, _Rejection, OfCell, OfFile):
    """An input row that is not used. Every input row is here or in `results`."""


class ReadFiles(OfSource, OfPart):
    """A lab file, or one member or sheet of it, as it was read."""

    format: str = optional("The format that it was read as.")
    rows_read: int = column("Its rows of results, or a cross-tab's filled cells.", ge=0)
    notes: str = optional("What was assumed in reading it.")
    error: str = optional("Why this member or sheet could not be read.")
    path: str = column("Where the file was.")
    sha256: str = column("The hash of the file's bytes.")


class SourceFiles(ReadFiles, OfFile):
    """A lab file whose rows the store holds, or one member or sheet of it."""


class StoredFiles(SourceFiles):
    """A lab file whose rows the store holds, and where they are."""

    pack: str = column("The folder under `parquet/sources` that has its rows.")
    table_number: int = optional("Marks its rows there.")
    buckets: str = column("A 1 for each bucket of sites in which it has rows, and else a 0.")
