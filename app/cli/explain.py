"""`tankscreen explain`."""

import json
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tankscreen.cli import options
from tankscreen.cli.output import (
    Format,
    FormatOption,
    as_records,
    complain,
    print_frame,
    print_record,
)
from tankscreen.pipelines.rules import DEFAULT

if TYPE_CHECKING:
    from tankscreen.pipelines.explaining import Derivation


def explain(
    substance: Annotated[str | None, typer.Argument(help="A chemical or product.")] = None,
    pathway: Annotated[str | None, typer.Option(metavar="CODE", help="Such as sw.")] = None,
    receptor: Annotated[str | None, typer.Option(metavar="NAME", help="Who is exposed.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="A store's folder.")] = None,
    site: Annotated[str | None, typer.Option(metavar="ID", help="A site in it.")] = None,
    sample: Annotated[str | None, typer.Option(metavar="ID", help="One of its samples.")] = None,
    date: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help="If the sample's name is reused.")
    ] = None,
    rules: options.Rules = None,
    toxicity: options.Toxicity = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    assignments: options.Assignments = None,
    soil_type: options.SoilType = None,
    compositions: options.Compositions = None,
    style: FormatOption = Format.TABLE,
) -> None:
    """Show how a limit, or a stored sample's figures, were derived."""
    what_if = (rules, toxicity, exposure, subchronic, assignments, soil_type, compositions)
    if bool(substance) == bool(sample):
        raise typer.BadParameter("give either a substance or --sample")
    if bool(site) != bool(out) or (sample and not site):
        raise typer.BadParameter("a stored figure needs both --site and --out")
    if site and any(what_if):
        raise typer.BadParameter("a stored figure is explained with the store's own settings")
    pathway, receptor = pathway and pathway.lower(), receptor and receptor.lower()

    from tankscreen.pipelines.explaining import requests
    from tankscreen.pipelines.screening.rule_table import chosen_basis, imagined_site
    from tankscreen.pipelines.store.layout import Store
    from tankscreen.pipelines.store.reader import reading

    if site and out:
        with reading(Store(out)) as store:
            found = (
                requests.of_sample(store, site, sample, date and date.date(), pathway, receptor)
                if sample
                else requests.of_sites_limit(store, site, str(substance), pathway, receptor)
            )
    else:
        basis, notes = chosen_basis(
            exposure or "rme", bool(subchronic), toxicity or [], compositions
        )
        for note in notes:
            complain("warning", note)
        imagined = imagined_site(rules or DEFAULT, options.assigned(assignments), soil_type)
        found = requests.of_limit(imagined, basis, str(substance), pathway, receptor)
    _print(found, style)


def _print(derivation: "Derivation", style: Format) -> None:
    import polars as pl

    if style is Format.JSON:
        parts = {title: [*as_records(t.columns, t.rows())] for title, t in derivation.items()}
        print(json.dumps(parts, indent=1, default=str))
    elif style is Format.CSV:
        titled = (t.select(pl.lit(name).alias("step"), pl.all()) for name, t in derivation.items())
        print_frame(pl.concat(titled, how="diagonal_relaxed"), style)
    else:
        for title, rows in derivation.items():
            print(title, end="\n\n")
            if rows.height == 1:  # a single wide row reads better downwards
                print_record(rows.row(0, named=True))
            else:
                print_frame(rows)
            print()
