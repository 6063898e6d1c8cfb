"""A user's toxicity values, and the editions that they have imported."""

import os
import re
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

import polars as pl
import typer

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.epa_table import read_epa_table
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import read_sheet
from tankscreen.pipelines.reading.strict import not_above_zero, refuse, with_numbers
from tankscreen.pipelines.reference import toxicity
from tankscreen.pipelines.reference.basis import BASE_TOXICITY, Toxicity
from tankscreen.pipelines.reference.toxicity import CONVERSIONS, QUANTITIES

NUMBERS = [*QUANTITIES, *CONVERSIONS]
SAME_VALUE = 0.02  # a converted value and the same one, rounded to two figures


class Resolved(NamedTuple):
    toxicity: Toxicity
    files: dict[Path, tuple[bytes, list[str]]]  # each file's content and notes


def imported_folder() -> Path:
    return Path(os.environ.get("TANKSCREEN_HOME") or typer.get_app_dir("tankscreen")) / "toxicity"


def imported() -> dict[str, Path]:
    return {path.stem: path for path in sorted(imported_folder().glob("*.csv"))}


def resolve(layers: Sequence[str], options: ReadOptions) -> Resolved:
    """Each layer is an edition's name or a file. A file lies over what comes before it."""
    values, files = toxicity.shipped(BASE_TOXICITY), {}
    names: list[str] = []
    for layer in layers:
        if layer.lower() in toxicity.shipped_names():
            if names:
                raise InputError(f"the edition {layer} would undo {names[-1]}; give it first")
            values = toxicity.shipped(layer.lower())
            names.append(layer.lower())
            continue
        path = Path(layer) if Path(layer).is_file() else imported().get(layer)
        if path is None:
            known = ", ".join([*toxicity.shipped_names(), *imported()])
            raise InputError(f"{layer}: no such file, and no such edition; there are {known}")
        content = read_bytes(path)
        own, notes = read_toxicity(path, content, options)
        values, files[path] = toxicity.laid_over(values, own), (content, notes)
        names.append(Path(layer).name)
    names = [name for name in names if name != BASE_TOXICITY]
    return Resolved(Toxicity(" + ".join(names) or BASE_TOXICITY, tuple(values.rows())), files)


def read_toxicity(
    path: Path, content: bytes, options: ReadOptions
) -> tuple[pl.DataFrame, list[str]]:
    """Our own layout, or EPA's summary table."""
    substances = toxicity.shipped(BASE_TOXICITY)["substance"].unique().to_list()
    place = pl.format("{}, row {}", pl.lit(path.name), "source_row")
    if found := read_epa_table(path, content, options):
        sheet, rows = found
        rows = toxicity.on_oregons_fractions(rows.with_columns(source=place))
        rows = rows.filter(pl.col("substance").is_in(substances))
        # Only ours: EPA's own table has a zero for another chemical.
        refuse(sheet, rows, *not_above_zero(name for name in NUMBERS if name in rows))
    else:
        sheet = read_sheet(
            path,
            content,
            ["substance"],
            [*NUMBERS, "source"],
            options,
            {"substance": ["analyte", "chemical"]},
        )
        rows = with_numbers(sheet, NUMBERS, options.decimal).with_columns(
            written=pl.col("substance").fill_null(""),
            substance=pl.Series(map(known_analyte, sheet.rows["substance"]), dtype=pl.String),
            source=pl.coalesce("source", place),
        )
        refuse(sheet, rows, _unknown(rows, substances), *_bad_values())
        if unused := [note for note in sheet.notes if "did you mean" in note]:
            raise InputError(f"{sheet.name}: {unused[0]}")
    values = toxicity.as_long(rows)
    if values.is_empty():
        raise InputError(
            f"{sheet.name}: it gives no value of {', '.join(NUMBERS)} for our substances"
        )
    return values, sheet.notes


def import_edition(path: Path, name: str, options: ReadOptions) -> tuple[Path, list[str]]:
    if not re.fullmatch(r"\w[\w.-]*", name) or name.lower() in toxicity.shipped_names():
        raise InputError(f"{name!r} cannot name an edition; choose another with --name")
    values, notes = read_toxicity(path, read_bytes(path), options)
    target = imported_folder() / f"{name}.csv"
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_suffix(".draft")
    values.pivot("quantity", index=["substance", "source"], values="value").write_csv(draft)
    draft.replace(target)
    return target, notes


def _unknown(rows: pl.DataFrame, substances: list[str]) -> pl.Expr:
    def complaint(text: str) -> str:
        close = get_close_matches(text.lower(), substances, n=1)
        hint = f"; did you mean {close[0]}?" if close else ""
        return f"substance '{text}' has no equations here{hint}"

    unknown = rows.filter(~pl.col("substance").is_in(substances).fill_null(False))["written"]
    complaints = {text: complaint(text) for text in unknown}
    return pl.col("written").replace_strict(complaints, default=None, return_dtype=pl.String)


def _bad_values() -> list[pl.Expr]:
    faults = not_above_zero(NUMBERS)

    def first(name: str) -> pl.Expr:
        return pl.col(name).drop_nulls().first().over("substance")

    for name in NUMBERS:
        conflict = pl.format(f"{name} of {{}} conflicts with an earlier row", "substance")
        faults.append(pl.when(pl.col(name) != first(name)).then(conflict))
    for name, (quantity, factor, equation) in CONVERSIONS.items():
        differs = ~(pl.col(name) * factor).is_close(first(quantity), rel_tol=SAME_VALUE)
        faults.append(
            pl.when(differs).then(pl.lit(f"{name} conflicts with {quantity}, by {equation}"))
        )
    return faults
