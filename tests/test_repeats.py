"""Several made-up results for one sample and analyte."""

import polars as pl
import pytest

from tankscreen.pipelines.screening.repeats import one_result_each
from tests.helpers import HEADER, read, screen, soil, write


def resolved(*rows, more="reportable"):
    results = read("\n".join([f"{HEADER},{more}", *rows])).results
    kept, set_aside = one_result_each(results.with_columns(source_file=pl.lit("lab.csv")))
    assert kept.filter(~pl.col("derived")).height + set_aside.height == len(rows)
    return kept, set_aside


@pytest.mark.parametrize(
    ("results", "value", "may_be_higher"),
    [
        ([("90", "No"), ("40", "Yes")], 40, False),
        ([("90 E", "Yes"), ("40", "No")], 90, True),
        ([("90 E", ""), ("80", "")], 80, False),
        ([("90 E", ""), ("2", "")], 2, True),
        ([("90 E", ""), ("<1", "")], 90, True),
        ([("1900", ""), ("15000", ""), ("<20000", "")], 15_000, False),
        ([("<5", ""), ("ND", ""), ("<1", "")], 1, False),
    ],
)
def test_the_order_of_preference(results, value, may_be_higher):
    for order in (results, results[::-1]):
        kept, set_aside = resolved(*(f"{soil('naphthalene', r)},{flag}" for r, flag in order))
        assert kept.select("value", "may_be_higher").rows() == [(value, may_be_higher)]
        assert {*set_aside["kind"]} == {"superseded"}


def test_a_lone_result_that_is_not_reportable_counts_as_rejected():
    assert resolved(soil("benzene", 5) + ",No")[1]["kind"].to_list() == ["rejected"]


@pytest.mark.parametrize(
    ("results", "total"),
    [
        ({"m+p-xylene": 10, "o-xylene": 5}, (15, True, True, False)),
        ({"m+p-xylene": 10, "o-xylene": "<1"}, (10, True, True, False)),
        ({"m+p-xylene": "<2", "o-xylene": "<1"}, (3, False, True, False)),
        ({"m-xylene": 1, "p-xylene": 2, "o-xylene": 4}, (7, True, True, False)),
        ({"m+p-xylene": 3, "m-xylene": 1, "p-xylene": 2, "o-xylene": 4}, (7, True, True, False)),
        ({"o-xylene": 4}, (4, True, True, True)),
        ({"m+p-xylene": 10, "o-xylene": 5, "xylenes": 14}, (14, True, False, False)),
        ({"m+p-xylene": 10, "o-xylene": 5, "xylenes": "<20"}, (15, True, True, False)),
        ({"m+p-xylene": 10, "o-xylene": 5, "xylenes": 1}, (15, True, True, False)),
        ({"m+p-xylene": "<2", "o-xylene": "<1", "xylenes": "<2"}, (2, False, False, False)),
    ],
)
def test_xylenes(results, total):
    kept, _ = resolved(*(soil(*each) for each in results.items()))
    columns = ["value", "detected", "derived", "may_be_higher"]
    assert kept.filter(analyte="xylenes").select(columns).rows() == [total]


@pytest.mark.parametrize(
    ("results", "value"),
    [
        ({"TRH C10-C14": 100, "TRH C15-C28": 400}, 500),
        ({"TRH C10-C14": 100, "TRH C15-C28": 400, "DRO C10-C28": 520}, 520),
        ({"DRO C10-C24": 400, "DRO C12-C28": 450}, 450),
    ],
)
def test_parts_of_a_range_add_up_and_overlapping_ranges_do_not(results, value):
    kept, _ = resolved(*(soil(*each) for each in results.items()))
    assert kept.filter(analyte="tph_diesel")["value"].to_list() == [value]


def test_an_id_reused_at_another_place_or_date_is_another_sample():
    row = soil("lead", 1)
    rows = [f"{row},MW-1", f"{row},MW-2", f"{row.replace('05-17', '08-17')},MW-1"]
    assert resolved(*rows, more="location_id")[0].height == 3


def test_overlapping_files_do_not_double_a_result_and_isomers_are_no_gap(tmp_path):
    rows = [soil("o-xylene", 300), soil("m+p-xylene", 700), soil("benzen", 2)]
    plain = write(tmp_path / "a.csv", HEADER, *rows)
    fuller = write(
        tmp_path / "b.csv", f"{HEADER},location_id,depth", *(f"{r},B-1,5-7" for r in rows)
    )
    store = screen(tmp_path, plain, fuller)
    assert store.one("SELECT count(*) FROM results WHERE NOT derived") == 3
    assert store.rows("SELECT DISTINCT analyte, value, depth_top_ft FROM exceedances") == [
        ("xylenes", 1000, 5)
    ]
    [(analyte, reason)] = store.rows("SELECT analyte, reason FROM data_gaps")
    assert (analyte, reason.endswith("did you mean benzene?")) == ("benzen", True)
