"""Lab files, all made up, in the ways that people write them."""

from datetime import date

import pytest

from tankscreen.pipelines.errors import InputError
from tests.helpers import HEADER, read, soil

CLEAN = f"{HEADER}\n{soil('TPH-D', 1200.5)}\na,café,2024-05-18,groundwater,Benzene,<0.5,µg/L\n"
USUAL = dict(zip(HEADER.split(","), soil("benzene", 2).split(","), strict=True))


def quoted(cell):
    return '"' + cell.replace('"', '""') + '"'


def read_row(**cells):
    row = USUAL | cells
    return read(",".join(row) + "\n" + ",".join(map(quoted, row.values())))


def read_column(name, *cells, delimiter=",", **options):
    rows = [delimiter.join(f'"{cell}"' for cell in (USUAL | {name: x}).values()) for x in cells]
    return read("\n".join([delimiter.join(USUAL), *rows]), **options)


@pytest.mark.parametrize(
    ("cells", "value", "detected"),
    [
        ({"result": "1.5E-03"}, 0.0015, True),
        ({"result": "1,200.5"}, 1200.5, True),
        ({"result": "12 J"}, 12, True),
        ({"result": ">100"}, 100, True),
        ({"qualifier": "DUP"}, 2, True),
        ({"result": "<0.5"}, 0.5, False),
        ({"result": "< .5"}, 0.5, False),
        ({"result": "0.5 U"}, 0.5, False),
        ({"result": "ND<0.5"}, 0.5, False),
        ({"result": "nd (0.5)"}, 0.5, False),
        ({"result": "ND"}, None, False),
        ({"result": "<"}, None, False),
        ({"result": "<RL", "reporting_limit": "3"}, 3, False),
        ({"qualifier": "u"}, 2, False),
        ({"qualifier": "UJ", "reporting_limit": "4"}, 4, False),
        ({"qualifier": "U", "result": "", "reporting_limit": "40", "unit": "ug/kg"}, 0.04, False),
        ({"result": "0"}, None, False),
        ({"result": "68", "unit": "µg/Kg-dry"}, 0.068, True),
        ({"unit": "%"}, 20_000, True),
        ({"unit": "ppb"}, 0.002, True),
        ({"medium": "Ground Water", "unit": "ppb"}, 2, True),
        ({"medium": "GW", "unit": "mg/L"}, 2_000, True),
        ({"medium": "soil gas", "unit": "mg/m³"}, 2_000, True),
        ({"basis": "Wet", "percent_moisture": "20"}, 2.5, True),
        ({"unit": "mg/kg wet", "percent_moisture": "20"}, 2.5, True),
        ({"basis": "dry", "percent_moisture": "20"}, 2, True),
        ({"depth_top_ft": "n/a", "reporting_limit": "--"}, 2, True),
        ({"sample_type": "field duplicate"}, 2, True),
        ({"sample_id": "TB-1"}, 2, True),
        ({"result": "12*"}, 12, True),
        ({"result": "340 x"}, 340, True),
        ({"result": "2400 Z,U1"}, 2400, True),
        ({"qualifier": "R-01"}, 2, True),
        ({"qualifier": "BU"}, 2, True),
        ({"result": "ND @ 0.5"}, 0.5, False),
        ({"result": "Not Detected"}, None, False),
        ({"detected": "N"}, 2, False),
        ({"prefix": "<"}, 2, False),
        ({"result": "ND", "reporting_limit": "5", "limit_unit": "ug/kg"}, 0.005, False),
        ({"basis": "wet", "percent_solids": "80"}, 2.5, True),
        # 78.11 g/mol over 24.45 L/mol is the usual 3.19 ug/m3 for each ppbv of benzene.
        ({"medium": "air", "unit": "ppbv"}, pytest.approx(2 * 3.19, rel=2e-3), True),
        ({"medium": "air", "unit": "ppm"}, pytest.approx(2 * 3190, rel=2e-3), True),
    ],
)
def test_values(cells, value, detected):
    assert read_row(**cells).results.select("value", "detected").rows() == [(value, detected)]


