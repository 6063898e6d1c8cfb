"""Workbooks, Parquet and archives, all made up."""

import gzip
import io
import re
import zipfile
from datetime import date

import polars as pl
import pytest
import xlsxwriter
import xlwt

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import caps
from tests.helpers import HEADER, read, screen, soil

DAY = date(2024, 5, 17)
ROWS = [
    HEADER.split(","),
    ["007", 12, DAY, "soil", "benzene", 1.234, "mg/kg"],
    ["007", 12, DAY, "soil", "lead", 1.2345e-10, "mg/kg"],
]
CSV = "\n".join(",".join(map(str, row)) for row in ROWS).encode()


def xlsx(corner=(0, 0), **sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(corner[0] + index, corner[1], row)
    return buffer.getvalue()


def xls(rows):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("EDD")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(
                r, c, cell, xlwt.easyxf(num_format_str="M/D/YY" if cell is DAY else "general")
            )
    book.save(buffer)
    return buffer.getvalue()


def parquet(rows):
    buffer = io.BytesIO()
    pl.DataFrame(rows[1:], schema=rows[0], orient="row").write_parquet(buffer)
    return buffer.getvalue()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


SAVED = {
    "xlsx": xlsx(Results=ROWS),
    "xlsx with a cover": xlsx(Cover=[["Quarterly report"]], Empty=[], Results=ROWS),
    "xls": xls(ROWS),
    "parquet": parquet(ROWS),
    "gzip": gzip.compress(CSV),
    "zip": zipped({"a/lab.csv": CSV, "__MACOSX/a/._lab.csv": b"\0", "a/": b""}),
    "nested": zipped({"inner.zip": zipped({"lab.xlsx.gz": gzip.compress(xlsx(Results=ROWS))})}),
}


@pytest.mark.parametrize("kind", SAVED)
def test_every_container_reads_as_the_csv_does(kind):
    lab = read(SAVED[kind], name="any.name")
    columns = ["site_id", "sample_id", "sample_date", "value", "source_row"]
    assert lab.results.select(columns).rows() == [
        ("007", "12", DAY, 1.234, 2),
        ("007", "12", DAY, 1.2345e-10, 3),
    ]
    assert [part.error for part in lab.parts if part.error] == []


def test_a_typed_number_is_not_misread_beside_decimal_commas():
    rows = [*ROWS, ["007", 13, DAY, "soil", "lead", "<0,5", "mg/kg"]]
    assert read(xlsx(Results=rows)).results["value"].to_list() == [1.234, 1.2345e-10, 0.5]


def test_a_cell_is_traced_past_empty_margins_and_an_error_is_not_a_blank():
    rows = [["Soil, mg/kg", "B-1", "B-2"], ["Benzene", 5, "=1/0"]]
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row("C4", rows[0])
        sheet.write_row("C5", rows[1][:2])
        sheet.write_formula("E5", rows[1][2], None, "#DIV/0!")
    lab = read(buffer.getvalue())
    assert lab.results.select("source_row", "source_column").rows() == [(5, 4)]
    assert lab.set_aside.select("source_row", "source_column", "kind").rows() == [
        (5, 5, "unreadable")
    ]


def test_a_raised_footnote_mark_is_no_digit():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet, raised = book.add_worksheet(), book.add_format({"font_script": 1})
        sheet.write_row("A1", ["Soil gas", "SG-1"])
        sheet.write_rich_string("A2", "Benzene (ug/m", raised, "3", ")")
        sheet.write_rich_string("B2", "45", raised, "2")
    assert read(buffer.getvalue()).results.select("value", "unit").rows() == [(45, "ug/m3")]


def test_a_bad_member_or_sheet_is_named_on_every_run_and_the_rest_are_screened(tmp_path):
    book = xlsx(Good=ROWS, Odd=[["x", "y"], ["benzene", "benzene"]])
    other = f"{HEADER}\n{soil('lead', 3)}"
    path = tmp_path / "q1.zip"
    path.write_bytes(zipped({"../up.csv": other, "book.xlsx": book, "report.pdf": b"%PDF-1.7"}))
    for _ in range(2):
        store = screen(tmp_path, path)
        named = [
            re.split("[:,] ", error)[0].removeprefix(str(path)) for error in store.outcome.skipped
        ]
        assert named == ["/book.xlsx#Odd", "/report.pdf"]
    assert store.rows("SELECT DISTINCT source_file FROM results ORDER BY 1") == [
        ("q1.zip/../up.csv",),
        ("q1.zip/book.xlsx#Good",),
    ]
    assert not (tmp_path.parent / "up.csv").exists()


def test_a_sites_file_may_be_a_workbook(tmp_path):
    (tmp_path / "lab.csv").write_bytes(CSV)
    sites = tmp_path / "sites.xlsx"
    sites.write_bytes(xlsx(Notes=[["by the county"]], Sites=[["Site", "DAF"], ["007", 20], [7, 5]]))
    store = screen(tmp_path, tmp_path / "lab.csv", sites=sites)
    assert store.rows("SELECT site_id, daf FROM sites") == [("007", 20), ("7", 5)]
    assert "7 (did you mean 007?)" in store.outcome.warnings[0]


def far_corner():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return buffer.getvalue()


BOMB = b"\0" * (caps.ALWAYS_EXPANDED_BYTES + 1)
REFUSED = {
    "expands to more than 100 MB": lambda: zipped({"a.csv": BOMB}),
    "expands to more than": lambda: gzip.compress(BOMB, 6),
    "nested more than 3 deep": lambda: gzip.compress(zipped({"a": zipped({"b": SAVED["zip"]})})),
    "17,179,869,184 cells": far_corner,
    "holds no files": lambda: zipped({}),
    "cannot be unpacked": lambda: SAVED["gzip"][:-20],
    "not a workbook that can be read": lambda: SAVED["xls"][:600],
    "not an xlsx or xls workbook": lambda: zipped({"[Content_Types].xml": "", "word/a.xml": ""}),
    "not a Parquet file": lambda: SAVED["parquet"][:-9],
    "workbook is empty": lambda: xlsx(Empty=[]),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_damaged_or_oversized_file_is_refused(message):
    with pytest.raises(InputError, match=rf"^lab\.bin[^\n]*{message}[^\n]*$"):
        read(REFUSED[message](), name="lab.bin")
