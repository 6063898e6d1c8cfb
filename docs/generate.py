"""Writes the pages that come from the schemas and the data: `make docs`."""

from pathlib import Path

import polars as pl

from tankscreen.pipelines.leaching.model import default_parameters
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tankscreen.schemas.database import VIEWS
from tankscreen.schemas.heating_oil import RemedyFacts
from tankscreen.schemas.leaching import LeachingParameters
from tankscreen.schemas.sites import SiteColumns, SiteFacts, SiteParameters
from tankscreen.schemas.states import MaineFacts, OhioFacts, OhioParameters

NOTICE = "<!-- Written by `make docs` from schemas/ and data/. Edit those, not this page. -->"
SQL_TYPES = {
    pl.String: "VARCHAR",
    pl.Float64: "DOUBLE",
    pl.Int64: "BIGINT",
    pl.Boolean: "BOOLEAN",
    pl.Date: "DATE",
    pl.Datetime: "TIMESTAMP",
}


def markdown_table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def views_page():
    index = [(f"[`{name}`](#{name})", model.__doc__) for name, model in VIEWS.items()]
    parts = [
        "# Views",
        "The same text is in the database, as comments. The schema `stored` holds the tables "
        "behind these views, and is not for queries.",
        markdown_table(["View", "One row is"], index),
    ]
    for name, model in VIEWS.items():
        types, meanings = model.dtypes(), model.meanings()
        rows = [
            (f"`{column}`", SQL_TYPES[types[column].base_type()], meaning)
            for column, meaning in meanings.items()
            if column == "site_id" or name != "sites" or column not in SiteColumns.dtypes()
        ]
        parts += [f"## {name}", markdown_table(["Column", "Type", "Meaning"], rows)]
        if len(rows) < len(meanings):
            parts.append("It also has each [column of a sites file](site-columns.md).")
    return parts


def site_columns_page():
    def described(*models):
        return markdown_table(
            ["Column", "Meaning"],
            [(f"`{n}`", text) for model in models for n, text in model.meanings().items()],
        )

    defaults = default_parameters()
    leaching = [
        (f"`{n}`", f"{defaults[n]:g}", text) for n, text in LeachingParameters.meanings().items()
    ]
    meanings = SiteParameters.meanings()
    parameters = [
        (f"`{name}`", symbol, f"{default:g}", meanings[name])
        for name, default, symbol in table(oregon.EDITION, "site_defaults").rows()
    ]
    return [
        "# Site columns",
        "The columns of a [sites file](inputs.md#sites). Only `site_id` is required.",
        described(SiteFacts),
        "## Heating-oil remedy",
        described(RemedyFacts),
        "## Ohio",
        described(OhioParameters, OhioFacts),
        "## Maine",
        described(MaineFacts),
        "## Parameters",
        "Symbols and defaults are those of Oregon's Appendix C. `tankscreen rbc --set NAME=VALUE` "
        "takes the same names.",
        markdown_table(["Column", "Symbol", "Default", "Meaning"], parameters),
        "## Leaching model",
        "The defaults are the 1999 study's. `tankscreen leach --set` takes the same names.",
        markdown_table(["Column", "Default", "Meaning"], leaching),
    ]


def pages():
    parts = {"views.md": views_page(), "site-columns.md": site_columns_page()}
    return {
        Path(__file__).parent / name: "\n\n".join([NOTICE, *each]) + "\n"
        for name, each in parts.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
