"""Fills the HTML templates, which escape everything."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from tankscreen.pipelines.reports import wording
from tankscreen.pipelines.reports.files import replacing

TABLE_ROWS = 200
FILTERS = (wording.label, wording.pathway_name, wording.unit_name, wording.figure, wording.ratio)


def write_page(path: Path, template: str, **values: Any) -> None:
    with replacing(path) as draft:
        draft.write_text(_templates().get_template(template).render(values), encoding="utf-8")


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {each.__name__: each for each in (*FILTERS, wording.amount, wording.plain)}
    templates.filters["whole"] = "{:,}".format
    templates.globals |= {
        "marks": wording.STATUS_MARKS,
        "verdicts": wording.VERDICTS,
        "outcomes": wording.OUTCOMES,
        "table_rows": TABLE_ROWS,
    }
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates
