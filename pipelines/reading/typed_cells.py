"""Workbooks and Parquet files, whose cells have types, as grids of text."""

import io
import re
import zipfile
from collections.abc import Callable

import fastexcel
import polars as pl
import pyarrow
import pyarrow.parquet

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import caps
from tankscreen.pipelines.reading.grids import CellGrid
from tankscreen.pipelines.reading.options import DecimalMark
from tankscreen.pipelines.reading.unpacking import DAMAGE

PARQUET_MAGIC = b"PAR1"
XLS_MAGIC = b"\xd0\xcf\x11\xe0"
ERROR_CELL = "#ERROR"
_FILLED_CELL = r"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+[0-9]+)["'](?:[^>]*[^/])?>"""
_COMMA_DECIMAL = (
    r"^(?:ND)?\s*(?:[<>]\s*[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|[<>]?\s*0,[0-9]+)\s*\w{0,2}$"
)
SHARED_STRINGS = "xl/sharedStrings.xml"
_RAISED_RUN = re.compile(r'("superscript"(?:(?!</r>).){0,999}?<t[^>]*>)([0-9, ]+)(?=<)')
_RAISE = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", ", ")
_SMALL = r"^-?0(\.000[0-9]+)?$"


def workbook_grids(name: str, content: bytes, decimal: DecimalMark | None) -> dict[str, CellGrid]:
    """Each sheet that has values, by its name."""
    try:
        if not content.startswith(XLS_MAGIC):  # the old format cannot hold so many cells
            _refuse_vast_sheets(name, content)
            content = _with_raised_digits(content)
        book = fastexcel.read_excel(content)
        sheets = {sheet: _cells(book, sheet, decimal) for sheet in book.sheet_names}
    except (fastexcel.FastExcelError, *DAMAGE, RuntimeError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"{name}: not a workbook that can be read ({cause})") from error
    filled = {sheet: cells for sheet, cells in sheets.items() if cells.height}
    if not filled:
        raise InputError(f"{name}: the workbook is empty")
    grids = {}
    for sheet, cells in filled.items():
        label = f"{name}#{sheet}" if len(filled) > 1 else name
        caps.enforce(label, cells.width, caps.COLUMNS, "columns")
        grids[sheet] = CellGrid(label, cells)
    return grids


def parquet_grid(name: str, content: bytes, decimal: DecimalMark | None) -> CellGrid:
    """The column names count as row 1, as they would in a CSV."""
    try:
        shape = pyarrow.parquet.read_metadata(pyarrow.BufferReader(content))
        caps.enforce(name, shape.num_columns, caps.COLUMNS, "columns")
        caps.enforce(name, shape.num_columns * shape.num_rows, caps.PARQUET_CELLS, "cells")
        typed = pl.read_parquet(io.BytesIO(content))
        text = pl.DataFrame({str(index): _as_text(column) for index, column in enumerate(typed)})
    except (pyarrow.ArrowException, pl.exceptions.PolarsError, OSError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"{name}: not a Parquet file that can be read ({cause})") from error
    numeric = [pl.lit(dtype.is_numeric()) for dtype in typed.dtypes]
    heading = pl.DataFrame([typed.columns], schema=text.columns, orient="row")
    return CellGrid(name, pl.concat([heading, _as_shown(text, decimal, lambda: numeric)]))


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if column.dtype.is_nested() or column.dtype == pl.Duration:
        return column.is_not_null().replace_strict({True: ERROR_CELL, False: None})
    return column.cast(pl.String)


def _cells(book: fastexcel.ExcelReader, sheet: str, decimal: DecimalMark | None) -> pl.DataFrame:
    def load(dtype: fastexcel.DType) -> fastexcel.ExcelSheet:
        return book.load_sheet(sheet, header_row=None, skip_rows=0, dtypes=dtype)

    loaded = load("string")
    if not loaded.height:
        return pl.DataFrame()
    batch, errors = loaded.to_arrow_with_errors()
    columns = pl.DataFrame(batch).get_columns()
    for error in errors.errors if errors else []:
        columns[error.position[1]].scatter(error.position[0], ERROR_CELL)
    text = pl.DataFrame(columns)

    # fastexcel writes a number to nine decimals, which can cut a small one short.
    if text.select(pl.any_horizontal(pl.all().str.contains(_SMALL).any())).item():
        text = text.with_columns(
            pl.when(pl.col(exact.name).str.contains(_SMALL) & (exact != 0))
            .then(exact.cast(pl.String))
            .otherwise(exact.name)
            .alias(exact.name)
            for exact in load("float").to_polars()
        )
    # Only numbers convert to true or false, and text does not.
    text = _as_shown(
        text, decimal, lambda: [pl.lit(each.is_not_null()) for each in load("boolean").to_polars()]
    )
    left = loaded.selected_columns[0].absolute_index
    blank = pl.repeat(None, text.height, dtype=pl.String, eager=True)
    return pl.DataFrame({str(index): each for index, each in enumerate([blank] * left + [*text])})


def _as_shown(
    text: pl.DataFrame, decimal: DecimalMark | None, numeric: Callable[[], list[pl.Expr]]
) -> pl.DataFrame:
    """Beside text such as "<0,5", a typed 1.234 must be written 1,234, or it would read as 1234."""
    commas = text.select(pl.any_horizontal(pl.all().str.contains(_COMMA_DECIMAL).any())).item()
    if decimal == "point" or not (commas or decimal == "comma"):
        return text
    return text.select(
        pl.when(is_number).then(pl.col(name).str.replace(".", ",", literal=True)).otherwise(name)
        for name, is_number in zip(text.columns, numeric(), strict=True)
    )


def _with_raised_digits(content: bytes) -> bytes:
    """Formatting is lost in reading, so 45 with a footnote's raised 2 would become 452."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if SHARED_STRINGS not in archive.namelist() or b"superscript" not in (
            xml := archive.read(SHARED_STRINGS)
        ):
            return content
        raised = _RAISED_RUN.sub(lambda run: run[1] + run[2].translate(_RAISE), xml.decode())
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as copy:
            for entry in archive.namelist():
                copy.writestr(entry, raised if entry == SHARED_STRINGS else archive.read(entry))
    return buffer.getvalue()


def _refuse_vast_sheets(name: str, content: bytes) -> None:
    """The reader fills in a sheet's whole rectangle, so one far-off cell could exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{name}: this is not an xlsx or xls workbook; save it as one")
        for entry in archive.namelist():
            if not entry.lower().endswith(".xml"):
                continue
            xml = archive.read(entry)
            if re.search(rb"<(\w+:)?sheetData", xml):
                caps.enforce(name, _extent(xml), caps.WORKBOOK_CELLS, "cells in one sheet's range")


def _extent(xml: bytes) -> int:
    tags = pl.Series([xml.decode(errors="ignore")]).str.extract_all(_FILLED_CELL).explode()
    references = tags.drop_nulls().str.extract(_FILLED_CELL)
    if references.is_empty():
        return 0
    last = max(references.str.extract("([A-Z]+)").unique(), key=lambda name: (len(name), name))
    width = sum(26**place * (ord(letter) - 64) for place, letter in enumerate(reversed(last)))
    rows = references.str.extract("([0-9]+)").cast(pl.Float64).top_k(1).item()
    return int(width * min(rows, 1e18))
