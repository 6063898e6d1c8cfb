"""Workbooks and exports, read back with other libraries than wrote them."""

import csv
import json

import openpyxl
import polars as pl
import pytest

import tankscreen
from tankscreen.pipelines.reports import spreadsheets
from tests.helpers import HEADER, cli, write

FORMULA = "=1+1"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    rows = [
        f"a,{FORMULA},2024-05-17,soil,benzene,0.02,mg/kg,J",
        f"a,{FORMULA},2024-05-17,soil,toluene,<0.5,mg/kg,",
        "a,<r>x</r>,2024-05-17,soil,benzene,<0.5,mg/kg,",
        "b,s3,2024-05-17,soil,benzene,0.02,mg/kg,",
        "c,-5,2024-05-17,soil,benzene,0.0084,mg/kg,",
    ]
    sites = write(folder / "s.csv", "site_id,daf,latitude,longitude", "a,,45.5,-122.6", "b,600,,")
    lab = write(folder / "lab.csv", f"{HEADER},qualifier", *rows)
    return tankscreen.run(lab, folder / "store", sites=sites)


def test_the_workbook_has_limits_in_its_header_and_shades_by_each_sites_own(store):
    """Appendix A's lowest for benzene is 0.0084 mg/kg; site b's dilution lifts its limit."""
    sheet = openpyxl.load_workbook(store.report(pages=0)[1])["Soil"]
    limits, others, units, names, *samples = ([row[1], *row[6:]] for row in sheet.iter_rows())
    assert [each[1].value for each in (limits, others, units, names)] == [
        0.0084,
        1,
        "mg/kg",
        "benzene",
    ]
    cells = {row[0].value: row for row in samples}
    assert cells[FORMULA][0].data_type == "s"
    assert [cell.value for cell in cells[FORMULA][1:]] == [0.02, "<0.5"]
    assert '" J"' in cells[FORMULA][1].number_format
    looks = {
        name: (row[1].font.b, row[1].font.i, bool(row[1].fill.patternType))
        for name, row in cells.items()
    }
    assert looks == {
        FORMULA: (True, False, True),
        "<r>x</r>": (False, True, True),
        "s3": (False, False, False),
        "-5": (False, False, False),
    }


def test_a_sites_workbook_has_a_limit_for_each_pathway(store):
    sheet = openpyxl.load_workbook(store.report("c")[1])["Soil"]
    limits = {row[0]: row[6] for row in sheet.iter_rows(values_only=True)}
    assert limits["Soil to indoor air: residential"] == 0.068  # Appendix A


def test_rows_and_columns_past_excels_limits_go_on_in_further_sheets(store, tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "SHEET_ROWS", 6)
    monkeypatch.setattr(spreadsheets, "SHEET_COLUMNS", 7)
    book = openpyxl.load_workbook(store.report(pages=0)[1])
    assert book.sheetnames[:4] == ["Soil", "Soil (2)", "Soil, part 2", "Soil, part 2 (2)"]
    book = openpyxl.load_workbook(store.export("limits", tmp_path / "limits.xlsx"))
    assert sum(sheet.max_row - 1 for sheet in book) == store.view("limits").height > 5


def test_csv_guards_formulas_and_says_so_unless_verbatim(store, tmp_path):
    def sample_ids(*options):
        done = cli("export", "results", tmp_path / "r.csv", "--out", store.out, *options)
        with (tmp_path / "r.csv").open(encoding="utf-8-sig") as file:
            return {row["sample_id"] for row in csv.DictReader(file)}, done.stderr

    guarded, warning = sample_ids()
    assert guarded == {f"'{FORMULA}", "<r>x</r>", "s3", "-5"}
    assert "2 cell(s) would open as a formula" in warning
    assert sample_ids("--verbatim", "--site", "a") == ({FORMULA, "<r>x</r>"}, "")


def test_the_county_fills_every_view_and_each_exports_whole(county, tmp_path):
    for view in county.views:
        rows = county.view(view).sort(pl.all())
        assert rows.height, view
        exported = pl.read_parquet(county.export(view, tmp_path / "view.parquet"))
        assert exported.shape == rows.shape
    assert pl.read_excel(county.export("runs", tmp_path / "runs.xlsx")).height == 2


def test_sites_export_as_geojson(store, tmp_path):
    with pytest.warns(UserWarning, match=r"2 site\(s\) have no coordinates"):
        first, *others = json.loads(store.export("sites", tmp_path / "s.geojson").read_text())[
            "features"
        ]
    assert first["geometry"] == {"type": "Point", "coordinates": [-122.6, 45.5]}
    assert first["properties"]["status"] == "exceeds"
    assert [site["geometry"] for site in others] == [None, None]


@pytest.mark.parametrize(
    ("view", "name", "message"),
    [
        ("results; DROP", "a.csv", "no view"),
        ("results", "screening.duckdb", "must end in"),
        ("results", "parquet/a.parquet", "inside the store"),
        ("results", "a.geojson", "only sites"),
    ],
)
def test_a_wrong_export_is_refused(store, view, name, message):
    with pytest.raises(tankscreen.InputError, match=message):
        store.export(view, store.out / name)


def test_each_results_outcome_agrees_with_the_comparisons(county):
    for outcome, view in {
        "exceeds": "exceedances",
        "inconclusive": "inconclusive WHERE blocks",
    }.items():
        keys = "SELECT DISTINCT sample_key, analyte FROM {} ORDER BY ALL"
        ours = county.sql(keys.format("result_outcomes WHERE outcome = ?"), outcome)
        assert ours.rows() == county.sql(keys.format(view)).rows() != []
    assert county.view("result_outcomes").height == county.view("results").height
