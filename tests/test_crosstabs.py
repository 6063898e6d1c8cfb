"""Made-up tables, laid out as consultants lay them out."""

from datetime import date

import pytest

from tankscreen.pipelines.errors import InputError
from tests.helpers import read

EXPECTED = [
    ("B-1", "benzene", 0.5, False),
    ("B-1", "tph_diesel", 1200, True),
    ("B-2", "benzene", 3.1, True),
    ("B-2", "tph_diesel", 25, False),
]
LAYOUTS = {
    "samples across": """
        Table 2. Soil results (mg/kg)
        Analyte|Residential RBC|B-1|B-2
        Benzene|6.9|<0.5|3.1
        TPH-Dx|3,900|1,200|ND (25)
    """,
    "several header rows and a unit column": """
        Depot site
        Sample ID:|||B-1|B-2
        Lab ID:|||2104145|2104146
        Sample Date:|CAS|Units|5/17/2024|5/17/2024
        Benzene|71-43-2|ug/kg|ND<500|3100
        Diesel Range Organics||mg/kg|1200|25 U
    """,
    "qualifier pairs": """
        Soil|MTCA Method A|B-1||B-2|
        ||Result|Q|Result|Q
        Benzene (mg/kg)|0.03|0.5|U|3.1|J
        DRO (mg/kg)|2000|1200||25|U
    """,
    "unheaded qualifiers and limits": """
        Parameter|B-1||RL|B-2||RL
        Benzene|ND||0.5|3.1|J|0.5
        DRO|1200||25||U|25
        All results in milligrams per kilogram
    """,
    "less-than signs in their own cells": """
        mg/kg||B-1||B-2
        Benzene|<|0.5||3.1
        DRO||1200|<|25
    """,
    "sections": """
        |B-1|B-2
        Volatile organics (µg/kg)
        Benzene¹|<500|3,100
        Total Petroleum Hydrocarbons (mg/kg)
        Diesel*|1,200|<25
        Notes: mg/kg = milligrams per kilogram; µg/kg = micrograms per kilogram
    """,
    "a section with no unit of its own": """
        Soil results (mg/kg)
        Analyte|B-1|B-2
        VOCs (ug/kg)
        Benzene|<500|3100
        Petroleum Hydrocarbons
        Diesel|1200|<25
    """,
    "qualifiers before their results": """
        Soil (mg/kg)
        Sample|Q|Benzene|Q|Diesel
        B-1|U|0.5||1200
        B-2||3.1|U|25
    """,
    "names over less-than signs": """
        Soil (mg/kg)
        Sample|Benzene||Diesel|
        B-1|<|0.5||1200
        B-2||3.1|<|25
    """,
    "wrapped names and Oregon's own rows": """
        Soil (mg/kg)
        Sample|Date|Benzene|Diesel-
        |||Range
        B-1|5/17/2024|<0.5|1200
        B-2|5/17/2024|3.1|<25
        DEQ RBCs
        Outdoors||8.5|9000
    """,
    "names on the right": """
        B-1|B-2|Analyte
        <0.5|3.1|Benzene (mg/kg)
        1200|<25|DRO (mg/kg)
    """,
    "stacked, samples across": """
        Soil results in mg/kg
        Sample|B-1
        Benzene|<0.5
        DRO|1200
        Sample|B-2
        Benzene|3.1
        DRO|<25
    """,
    "samples down": """
        Table 1 - Soil analytical results
        Sample ID|Date|Depth (ft)|Benzene|TPH-D|Comments
        Screening level|||6.9|3900|
        B-1|5/17/2024|5|<0.5|1200|odor
        B-2|5/17/2024|7.5|3.1|<25|
        Results are in mg/kg (ppm).
    """,
    "samples down, with groups and qualifiers": """
        |Sample|VOCs (ug/kg)||TPH (mg/kg)|
        Sample ID|Date|Benzene|Q|Diesel|
        B-1|5/17/2024|500|U|1200|J
        B-2|5/17/2024|3100||25|U
        Maximum||3100||1200|
    """,
    "samples down, with a row of units": """
        |Benzene|DRO
        |ug/kg|mg/kg
        B-1|<500|1200
        B-2|3100|<25
    """,
    "stacked, samples down": """
        Sample|Benzene (mg/kg)
        B-1|<0.5
        B-2|3.1

        Sample|DRO (mg/kg)
        B-1|1200
        B-2|<25
    """,
}


def table(text, **options):
    rows = [line.strip().split("|") for line in text.strip().splitlines()]
    return read("\n".join("\t".join(row) for row in rows), **options)


