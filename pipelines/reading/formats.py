"""Lab formats as declarative mappings: ours in `data/formats`, or a user's own."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Annotated, Literal, get_args

import polars as pl
from pydantic import AfterValidator, BaseModel, BeforeValidator, ValidationError, model_validator

from tankscreen import data
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.decoding import read_bytes, to_utf8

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


Texts = Annotated[list[str], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]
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
    return _parse(path, read_bytes(path))


@cache
def _parse(path: Path, content: bytes) -> Format:
    try:
        text = to_utf8(str(path), content, None)[0].decode()
        return Format.model_validate({"name": path.stem, **tomllib.loads(text)})
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not a TOML mapping: {error}") from error
    except ValidationError as error:
        raise InputError(
            *(
                ": ".join(filter(None, [str(path), _where(each["loc"]), each["msg"]]))
                for each in error.errors()
            )
        ) from error


def _where(location: tuple[int | str, ...]) -> str:
    steps = (str(step + 1 if isinstance(step, int) else step) for step in location)
    return ".".join(step for step in steps if step != "[key]")