@pytest.mark.parametrize(
    ("cells", "note", "may_be_higher"),
    [
        ({"result": "0"}, "zero", False),
        ({"depth_top_ft": "Stockpile"}, "taken as unknown", False),
        ({"medium": "water", "unit": "ug/L"}, "'water' assumed to be groundwater", False),
        ({"basis": "wet", "percent_moisture": "25%"}, "converted", False),
        ({"qualifier": "E"}, "over the lab's range", True),
        ({"basis": "wet"}, "no moisture", True),
        ({"basis": "wet", "percent_moisture": "0.25"}, "may be a fraction", True),
        ({"reporting_limit": "200"}, "a tenth of its reporting limit", True),
    ],
)
def test_assumptions_and_doubts_are_noted(cells, note, may_be_higher):
    results = read_row(**cells).results
    assert note in results["note"].item()
    assert results["may_be_higher"].item() is may_be_higher


def test_exports_pasted_together_are_read_if_their_columns_agree():
    lab = read(CLEAN + CLEAN)
    assert (lab.results.height, lab.set_aside["source_row"].to_list()) == (4, [4])


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        *(({"result": bad}, f"result '{bad}'") for bad in ("2S", "I.9", "nan", "inf", "1e999")),
        ({"result": "-3"}, "negative"),
        ({"result": ""}, "result is blank"),
        ({"result": "2000000"}, "more than the whole sample"),
        ({"unit": "ug/L"}, "unit 'ug/L' is not a known unit for soil"),
        ({"medium": "fish"}, "medium 'fish'"),
        *(({name: " "}, f"{name} is blank") for name in ("sample_id", "analyte", "unit")),
        ({"sample_date": "2024-02-30"}, "'2024-02-30' is not a date"),
        ({"result": "12 mg"}, "result '12 mg'"),
        ({"depth_top_ft": "-2"}, "depth_top_ft must be at least 0, not -2"),
        ({"depth_top_ft": "5", "depth_bottom_ft": "3"}, "depth_bottom_ft is above depth_top_ft"),
        ({"basis": "wet", "percent_moisture": "100"}, "percent_moisture"),
        ({"basis": "damp"}, "basis 'damp'"),
        ({"cas": "108-88-3"}, "CAS number of toluene"),
        ({"analyte": "GRO", "medium": "air", "unit": "ppbv"}, "no molecular weight"),
        ({"medium": "water"}, "unit 'mg/kg' is not a known unit for groundwater"),
        ({"result": "ND", "reporting_limit": "5", "limit_unit": "ug/L"}, "unit 'ug/L'"),
        ({"depth": "3", "depth_unit": "fathoms"}, "depth unit 'fathoms'"),
        ({"sample_id": "Trip Blank 2"}, "quality control"),
        ({"analyte": "Toluene-d8", "unit": "%"}, "surrogate"),
        ({"qualifier": "R"}, "rejected"),
        ({"qualifier": "200"}, "did a comma split"),
        ({"sample_type": "Trip Blank"}, "quality control"),
    ],
)
def test_a_bad_row_is_set_aside_with_its_reason(cells, reason):
    lab = read_row(**cells)
    assert lab.results.is_empty()
    assert lab.set_aside["source_row"].to_list() == [2]
    assert reason in lab.set_aside["reason"].item()


@pytest.mark.parametrize(
    "cells",
    [
        {"result": "NS"},
        {"result": "--"},
        {"analyte": "pH", "unit": "s.u."},
        {"analyte": "% Solids", "unit": "%"},
        {"analyte": "acetone", "medium": "air", "unit": "ppbv"},
        dict.fromkeys(USUAL, "") | {"site_id": "Note: all results are preliminary"},
    ],
)
def test_what_is_no_petroleum_result_is_not_called_unreadable(cells):
    assert read_row(**cells).set_aside["kind"].to_list() == ["not_a_result"]