def found(lab, *more):
    return sorted(lab.results.select("sample_id", "analyte", "value", "detected", *more).rows())


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    lab = table(LAYOUTS[layout])
    assert lab.set_aside.is_empty()
    assert found(lab) == EXPECTED
    assert {*lab.results["medium"]} == {"soil"}


def test_each_cell_is_traced_and_those_not_tested_are_set_aside():
    lab = table("""
        Groundwater, ug/L
        Well|Date|Depth to water|Benzene|Acetone
        MW-1|1/15/2024|12.1|NS|4
        |4/15/2024|12.9|7|--
        MW-2|4/15/2024||Dry|I.9
    """)
    cells = ["sample_id", "source_row", "source_column"]
    assert lab.results.select(*cells, "sample_date", "analyte").rows() == [
        ("MW-1", 3, 5, date(2024, 1, 15), "acetone"),
        ("MW-1", 4, 4, date(2024, 4, 15), "benzene"),
    ]
    assert lab.set_aside.select(*cells, "kind").rows() == [
        ("MW-1", 3, 4, "not_a_result"),
        ("MW-1", 4, 5, "not_a_result"),
        ("MW-2", 5, 4, "not_a_result"),
        ("MW-2", 5, 5, "unreadable"),
    ]
    assert "not read as samples or analytes: Depth to water" in lab.notes


def test_a_sample_with_a_date_is_one_whatever_its_name():
    lab = table("""
        Sample|Cleanup level|Level 2 sump
        Date||5/17/2024
        Depth (m)||3.048
        Benzene (mg/kg)|6.9|12
    """)
    assert found(lab, "depth_top_ft") == [("Level 2 sump", "benzene", 12, True, 10)]


def test_a_second_table_of_unknown_analytes_is_not_read_under_the_first():
    lab = table("""
        Soil, mg/kg
        Sample|Benzene|Toluene
        B-1|1|2
        Sample|Arsenic|Barium
        B-1|30|40
    """)
    assert [row[1:3] for row in found(lab)] == [
        ("arsenic", 30),
        ("barium", 40),
        ("benzene", 1),
        ("toluene", 2),
    ]


@pytest.mark.parametrize("footnote", ["", "Some are in mg/kg, and some in ug/kg"])
def test_a_unit_that_is_not_settled_is_not_guessed(footnote):
    text = f"Soil|RBC (mg/kg)|B-1\nBenzene|6.9|12\nToluene|2600|5\n{footnote}"
    assert table(text).set_aside["reason"].to_list() == ["unit is blank (see --unit)"] * 2
    assert table(text, unit="ug/kg").results["value"].to_list() == [0.012, 0.005]


@pytest.mark.parametrize(
    "text",
    [
        "Soil (mg/kg)\nSample|VOCs (ug/kg)|\n|Benzene|Diesel\nB-1|45|4200",
        "Soil (ug/kg)\nSample|Benzene|Diesel\nB-1|45|4200\nNote: TPH is reported in mg/kg",
    ],
)
def test_a_unit_that_may_not_reach_an_analyte_sets_it_aside(text):
    lab = table(text)
    assert lab.results.select("analyte", "value").rows() == [("benzene", 0.045)]
    assert lab.set_aside.select("analyte", "kind").rows() == [("tph_diesel", "unreadable")]


def test_an_unnamed_row_belongs_to_the_last_well_and_not_to_a_blank():
    lab = table("""
        Groundwater, ug/L
        Well|Date|B|T|E|X
        MW-1|1/15/2024|1
        Trip Blank|1/15/2024|<1
        |4/15/2024|800
    """)
    assert found(lab) == [("MW-1", "benzene", 1, True), ("MW-1", "benzene", 800, True)]


def test_a_medium_taken_from_the_unit_is_marked_as_assumed():
    results = table("|MW-1\nBenzene (ug/L)|12").results
    assert results.select("medium", "note").row(0) == (
        "groundwater",
        "'water' assumed to be groundwater",
    )


def test_a_row_that_a_comma_shifted_is_set_aside():
    lab = read("Soil mg/kg,B-1,B-2\nBenzene,1,2\nDRO,1,200,50\n")
    assert {*lab.results["analyte"]} == {"benzene"}
    assert ["may have shifted" in reason for reason in lab.set_aside["reason"]] == [True] * 3


def test_a_long_table_with_strange_headings_is_not_taken_for_a_crosstab():
    rows = [f"{sample},{name},mg/kg,5,0.1" for sample in "abc" for name in ("benzene", "lead")]
    with pytest.raises(InputError, match="--mapping"):
        read("\n".join(["Probe,Stoff,Einheit,Wert,Grenze", *rows]))
