"""Writes workbooks in which text is only ever text, and no row is lost to Excel's limits."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reports.files import replacing

SHEET_ROWS, SHEET_COLUMNS, CELL_CHARACTERS = 1_048_576, 16_384, 32_767
FIRST_DAY = date(1900, 3, 1)  # Excel's dates are wrong before it
HEADING = {"bold": True, "bg_color": "#E8EDF1", "text_wrap": True, "valign": "vcenter"}


class Styled(NamedTuple):
    value: Any
    style: Any


class Book:
    def __init__(self, workbook: Any, path: Path) -> None:
        self._workbook, self._path = workbook, path
        self._styles: dict[str, Any] = {}
        self._heading = self.style(**HEADING)
        self._dates = {
            date: self.style(num_format="yyyy-mm-dd"),
            datetime: self.style(num_format="yyyy-mm-dd hh:mm:ss"),
        }

    def style(self, **properties: Any) -> Any:
        key = repr(properties)
        if key not in self._styles:
            self._styles[key] = self._workbook.add_format(properties)
        return self._styles[key]

    def add(
        self,
        name: str,
        header: Sequence[Sequence[Any]],
        rows: Iterable[Iterable[tuple[int, Any]]],
        widths: Sequence[int],
        frozen_columns: int = 1,
    ) -> None:
        """Each row gives its cells with their columns. A full sheet goes on in another."""
        sheets = [self._sheet(name, header, widths, frozen_columns)]
        row = len(header)
        for cells in rows:
            if row == SHEET_ROWS:
                further = f"{name[:25]} ({len(sheets) + 1})"
                sheets.append(self._sheet(further, header, widths, frozen_columns))
                row = len(header)
            for column, cell in cells:
                self._write(sheets[-1], row, column, cell, None)
            row += 1
        for sheet in sheets:
            last = row if sheet is sheets[-1] else SHEET_ROWS
            sheet.autofilter(len(header) - 1, 0, last - 1, len(widths) - 1)

    def add_frames(self, name: str, frames: Iterator[pl.DataFrame]) -> None:
        first = next(frames)
        rows = (row for part in ([first], frames) for frame in part for row in frame.iter_rows())
        widths = [max(len(column) + 4, 14) for column in first.columns]
        self.add(name, [first.columns], map(enumerate, rows), widths)

    def _sheet(
        self, name: str, header: Sequence[Sequence[Any]], widths: Sequence[int], frozen: int
    ) -> Any:
        sheet = self._workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        for row, cells in enumerate(header):
            for column, cell in enumerate(cells):
                self._write(sheet, row, column, "" if cell is None else cell, self._heading)
        sheet.freeze_panes(len(header), frozen)
        sheet.repeat_rows(0, len(header) - 1)
        sheet.set_landscape()
        return sheet

    def _write(self, sheet: Any, row: int, column: int, cell: Any, style: Any) -> None:
        if type(cell) is Styled:
            cell, style = cell
        kind = type(cell)
        if kind is float or (kind is int and abs(cell) < 1e15):  # Excel keeps 15 figures
            sheet.write_number(row, column, cell, style)
        elif kind is bool:
            sheet.write_boolean(row, column, cell, style)
        elif kind is datetime or (kind is date and cell >= FIRST_DAY):
            sheet.write_datetime(row, column, cell, self._dates[kind])
        elif cell is not None:
            text = str(cell)
            if len(text) > CELL_CHARACTERS:
                raise InputError(
                    f"{self._path}, sheet {sheet.name}, row {row + 1}: a text is longer than "
                    "Excel allows; export to CSV or Parquet instead"
                )
            if text.startswith("<r>") and text.endswith("</r>"):  # xlsxwriter takes it for XML
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
            else:
                sheet.write_string(row, column, text, style)


@contextmanager
def workbook(path: Path) -> Iterator[Book]:
    options = {"constant_memory": True, "use_zip64": True, "nan_inf_to_errors": True}
    try:
        with replacing(path) as draft, xlsxwriter.Workbook(draft, options) as opened:
            yield Book(opened, path)
    except FileCreateError as error:
        raise InputError(f"{path}: {error}") from error