@pytest.mark.parametrize(
    ("cells", "depths"),
    [
        ({"Depth": "5-7.5"}, (5, 7.5)),
        ({"Depth": "2' to 4' "}, (2, 4)),
        ({"Depth": '6"'}, (0.5, None)),
        ({"Depth (m)": "3.048"}, (10, None)),
        ({"Top Depth": "6", "Bottom Depth": "18", "Depth Units": "in"}, (0.5, 1.5)),
        ({"sample_id": "B5 0-2 FT"}, (0, 2)),
        ({"sample_id": "B5 (4.5')"}, (4.5, None)),
        ({"sample_id": "B5 0-2 FT", "Depth": "9"}, (9, None)),
        ({"sample_id": "B-1-5FT"}, (None, None)),
        ({"sample_id": "B5 12"}, (None, None)),
    ],
)
def test_depths(cells, depths):
    assert read_row(**cells).results.select("depth_top_ft", "depth_bottom_ft").row(0) == depths


def test_moisture_may_be_a_result_of_its_own():
    rows = [
        soil("lead", 2) + ",wet",
        "a,s1,2024-05-17,soil,Percent Solids,80,%,",
        soil("lead", 2, "s2") + ",wet",
    ]
    lab = read("\n".join([f"{HEADER},basis", *rows]))
    assert lab.results.select("value", "may_be_higher").rows() == [(2.5, False), (2, True)]


def test_a_bare_quote_in_a_tab_separated_export_hides_no_row():
    content = CLEAN.replace(",", "\t").replace("a\ts1", 'a\t"s1')
    assert read(content).results["sample_id"].to_list() == ['"s1', "café"]


def test_a_unit_or_medium_for_the_whole_file():
    content = "Sample,Date,Analyte,Result (ug/kg)\ns1,2024-05-17,benzene,68"
    with pytest.raises(InputError, match=r"lacks medium \(--medium"):
        read(content)
    assert read(content, medium="soil").results["value"].to_list() == [0.068]
    clash = read(CLEAN.replace("result", "result (ug/kg)")).set_aside
    assert clash["reason"][0] == "unit 'mg/kg' is not the result column's ug/kg"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " , "),
        CLEAN.replace(HEADER, HEADER.upper().replace("_", " ")),
        CLEAN.replace(HEADER, "Site,Sample Name,Date Sampled,Matrix,Parameter,Value,Units"),
        CLEAN.replace("\n", ",\n").replace("unit,", "unit"),
        "Quarterly report, draft\n\n" + CLEAN.replace("\n", "\n,,,,,,\n\n"),
    ],
)
def test_resaved_files_read_as_the_clean_one(content):
    lab = read(content)
    assert lab.set_aside.is_empty()
    assert lab.results.select("sample_id", "analyte", "value", "unit").rows() == [
        ("s1", "tph_diesel", 1200.5, "mg/kg"),
        ("café", "benzene", 0.5, "ug/L"),
    ]


def test_rows_are_numbered_as_in_a_spreadsheet_and_a_ragged_one_is_kept_whole():
    rows = [
        soil("lead", 1, sample='"two\nlines"'),
        "",
        soil("lead", "1,200"),
        soil("lead", 2, sample='B1-6"'),
        "a,cut short",
        soil("lead", 3),
    ]
    lab = read("\n".join(["Title", HEADER, *rows]))
    kept = [(3, "two\nlines"), (6, 'B1-6"'), (8, "s1")]
    assert lab.results.select("source_row", "sample_id").rows() == kept
    assert lab.set_aside["source_row"].to_list() == [5, 7]
    assert lab.set_aside["reason"][0] == "the row has 8 cells, and the header 7"
    assert '"1", "200", "mg/kg"' in lab.set_aside["row_text"][0]


