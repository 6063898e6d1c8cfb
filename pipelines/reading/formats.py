"""Lab formats as declarative mappings: ours in `data/formats`, or a user's own."""

from functools import cache
from pathlib import Path
from typing import Annotated, Literal, get_args

import polars as pl
from pydantic import AfterValidator, BaseModel, model_validator

from tankscreen import data
from tankscreen.pipelines.reading.toml_files import Texts, read_toml

Field = Literal[
    "site_id",
    "sample_id",
    "sample_date",
    "medium",
    "analyte",
    "result",
    "unit",
    "location_id",
    "depth_top_ft",
    "depth_bottom_ft",
    "depth",
    "depth_unit",
    "qualifier",
    "reporting_limit",
    "limit_unit",
    "cas",
    "method",
    "sample_type",
    "basis",
    "percent_moisture",
    "percent_solids",
]
Meaning = Literal[
    "qc", "rejected", "not_tested", "not_reportable", "non_detect", "detected", "over_range"
]
FIELDS: tuple[Field, ...] = get_args(Field)
MEANINGS: tuple[Meaning, ...] = get_args(Meaning)
REQUIRED: tuple[Field, ...] = FIELDS[1:7]
OWN = "tankscreen"


def _checked_pattern(pattern: str) -> str:
    try:
        pl.Series([""]).str.contains(pattern)
    except pl.exceptions.PolarsError as error:
        raise ValueError(f"{pattern!r} is not a regular expression") from error
    return pattern


Pattern = Annotated[str, AfterValidator(_checked_pattern)]


class _Strict(BaseModel, extra="forbid"):
    pass


class Rule(_Strict, alias_generator=lambda name: name.removesuffix("_")):
    """What a row means where every condition holds. A blank cell meets none."""

    means: Meaning
    is_: dict[str, Texts] = {}
    is_not: dict[str, Texts] = {}
    matches: dict[str, Pattern] = {}

    @property
    def headings(self) -> list[str]:
        return [*self.is_, *self.is_not, *self.matches]

    @model_validator(mode="after")
    def _has_a_condition(self) -> "Rule":
        if not self.headings:
            raise ValueError("a rule needs `is`, `is_not` or `matches`")
        return self


class Companion(_Strict):
    """Another table of the same deliverable. With no `join_on`, we need nothing from it."""

    name: str
    recognised_by: Texts
    join_on: Texts = []
    required: bool = False


class Format(_Strict):
    name: str
    title: str = ""
    tried_on: str = ""
    recognised_by: Texts = []
    generic_file_names: Pattern | None = None
    blanks: Texts = []
    ragged: bool = False
    columns: dict[Field, Texts]
    fallbacks: dict[Field, Texts] = {}
    constants: dict[Field, str] = {}
    codes: dict[Field, dict[str, str]] = {}
    companions: list[Companion] = []
    rules: list[Rule] = []

    @property
    def signature(self) -> dict[str, list[str]]:
        """The columns that mark this format, each with its spellings."""
        spellings: dict[str, list[str]] = {**self.columns}  # type: ignore[dict-item]
        names = self.recognised_by or [name for name in REQUIRED if name in self.columns]
        return {name: spellings.get(name, [name]) for name in names}

    @model_validator(mode="after")
    def _names_its_results(self) -> "Format":
        if missing := [
            name for name in ("sample_id", "analyte", "result") if name not in self.columns
        ]:
            raise ValueError(f"[columns] lacks {', '.join(missing)}")
        return self


@cache
def shipped_formats() -> list[Format]:
    """Our own layout comes last, since its many spellings could claim another's file."""
    paths = (data.FOLDER / "formats").glob("*.toml")
    formats = [read_format(path) for path in paths if path.stem != "provenance"]
    return sorted(formats, key=lambda each: (each.name == OWN, each.name))


def own_format() -> Format:
    return shipped_formats()[-1]


def known_formats(mapping: Path | None) -> list[Format]:
    return [*([read_format(mapping)] if mapping else []), *shipped_formats()]


def read_format(path: Path) -> Format:
    return read_toml(path, Format, name=path.stem)
