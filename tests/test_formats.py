"""Made-up rows in each agency's layout."""

import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.formats import shipped_formats
from tankscreen.pipelines.reading.options import ReadOptions
from tests.conftest import ROOT
from tests.helpers import HEADER, read, screen, soil, write

# Each gives benzene at 12 and toluene under 0.5 in groundwater, and one row that is no field result.
FLAT = {
    "geotracker site export": """
        GLOBAL ID|SAMP DATE|QCCODE|MATRIX|FIELD PT NAME|SAMP ID|PARAMETER|PARAMETER NAME|PARVQ|VALUE|RL|UNITS
        T06|5/17/2024|CS|W|MW-1|s1|BZ|Benzene|DN|12|20|UG/L
        T06|5/17/2024|CS|W|MW-1|s1|BZME|Toluene|ND|0|0.5|UG/L
        T06|5/17/2024|NC|W||other|BZ|Benzene|=|4000|20|UG/L
    """,
    "geotracker county download": """
        COUNTY|GLOBAL_ID|FIELD_PT_NAME|LOGDATE|SAMPID|MATRIX|BASIS|PARLABEL|PARVAL|PARVQ|LABDL|REPDL|UNITS
        Alpine|T06|MW-1|2024-05-17 00:00:00|s1|WG|N|BZ|0.012|=|0.0001|0.0005|MG/L
        Alpine|T06|MW-1|2024-05-17 00:00:00|s1|WG|N|BZME|0.5|<|0.1|0.5|UG/L
        Alpine|T06|MW-1|2024-05-17 00:00:00|s1-FB|W|N|BZ|7|=|0.1|0.5|UG/L
    """,
    "equis": """
        #sys_sample_code|sample_date|sample_matrix_code|sample_type_code|cas_rn|chemical_name|result_value|result_unit|detect_flag|reporting_detection_limit|detection_limit_unit|result_type_code
        s1|05/17/2024 09:00|WG|FD|71-43-2|BENZ|12|ug/l|Y|0.5|ug/l|TRG
        s1|05/17/2024 09:00|WG|FD|108-88-3|TOLUENE||ug/l|N|0.0005|mg/l|TRG
        s1|05/17/2024 09:00|WG|FD|91-20-3|NAPHTHALENE|98|%|Y|||SUR
    """,
    "eim": """
        Study ID|Location ID|Sample ID|Field Collection Start Date|Sample Matrix|Sample Source|Result Parameter Name|Result Value|Result Value Units|Result Data Qualifier
        FS1|MW-1|s1|5/17/2024|Water|Groundwater|Benzene|12|ug/L|J
        FS1|MW-1|s1|5/17/2024|Water|Groundwater|Toluene|0.5|ug/L|UJ
        FS1|MW-1|s1|5/17/2024|Water|Groundwater|Lead|90|ug/L|REJ
    """,
    "wqp": """
        ActivityIdentifier|ActivityTypeCode|ActivityMediaName|ActivityStartDate|CharacteristicName|ResultDetectionConditionText|ResultMeasureValue|ResultMeasure/MeasureUnitCode|DetectionQuantitationLimitMeasure/MeasureValue|DetectionQuantitationLimitMeasure/MeasureUnitCode
        s1|Quality Control Sample-Field Replicate|Water|2024-05-17|Benzene||12|ug/l||
        s1|Sample-Routine|Water|2024-05-17|Toluene|Below Reporting Limit|NA|NA|500|ng/l
        s2|Quality Control Sample-Trip Blank|Water|2024-05-17|Benzene||7|ug/l||
    """,
    "scribe": """
        Samp_No|SampleDate_txt|Matrix|SampleMedia|CAS_NO|Analyte|Result_Units|Result_Final_Txt|Result_Qualifier_Final
        s1|5/17/2024|Ground Water|Monitoring|71-43-2|Benzene|ug/L|12|H
        s1|5/17/2024|Ground Water|Monitoring|108-88-3|Toluene|ug/L|0.5|ZU
        s1|5/17/2024|Ground Water|Monitoring|PH|pH|s.u.|7|
    """,
    "egad": """
        PROJECT/SITE|SAMPLE_POINT_NAME|SAMPLE_ID|SAMPLE_DATE|SAMPLE_TYPE|QC_TYPE|CAS_NO|PARAMETER_NAME|CONCENTRATION|PARAMETER_UNITS|LAB_QUALIFIER|REPORTING_LIMIT
        Mill|MW-1|s1|45429|GW|NA|71432|BENZOL|12|UG/L||0.5
        Mill|MW-1|s1|45429|GW|NA|108883|TOLUENE||UG/L|U|0.5
        Mill|MW-1|s1|45429|GW|MS|71432|BENZOL|62|UG/L||0.5
    """,
}
SAMPLES = "sys_sample_code,sample_type_code,sample_matrix_code,sample_date"
RESULTS = "sys_sample_code,lab_anl_method_name,cas_rn,result_value,result_unit"


@pytest.mark.parametrize("name", FLAT)
def test_each_format_is_recognised_and_read(name):
    lab = read(
        "\n".join(line.strip() for line in FLAT[name].strip().splitlines()).replace("|", "\t")
    )
    assert lab.parts[0].format == name.split()[0]
    assert lab.results.select("sample_id", "medium", "analyte", "value", "detected").rows() == [
        ("s1", "groundwater", "benzene", 12, True),
        ("s1", "groundwater", "toluene", 0.5, False),
    ]
    assert {str(day) for day in lab.results["sample_date"]} == {"2024-05-17"}
    assert lab.set_aside["source_row"].to_list() == [4]
    assert lab.set_aside["kind"].item() != "unreadable"