@pytest.mark.parametrize(
    ("cells", "options", "values"),
    [
        (["2,500", "0.5"], {}, [2500, 0.5]),
        (["2,500", "0,5"], {"delimiter": ";"}, [2.5, 0.5]),
        (["2.500", "0,5"], {"delimiter": ";"}, [2500, 0.5]),
        (["2,500", "7"], {"delimiter": ";"}, [7]),
        (["2,500", "7"], {"delimiter": ";", "decimal": "comma"}, [2.5, 7]),
        (["2,500", "1,5"], {}, [1.5]),
        (["2,500", "1,5", "0.5", "0.7"], {}, [0.5, 0.7]),
    ],
)
def test_a_decimal_mark_is_settled_by_the_file_or_the_row_is_set_aside(cells, options, values):
    lab = read_column("result", *cells, **options)
    assert lab.results["value"].to_list() == values
    assert sum("--decimal" in reason for reason in lab.set_aside["reason"]) == len(cells) - len(
        values
    )


@pytest.mark.parametrize(
    "text",
    [
        *("2024-05-17T09:30:00Z", "2024/5/17", "20240517", "5/17/2024 9:30 AM", "05/17/24"),
        *("17.05.2024", "17-May-24", "17MAY2024", "Friday, May 17th, 2024", "45429", "45429.4"),
    ],
)
def test_dates(text):
    assert read_row(sample_date=text).results["sample_date"].item() == date(2024, 5, 17)


def test_each_column_settles_its_own_decimal_mark():
    lab = read(
        f"{HEADER},depth_top_ft\n{soil('lead', 0.5)},DEPTH".replace(",", ";").replace(
            "DEPTH", "2,5"
        )
    )
    assert lab.results.select("value", "depth_top_ft").rows() == [(0.5, 2.5)]


def test_day_and_month_are_settled_by_the_column_or_the_assumption_is_said():
    def first(*cells, **options):
        lab = read_column("sample_date", *cells, **options)
        return lab.results["sample_date"][0].month, any("--date-order" in n for n in lab.notes)

    assert first("01/02/2024", "13/02/2024") == (2, False)
    assert first("01/02/2024", "02/13/2024") == (1, False)
    assert first("01/02/2024") == (1, True)
    assert first("01/02/2024", date_order="dmy") == (2, False)


def test_a_file_that_names_no_site_takes_the_option_or_its_own_name():
    content = CLEAN.replace("site_id,", "").replace("\na,", "\n")
    assert set(read(content).results["site_id"]) == {"lab"}
    assert read(CLEAN.replace("\na,s1", "\n,s1")).set_aside["reason"].item() == "site_id is blank"
    assert set(read(content, site_id="007").results["site_id"]) == {"007"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (HEADER, "no rows"),
        (CLEAN.replace(",unit", ",measure"), "row 1: the header lacks unit"),
        (CLEAN.replace(",unit", ",unit,Result"), "two columns are named result"),
        (CLEAN.replace("a,s1", 'a,"s1'), "row 2: a quotation mark is not closed"),
        (CLEAN.replace("mg/kg", '"mg/kg'), "row 2: a quotation mark is not closed"),
        (CLEAN + CLEAN.replace("unit", "unit,qualifier"), "row 4: a second header"),
        (CLEAN + CLEAN.replace("result,unit", "unit,result"), "row 4: a second header"),
        (CLEAN.replace(",result", ",amount"), "row 1: the header lacks result"),
        (b"PK\x03\x04rest", "cannot be unpacked"),
        (b"%PDF-1.7", "PDF"),
        ("x," * 6_000, "6,001 columns"),
        (bytes(range(128)), "not a text file"),
        (CLEAN.encode("cp1252") + b"\x81", "line 4: not cp1252"),
        (CLEAN.encode() + b"\xe9", "line 4: not utf-8"),
        (f"{HEADER}\n{'x' * 9_000_000}\n", "line 2: it is longer than"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else None,
)
def test_a_bad_file_is_refused_in_one_line(content, message):
    with pytest.raises(InputError, match=rf"^lab\.csv[^\n]*{message}[^\n]*$"):
        read(content)
