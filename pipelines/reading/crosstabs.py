"""Reads a table with samples along one edge and analytes along the other."""

import re
from collections.abc import Sequence

import polars as pl

from tankscreen.pipelines.reading import units, vocabulary
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.crosstab_blocks import Block, blocks_in
from tankscreen.pipelines.reading.crosstab_lines import BESIDE, Layout, Line, only_unit
from tankscreen.pipelines.reading.grids import Grid
from tankscreen.pipelines.reading.lab_text import LabText, completed
from tankscreen.pipelines.reading.options import ReadOptions

FORMAT = "crosstab"
# With fewer different names than this, the table has one result a row, and is no cross-tab.
LEAST_DISTINCT_SHARE = 0.6
# What a unit alone suggests, in words that are then noted as assumed.
MEDIUM_BY_UNIT = {"soil": "solid", "groundwater": "water", "air": "gas"}


def read_crosstab(grid: Grid, sheet: str | None, options: ReadOptions) -> LabText | None:
    cells, delimiter = grid.whole()
    tables = [(block, Layout(block), turned) for block, turned in blocks_in(cells)]
    if not any(layout.analytes for _, layout, _ in tables):
        return None
    if any(_repeats_analytes(layout) for _, layout, _ in tables):
        return None

    layouts = [layout for _, layout, _ in tables]
    titles = [sheet or "", *layouts[0].titles]
    remarks = [*titles, *(text for each in layouts for text in (*each.titles, *each.footnotes))]
    frames = []
    for block, layout, _ in tables:
        if not layout.analytes:
            if block.measured.sum() > 1 and block.known.any():
                return None  # better refused than read in part
            continue
        unit = options.unit or _first_unit(layout.titles, layout.footnotes, remarks)
        named = _media_in([*layout.titles, *layout.sections]) or _media_in(titles)
        results = _with_footnote_doubts(_results(block, layout, unit), layout.footnotes)
        frames.append(_with_media(results, options.medium, named))
    rows = completed(pl.concat(frames, how="diagonal")).sort("source_row", "source_column")
    if rows.is_empty():
        return None

    notes = [*grid.notes]
    if not_read := dict.fromkeys(name for layout in layouts for name in layout.not_read):
        notes.append(f"not read as samples or analytes: {'; '.join(not_read)}")
    if undated := dict.fromkeys(name for layout in layouts for name in layout.undated):
        notes.append(f"read as samples, though they have no date: {'; '.join(undated)}")
    down, across = ("samples", "analytes") if tables[0][2] else ("analytes", "samples")
    return LabText(FORMAT, rows, {down: "down", across: "across"}, delimiter, notes, _row_text)


def _repeats_analytes(layout: Layout) -> bool:
    names = [line.fields.get("analyte") for line in layout.analytes]
    return len({*names}) < LEAST_DISTINCT_SHARE * len(names) > 2


def _first_unit(*places: Sequence[str]) -> str | None:
    """The unit of the first place that mentions any, if it mentions only one."""
    said = (texts for texts in places if units.units_mentioned(" ; ".join(texts)))
    return only_unit(next(said, []))


def _results(block: Block, layout: Layout, default_unit: str | None) -> pl.DataFrame:
    """One row for each filled cell where an analyte's line crosses a sample's."""
    cells = _lines(layout.analytes, "a_").join(_lines(layout.samples, "s_"), how="cross")
    a, s = cells["a_index"].to_numpy(), cells["s_index"].to_numpy()

    def beside(kind: str) -> pl.Expr:
        rows, columns = (cells[f"{side}_{kind}"].fill_null(-1).to_numpy() for side in "as")
        texts = (block.text[rows, s], block.text[a, columns])
        return pl.coalesce(
            pl.when(pl.col(f"{side}_{kind}").is_not_null()).then(_filled(text))
            for side, text in zip("as", texts, strict=True)
        ).alias(kind)

    stated = [pl.col(f"{side}_{name}") for name in ("unit", "section_unit") for side in "as"]
    cells = cells.with_columns(
        *map(beside, BESIDE),
        result=_filled(block.text[a, s]),
        unit=pl.coalesce(*stated, pl.lit(default_unit, pl.String)),
        other_unit=pl.coalesce("s_unit", "s_section_unit"),
        source_row=block.source_row[a, s],
        source_column=block.source_column[a, s],
    ).filter(pl.col("result").is_not_null() | pl.col("qualifier").is_not_null())

    unheaded = pl.any_horizontal(~pl.col("a_headed"), ~pl.col("s_headed"))
    shifted = unheaded.any().over("source_row") & ~unheaded.all().over("source_row")
    doubted = pl.when(pl.col("a_doubtful") & pl.col("a_unit").is_null()).then(
        pl.lit(default_unit, pl.String)
    )
    cells = cells.with_columns(pl.coalesce("other_unit", doubted))
    pairs = cells.select("unit", "other_unit").drop_nulls().unique().rows()
    differing = ["|".join(pair) for pair in pairs if not units.same_unit(*pair)]
    return cells.with_columns(
        fault=pl.when(shifted)
        .then(pl.lit("the row has a value under no heading, so its cells may have shifted"))
        .when(pl.concat_str("unit", "other_unit", separator="|").is_in(differing))
        .then(
            pl.format(
                "the headings leave open whether the unit is '{}' or '{}'", "unit", "other_unit"
            )
        )
    )