def test_the_manual_says_what_each_format_was_tried_on():
    page = (ROOT / "docs/formats.md").read_text(encoding="utf-8").lower()
    assert [each.name for each in shipped_formats() if each.tried_on.lower() not in page] == []


def test_a_detection_given_as_a_bound_is_inconclusive_and_no_exceedance(tmp_path):
    header = FLAT["scribe"].split()[0]
    lab = write(tmp_path / "a.csv", header, "s1|5/17/2024|Soil|Soil|71-43-2|Benzene|mg/kg|<0.02|J")
    store = screen(tmp_path, lab)
    assert store.rows("SELECT value, detected, censored FROM results") == [(0.02, True, True)]
    assert store.rows("FROM exceedances") == []
    assert store.rows("SELECT DISTINCT blocks FROM inconclusive") == [(True,)]


def test_results_join_their_own_sample_and_test_files(tmp_path):
    for job, medium in (("job1", "SO"), ("job2", "SE")):
        write(tmp_path / f"in/{job}.SMP", SAMPLES, f"s1,N,{medium},5/17/2024", "mb,LB,SQ,5/17/2024")
        rows = (f"{sample},8260,71-43-2,8,mg/kg" for sample in ("s1", "mb", "lost"))
        write(tmp_path / f"in/{job}.RES", RESULTS, *rows)
        tests = "sys_sample_code,lab_anl_method_name,basis,percent_moisture"
        write(tmp_path / f"in/{job}.TST", tests, "s1,8260,Wet,20")
    store = screen(tmp_path, tmp_path / "in")
    assert store.outcome.skipped == []
    assert store.rows("SELECT site_id, medium, value FROM results ORDER BY 1") == [
        ("job1", "soil", 10),
        ("job2", "sediment", 10),
    ]
    assert store.rows("SELECT sample_id, kind FROM set_aside WHERE site_id = 'job1'") == [
        ("mb", "qc"),
        ("lost", "unreadable"),
    ]


def test_a_changed_sample_file_changes_its_results(tmp_path):
    results = write(tmp_path / "depot/TestResultQC_v3.txt", RESULTS, "s1,8260,71-43-2,8,mg/kg")
    with pytest.raises(InputError, match="its sample file is not beside it"):
        screen(tmp_path, results)
    for medium, files_read in (("SO", 1), ("SO", 0), ("SE", 1)):
        write(tmp_path / "depot/Sample_v3.txt", SAMPLES, f"s1,N,{medium},5/17/2024")
        store = screen(tmp_path, results)
        assert store.one("SELECT last(files_read) FROM runs") == files_read
    assert store.rows("SELECT site_id, medium FROM results") == [("depot", "sediment")]


def test_a_table_of_results_is_never_taken_for_a_sample_file():
    with pytest.raises(InputError, match="the header lacks result"):
        read(f"{SAMPLES},cas_rn,amount\ns1,N,SO,5/17/2024,71-43-2,1.2")


def test_a_rule_on_a_column_that_is_not_there_is_an_error(tmp_path):
    columns = (f'{name} = "{name}"' for name in HEADER.split(","))
    rule = ("[[rules]]", 'means = "non_detect"', 'is = { Hits = "no" }')
    mapping = write(tmp_path / "ours.toml", "[columns]", *columns, *rule)
    with pytest.raises(InputError, match="needs the column Hits"):
        read(f"{HEADER},Hit\n{soil('lead', 1)},no", mapping=mapping)


def test_a_changed_mapping_reads_the_file_again(tmp_path):
    lab = write(tmp_path / "lab.csv", "Probe,Tag,Stoff,Wert", "s1,2024-05-17,benzene,68")
    columns = ('sample_id = "Probe"', 'sample_date = "Tag"', 'analyte = "Stoff"', 'result = "Wert"')
    for unit, value in (("mg/kg", 68), ("ug/kg", 0.068)):
        constants = ("[constants]", 'medium = "soil"', f'unit = "{unit}"')
        mapping = write(tmp_path / "ours.toml", "[columns]", *columns, *constants)
        store = screen(tmp_path, lab, reading=ReadOptions(mapping=mapping))
        assert store.one("SELECT value FROM results") == value
    assert store.one("SELECT format FROM source_files") == "ours"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[columns", "not TOML"),
        ('[columns]\nreslt = "x"', "columns.reslt: Input should be 'site_id'"),
        ('[columns]\nresult = "x"', "lacks sample_id, analyte"),
        (
            'columns = {}\n[[rules]]\nmeans = "qc"\nmatches = { a = "(" }',
            "rules.1.matches.a: .* not a regular",
        ),
        ('columns = {}\n[[rules]]\nmeans = "qc"', "rules.1: .*a rule needs"),
    ],
)
def test_a_bad_mapping_says_where(tmp_path, text, message):
    options = ReadOptions(mapping=write(tmp_path / "ours.toml", text))
    with pytest.raises(InputError, match=rf"ours\.toml: .*{message}"):
        screen(tmp_path, write(tmp_path / "lab.csv", "x"), reading=options)
