"""tankscreen from Python. Each function imports what it needs, to keep `import` quick."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from tankscreen.pipelines.errors import InputError, ParameterError
from tankscreen.pipelines.flows.job import Job
from tankscreen.pipelines.reading.options import DateOrder, DecimalMark, ReadOptions
from tankscreen.pipelines.reference.basis import Basis, Exposure
from tankscreen.pipelines.store.choices import Choices
from tankscreen.pipelines.store.layout import Store

if TYPE_CHECKING:
    import polars as pl

    from tankscreen.pipelines.screening.batch import Solved

File = str | os.PathLike[str]
Files = File | Iterable[File]
SITE_PAGES = 100


class Options(TypedDict, total=False):
    """As the command line's options of the same names."""

    sites: File | None
    rules: str | None
    toxicity: Files | None
    limits: File | None
    reporting_limits: File | None
    compositions: File | None
    exposure: Exposure | None
    subchronic: bool | None
    ucl: Literal[90, 95] | None
    site_id: str | None
    encoding: str | None
    date_order: DateOrder | None
    decimal: DecimalMark | None
    mapping: File | None
    medium: str | None
    unit: str | None
    direct: bool
    cluster: str | None


@dataclass(frozen=True)
class Screening:
    """A store. It holds no file open, so each call sees the latest run and blocks none."""

    out: Path
    warnings: list[str] = field(default_factory=list, repr=False)
    skipped: list[str] = field(default_factory=list, repr=False)

    @property
    def views(self) -> list[str]:
        from tankscreen.schemas.database import VIEWS

        return list(VIEWS)

    def sql(self, query: str, *parameters: Any) -> "pl.DataFrame":
        """Run read-only SQL, with a parameter for each `?`."""
        import duckdb

        from tankscreen.pipelines.store.reader import reading

        with reading(Store(self.out)) as reader:
            try:
                return reader.frame(query, *parameters)
            except duckdb.Error as error:
                raise InputError(str(error)) from error

    def view(self, name: str) -> "pl.DataFrame":
        from tankscreen.pipelines.store.reader import known_view

        return self.sql(f"FROM {known_view(name)}")

    def report(
        self, site: str | Sequence[str] = (), *, pages: int = SITE_PAGES, workbook: bool = True
    ) -> list[Path]:
        from tankscreen.pipelines.reports.report import write_report

        return write_report(Store(self.out), _texts(site), pages, workbook, lambda *_: None)

    def export(
        self, view: str, file: File, *, site: str | Sequence[str] = (), verbatim: bool = False
    ) -> Path:
        from tankscreen.pipelines.reports.export import export

        _warn(export(Store(self.out), view, Path(file), _texts(site), verbatim))
        return Path(file)


def open(out: File) -> Screening:
    """Open a store that a run has made."""
    screening = Screening(Path(out))
    screening.sql("SELECT 1")
    return screening


def run(inputs: Files, out: File, **options: Unpack[Options]) -> Screening:
    """Screen lab files into a store. `direct=False` makes it a Prefect flow."""
    if not (paths := _texts(inputs)):
        raise ParameterError("there are no inputs; `rescreen` needs none")
    return _launch([*map(Path, paths)], Path(out), options)


def rescreen(out: File, **options: Unpack[Options]) -> Screening:
    """Screen a store's results again, without the lab files."""
    return _launch([], Path(out), options)


def rbc_table(
    substances: str | Sequence[str] = (),
    *,
    rules: str = "oregon",
    toxicity: Files = (),
    exposure: Exposure = "rme",
    subchronic: bool = False,
    parameters: Mapping[str, float] | None = None,
    soil_type: str | None = None,
    compositions: File | None = None,
) -> "pl.DataFrame":
    """A rule set's limits, as `tankscreen rbc` prints them."""
    from tankscreen.pipelines.screening.rule_table import imagined_site, rule_table

    Choices(rules, exposure, subchronic).check()
    site = imagined_site(rules, parameters or {}, soil_type)
    return rule_table(
        site, _basis(exposure, subchronic, toxicity, compositions), _texts(substances)
    )


def solve(samples: "pl.DataFrame", *, toxicity: Files = (), subchronic: bool = False) -> "Solved":
    """Equilibrium and TPH RBCs for each row of a frame.

    Its columns are analytes in mg/kg, any site parameters, and optionally `sample_id`.
    """
    from tankscreen.pipelines.screening.batch import solve_frame

    solved = solve_frame(samples, _basis("rme", subchronic, toxicity, None))
    sums = solved.equilibrium
    if partial := (sums["tph_mg_kg"] < sums["measured_tph_mg_kg"] / 2).sum():
        _warn([f"{partial} sample(s) are solved from fractions that hold under half of their TPH"])
    return solved


def _launch(inputs: list[Path], out: Path, options: Options) -> Screening:
    from tankscreen.pipelines.flows.launch import launch

    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"there is no option {min(unknown)!r}")
    get: Callable[..., Any] = options.get
    choices = Choices(get("rules"), get("exposure"), get("subchronic"), get("ucl"))
    choices.check()
    how = ReadOptions(
        get("site_id"),
        get("encoding"),
        get("date_order"),
        get("decimal"),
        _path(get("mapping")),
        get("medium"),
        get("unit"),
    )
    files = (get("sites"), get("reporting_limits"), get("compositions"), get("limits"))
    sites, reporting_limits, compositions, limits = map(_path, files)
    job = Job(
        inputs,
        out,
        sites,
        reporting_limits,
        compositions,
        limits,
        _texts(get("toxicity") or ()),
        choices,
        how,
        direct=get("direct", not get("cluster")),
        cluster=get("cluster"),
    )
    outcome = launch(job, lambda *_: None)
    _warn([*outcome.warnings, *(f"skipped {error}" for error in outcome.skipped)])
    return Screening(out, outcome.warnings, outcome.skipped)


def _basis(
    exposure: Exposure, subchronic: bool, toxicity: Files, compositions: File | None
) -> Basis:
    from tankscreen.pipelines.screening.rule_table import chosen_basis

    basis, notes = chosen_basis(exposure, subchronic, _texts(toxicity), _path(compositions))
    _warn(notes)
    return basis


def _warn(lines: Sequence[str]) -> None:
    for line in lines:
        warnings.warn(line, stacklevel=4)


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def _texts(given: Files) -> list[str]:
    each = [given] if isinstance(given, str | os.PathLike) else given
    return [os.fspath(name) for name in each]
