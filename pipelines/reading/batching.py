"""Interprets tables in batches of a steady size: many small ones at once, a large one in pieces."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
import polars as pl

from tankscreen.pipelines.reading.conventions import Conventions, evidence_in, moisture_rows
from tankscreen.pipelines.reading.lab_results import interpret
from tankscreen.pipelines.reading.lab_text import LabText
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.schemas.results import ReadResults, ReadSetAside

BATCH_ROWS = 300_000
NAMES_SHOWN = 5

# Takes a batch's results and rows set aside. Their `table_number` says whose each is.
Sink = Callable[[pl.DataFrame, pl.DataFrame], None]


class Taken(NamedTuple):
    table_number: int
    format: str
    rows: int
    columns: dict[str, str]
    notes: list[str]  # complete once the batcher has finished


class _Waiting(NamedTuple):
    table_number: int
    text: LabText
    default_site: str


class Batcher:
    """The sink may get rows of a table that then fails, or is read again under a new number."""

    def __init__(self, sink: Sink, options: ReadOptions) -> None:
        self._sink, self._options, self._numbers = sink, options, count()
        self._waiting: dict[Conventions, list[_Waiting]] = defaultdict(list)
        self._waiting_rows = 0
        self._threads = ThreadPoolExecutor(1)
        self._under_way: deque[Future[list[pl.DataFrame]]] = deque()
        self._notes: dict[int, list[str]] = {}
        self._near_matches: dict[int, set[tuple[str, str]]] = defaultdict(set)

    def take(self, pieces: Callable[[], Iterator[LabText]], default_site: str) -> Taken:
        """Each piece is first read by its own evidence, which is nearly always the table's."""
        number, rows, whole = next(self._numbers), 0, None
        used, moisture = [], []
        for text in pieces():
            evidence = evidence_in(text.rows)
            whole = evidence if whole is None else whole + evidence
            settled, notes = evidence.conventions(text.delimiter, self._options)
            used.append(settled)
            if text.is_piece:
                moisture.append(moisture_rows(text.rows))
            rows += text.rows.height
            self._add(_Waiting(number, text, default_site), settled)
        assert whole is not None

        if len(used) > 1:
            settled, notes = whole.conventions(text.delimiter, self._options)
            # Row 0 marks a copy that only lends its moisture.
            lent = pl.concat(moisture).with_columns(pl.col("source_row") * 0)
            if {*used} != {settled} or lent.height:
                number = next(self._numbers)
                for text in pieces():
                    own = lent.join(text.rows, on="sample_id", how="semi")
                    more = replace(text, rows=pl.concat([text.rows, own]))
                    self._add(_Waiting(number, more, default_site), settled)
        if not (settled.names_sites or self._options.site_id):
            notes.insert(0, f"it names no site, so the site is {default_site} (see --site-id)")
        self._notes[number] = [*text.notes, *notes]
        return Taken(number, text.format, rows, text.columns, self._notes[number])

    def finish(self) -> None:
        self._flush(under_way=0)
        self._threads.shutdown()
        for number, near in self._near_matches.items():
            hints = [f"'{name}' (did you mean {code}?)" for name, code in sorted(near)]
            more = f" and {len(near) - NAMES_SHOWN} more" if len(near) > NAMES_SHOWN else ""
            note = f"analytes not screened: {', '.join(hints[:NAMES_SHOWN])}{more}"
            self._notes.get(number, []).append(note)

    def _add(self, waiting: _Waiting, conventions: Conventions) -> None:
        self._waiting[conventions].append(waiting)
        self._waiting_rows += waiting.text.rows.height
        if self._waiting_rows >= BATCH_ROWS:
            self._flush()

    def _flush(self, under_way: int = 1) -> None:
        """Another thread interprets while this one reads on. The sink is called here, in order."""
        if self._waiting:
            self._under_way.append(self._threads.submit(self._interpret_all, self._waiting))
        self._waiting, self._waiting_rows = defaultdict(list), 0
        while len(self._under_way) > under_way:
            results, set_aside = self._under_way.popleft().result()
            near = results.select("table_number", "analyte", "suggestion").drop_nulls().unique()
            for number, name, code in near.rows():
                self._near_matches[number].add((name, code))
            self._sink(results, set_aside)

    def _interpret_all(self, waiting: dict[Conventions, list[_Waiting]]) -> list[pl.DataFrame]:
        batches = (self._interpret(*each) for each in waiting.items())
        return [*map(pl.concat, zip(*batches, strict=True))]

    def _interpret(
        self, conventions: Conventions, tables: list[_Waiting]
    ) -> tuple[pl.DataFrame, pl.DataFrame]:
        sizes = pl.Series([each.text.rows.height for each in tables])
        facts = pl.DataFrame(
            {
                "piece": range(len(tables)),
                "table_number": [each.table_number for each in tables],
                "default_site": [self._options.site_id or each.default_site for each in tables],
            }
        )
        rows = pl.concat([each.text.rows for each in tables], rechunk=True).hstack(
            facts[np.repeat(np.arange(len(tables)), sizes)]
        )
        fill = bool(self._options.site_id) or not conventions.names_sites
        results, unusable = interpret(rows, conventions, fill_sites=fill)
        described = [
            some.with_columns(row_text=tables[piece].text.row_text(some))
            for (piece,), some in unusable.partition_by("piece", as_dict=True).items()
        ]
        set_aside = ReadSetAside.completed(described).sort(
            "table_number", "source_row", "source_column"
        )
        return results.select(list(ReadResults.dtypes())), ReadSetAside.checked(set_aside)