def _with_footnote_doubts(rows: pl.DataFrame, footnotes: Sequence[str]) -> pl.DataFrame:
    """Such as "TPH-D is reported in mg/L", under a title that says ug/L."""
    sentences = (each for note in footnotes for each in re.split(r"[;.] ", note))
    stated = [(each, unit) for each in sentences if "=" not in each and (unit := only_unit([each]))]
    doubts = {}
    for name, unit in (
        rows.filter(pl.col("a_unit").is_null())
        .select("analyte", "unit")
        .drop_nulls()
        .unique()
        .rows()
    ):
        is_tph = str(known_analyte(name)).startswith("tph_")
        words = [re.escape(name), *(["tph", "hydrocarbons"] if is_tph else [])]
        for sentence, other in stated:
            if not units.same_unit(unit, other) and re.search(
                rf"(?i)(?<!\w)({'|'.join(words)})(?!\w)", sentence
            ):
                doubts[name] = f"the unit is '{unit}', but a footnote says '{sentence}'"
    doubt = pl.col("analyte").replace_strict(doubts, default=None, return_dtype=pl.String)
    return rows.with_columns(fault=pl.coalesce("fault", doubt))


def _filled(texts: Sequence[str] | object) -> pl.Expr:
    return pl.lit(pl.Series(texts, dtype=pl.String)).replace("", None)  # type: ignore[arg-type]


def _lines(lines: list[Line], prefix: str) -> pl.DataFrame:
    fields = {name for line in lines for name in line.fields}
    columns = [
        pl.Series("index", [line.index for line in lines], pl.Int64),
        pl.Series("headed", [bool(line.fields) for line in lines]),
        pl.Series("doubtful", [line.doubtful_unit for line in lines]),
        pl.Series("unit", [line.unit for line in lines], pl.String),
        pl.Series("section_unit", [line.section_unit for line in lines], pl.String),
        *(pl.Series(kind, [line.beside.get(kind) for line in lines], pl.Int64) for kind in BESIDE),
    ]
    return pl.DataFrame(
        [
            *(column.alias(prefix + column.name) for column in columns),
            *(
                pl.Series(name, [line.fields.get(name) for line in lines], pl.String)
                for name in fields
            ),
        ]
    )


def _media_in(titles: Sequence[str]) -> list[str]:
    words = " ".join(titles).lower().replace("ground water", "groundwater")
    spellings = [
        (name, code) for code, names in vocabulary.medium_spellings().items() for name in names
    ]
    found = [code for name, code in spellings if name in map(str.lower, titles)]
    for name, code in sorted(spellings, key=lambda pair: -len(pair[0])):  # "soil gas" before "soil"
        # A short word could be anything, and a place may be named for a lake or river.
        if len(name) > 3 and (" " in name or name == code or name == f"{code}s"):
            words, count = re.subn(rf"\b{re.escape(name)}\b", "", words)
            found += [code] if count and code != "product" else []
    return sorted({*found})


def _with_media(rows: pl.DataFrame, stated: str | None, named: list[str]) -> pl.DataFrame:
    """A sample's own medium; else the option's, the title's only one, or what its unit suggests."""
    if "medium" not in rows:
        rows = rows.with_columns(medium=pl.lit(None, pl.String))
    if stated or len(named) == 1:
        return rows.with_columns(pl.col("medium").fill_null(stated or named[0]))
    by_unit = {}
    for unit in rows["unit"].drop_nulls().unique():
        fitting = [word for code, word in MEDIUM_BY_UNIT.items() if units.conversion(code, unit)]
        gas_only = named and {*named} <= {"air", "soil_gas"}
        if fitting and (len(fitting) < len(MEDIUM_BY_UNIT) or gas_only):  # ppm fits them all
            by_unit[unit] = fitting[-1 if gas_only else 0]
    guessed = pl.col("unit").replace_strict(by_unit, default=None, return_dtype=pl.String)
    return rows.with_columns(pl.col("medium").fill_null(guessed))


def _row_text(rows: pl.DataFrame) -> pl.Series:
    names = ("sample_date", "analyte", "result", "unit")
    cells = pl.struct("sample_id", *(pl.col(f"reported_{n}").alias(n) for n in names), "qualifier")
    return rows.select(cells.struct.json_encode()).to_series()
