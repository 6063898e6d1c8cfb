"""Reads a table with one result a row, by the mapping that fits its header."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import vocabulary
from tankscreen.pipelines.reading.formats import (
    FIELDS,
    MEANINGS,
    OWN,
    REQUIRED,
    Companion,
    Field,
    Format,
    Rule,
    shipped_formats,
)
from tankscreen.pipelines.reading.grids import Grid, Header, Piece, name_key
from tankscreen.pipelines.reading.lab_text import LabText, completed
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import Headings, Sheet, positions, read_under, unused_note
from tankscreen.pipelines.reading.units import is_unit, same_unit


class Match(NamedTuple):
    format: Format
    header: Header
    companion: Companion | None = None  # if the table is one of these, and holds no results


# Given a companion and the rows that need it, the rows with its columns added, or None.
Join = Callable[[Format, Companion, pl.DataFrame], pl.DataFrame | None]


def recognise(grid: Grid, formats: Sequence[Format]) -> Match | None:
    for header in grid.headers():
        headings = Headings(header.names)
        for each in formats:
            if all(map(headings.matches, each.signature.values())):
                return Match(each, header)
        for each in formats:
            for companion in each.companions:
                # A table that names analytes holds results, and must never be passed over.
                names_analytes = headings.matches(each.columns["analyte"])
                if _has_all(headings, companion.recognised_by) and not names_analytes:
                    return Match(each, header, companion)
    return None


def nearest_miss(grid: Grid, formats: Sequence[Format]) -> tuple[Match, list[str]]:
    """The header that lacks the least of some format, and what it lacks."""

    def misses() -> Iterator[tuple[Match, list[str]]]:
        for header in grid.headers():
            headings = Headings(header.names)
            for each in formats:
                wanted = each.signature.items()
                yield Match(each, header), [n for n, names in wanted if not headings.matches(names)]

    def merit(miss: tuple[Match, list[str]]) -> tuple[int, bool]:
        format_ = miss[0].format
        return len(format_.signature) - len(miss[1]), _is_users(format_)

    return max(misses(), key=merit)


def headed_sheet(grid: Grid, match: Match) -> Sheet:
    """The columns that the format mentions, each named by the key of its heading there."""
    each = match.format
    mentioned = [
        *(name for names in (*each.columns.values(), *each.fallbacks.values()) for name in names),
        *(name for rule in each.rules for name in rule.headings),
        *(name for other in each.companions for name in (*other.recognised_by, *other.join_on)),
    ]
    found = positions(grid, match.header, {name: [name] for name in mentioned})
    key = match.companion.recognised_by[:1] if match.companion else each.columns["sample_id"]
    return read_under(
        grid,
        match.header._replace(ragged=each.ragged),
        {cell_column(name): index for name, index in found.items()},
        Headings(match.header.names).matches(key)[0],
    )


def cell_column(heading: str) -> str:
    return f":{name_key(heading)}"


def read_mapped(grid: Grid, match: Match, options: ReadOptions, join: Join) -> LabText:
    each, headings = match.format, Headings(match.header.names)
    if not headings.matches(each.columns["sample_id"]):
        raise InputError(f"{grid.name}, row {match.header.row}: the header lacks sample_id")
    sheet = headed_sheet(grid, match)
    cells = sheet.rows
    for companion in each.companions:
        if companion.join_on and not _has_all(headings, companion.recognised_by):
            cells = _with_companion(grid, each, companion, cells, join)
    if each.blanks:
        cells = cells.with_columns(pl.col("^:.*$").replace(each.blanks, None))

    if _is_mapping(each):
        absent = [n for rule in each.rules for n in rule.headings if cell_column(n) not in cells]
        if absent:
            raise InputError(f"{grid.name}: a rule of the mapping needs the column {absent[0]}")
    sources = {field: _sources(each, field, cells) for field in FIELDS}
    fixed = _fixed_values(each, headings, sources, options)
    _refuse_missing(grid, match, [f for f in REQUIRED if not sources[f] and f not in fixed])
    given = (field for field in FIELDS if sources[field] or field in fixed)
    rows = cells.with_columns(
        *(_field(each, field, sources[field], fixed.get(field)) for field in given),
        *(why for meaning in MEANINGS for why in _why(meaning, each.rules, cells)),
    )
    if sources["unit"] and (unit := _unit_in_heading(each, headings)):
        rows = _with_unit_conflicts(rows, unit)

    used = [*(name for names in sources.values() for name in names)]
    used += [name for rule in each.rules for name in rule.headings]
    notes = sheet.notes
    if _is_users(each):  # an agency's export always has many that do not matter
        notes += unused_note(match.header, [i for n in used for i in headings.matches([n])], FIELDS)

    def row_text(rows: pl.DataFrame) -> pl.Series:
        text = sheet.as_json(rows["source_row"])
        return rows.select("source_row").join(text, on="source_row", maintain_order="left")[
            "row_text"
        ]

    columns = _described(headings, sources, fixed)
    return LabText(
        each.name,
        completed(rows),
        columns,
        match.header.delimiter,
        notes,
        row_text,
        isinstance(grid, Piece),
    )


def _is_users(each: Format) -> bool:
    return each.name == OWN or _is_mapping(each)


def _is_mapping(each: Format) -> bool:
    return not any(each is shipped for shipped in shipped_formats())


def _has_all(headings: Headings, names: Iterable[str]) -> bool:
    return all(headings.matches([name]) for name in names)


def _with_companion(
    grid: Grid, each: Format, companion: Companion, cells: pl.DataFrame, join: Join
) -> pl.DataFrame:
    joined = join(each, companion, cells)
    if joined is not None:
        return joined
    # A flat export may leave out the column that marks a companion, and still have the rest.
    if companion.required and not all(_sources(each, field, cells) for field in REQUIRED):
        raise InputError(f"{grid.name}: its {companion.name} is not beside it")
    return cells


def _sources(each: Format, field: Field, cells: pl.DataFrame) -> list[str]:
    """The headings that fill a field, in order."""
    held = cells.columns
    spelled = [name for name in each.columns.get(field, []) if cell_column(name) in held]
    return spelled[:1] + [n for n in each.fallbacks.get(field, []) if cell_column(n) in held]


def _fixed_values(
    each: Format, headings: Headings, sources: dict[Field, list[str]], options: ReadOptions
) -> dict[Field, str]:
    """What stands in for a blank: from a heading such as "Depth (m)", the mapping or an option."""

    def remark(*fields: Field) -> str | None:
        found = (i for field in fields for i in headings.matches(sources[field][:1]))
        return next(filter(None, map(headings.remark, found)), None)

    limit_unit = remark("reporting_limit")
    stated: dict[Field, str | None] = {
        "medium": options.medium,
        "unit": options.unit,
        **each.constants,
    }
    remarked: dict[Field, str | None] = {
        "unit": _unit_in_heading(each, headings),
        "limit_unit": limit_unit if limit_unit and is_unit(limit_unit) else None,
        "depth_unit": remark("depth", "depth_top_ft", "depth_bottom_ft"),
    }
    return {field: text for field, text in (*stated.items(), *remarked.items()) if text}


def _unit_in_heading(each: Format, headings: Headings) -> str | None:
    remarks = map(headings.remark, headings.matches(each.columns["result"]))
    return next((remark for remark in remarks if remark and is_unit(remark)), None)


def _with_unit_conflicts(rows: pl.DataFrame, unit: str) -> pl.DataFrame:
    others = [each for each in rows["unit"].drop_nulls().unique() if not same_unit(each, unit)]
    conflict = pl.format("unit '{}' is not the result column's {}", "unit", pl.lit(unit))
    return rows.with_columns(
        fault=pl.coalesce("fault", pl.when(pl.col("unit").is_in(others)).then(conflict))
    )


def _refuse_missing(grid: Grid, match: Match, missing: list[Field]) -> None:
    if missing:
        names = [match.format.columns.get(field, [field])[0] for field in missing]
        options = [f"--{field}" for field in missing if field in ("medium", "unit")]
        hint = f" ({' and '.join(options)} can speak for a whole file)" if options else ""
        raise InputError(
            f"{grid.name}, row {match.header.row}: the header lacks {', '.join(names)}{hint}"
        )


def _field(each: Format, field: Field, headings: list[str], fixed: str | None) -> pl.Expr:
    texts = [pl.col(cell_column(name)) for name in headings]
    if field in each.codes:
        known = {name_key(code): ours for code, ours in each.codes[field].items()}
        texts = [
            pl.coalesce(vocabulary.key(text).replace_strict(known, default=None), text)
            for text in texts
        ]
    if field == "medium" and len(texts) > 1:  # the first that we know, not the first that is filled
        finders = (vocabulary.medium_code, vocabulary.assumed_medium_code)
        texts[:0] = [
            pl.when(find(text).is_not_null()).then(text) for find in finders for text in texts
        ]
    texts += [] if fixed is None else [pl.lit(fixed)]
    return (pl.coalesce(texts) if texts[1:] else texts[0]).alias(field)


def _why(meaning: str, rules: list[Rule], cells: pl.DataFrame) -> list[pl.Expr]:
    """The cell that made the first rule with this meaning hold, in words; if any rule can."""
    reasons = []
    for rule in rules:
        if rule.means == meaning and all(cell_column(name) in cells for name in rule.headings):
            first = rule.headings[0]
            words = pl.format("{} is '{}'", pl.lit(first), pl.col(cell_column(first)))
            reasons.append(pl.when(*_conditions(rule)).then(words))
    return [pl.coalesce(reasons).alias(f"why_{meaning}")] if reasons else []


def _conditions(rule: Rule) -> Iterator[pl.Expr]:
    def among(name: str, codes: list[str]) -> pl.Expr:
        return pl.col(cell_column(name)).str.to_lowercase().is_in([c.lower() for c in codes])

    yield from (among(name, codes) for name, codes in rule.is_.items())
    yield from (~among(name, codes) for name, codes in rule.is_not.items())
    for name, pattern in rule.matches.items():
        yield pl.col(cell_column(name)).str.contains(f"(?i){pattern}")


def _described(
    headings: Headings, sources: dict[Field, list[str]], fixed: dict[Field, str]
) -> dict[str, str]:
    def as_written(name: str) -> str:
        return next((headings.names[index] for index in headings.matches([name])), name)

    origins = {
        field: [*map(as_written, sources[field]), *([repr(fixed[field])] if field in fixed else [])]
        for field in FIELDS
    }
    return {field: ", else ".join(names) for field, names in origins.items() if names}
