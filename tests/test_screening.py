"""Lab files through to the views. Limits quoted here are Oregon DEQ (2003), Appendix A."""

import numpy as np
import pytest

from tankscreen.pipelines.reading.sites import one_site
from tankscreen.pipelines.reference import oregon
from tankscreen.schemas.database import VIEWS
from tests import reference_solver as plain
from tests.helpers import HEADER, screen, screen_rows, soil, write


def test_everett_counts(everett):
    assert everett.one("SELECT count(*) FROM results") == 388
    assert everett.one("SELECT count(*) FROM set_aside") == 0
    assert everett.one("SELECT count(napl_mg_kg) FROM sample_equilibrium") == 197
    assert everett.one("SELECT count(*) FROM sample_phases") == 197 * 20
    assert everett.one("SELECT count(hazard_index) FROM sample_tph_rbcs") == 197 * 14
    # The memo's results over 26 mg/kg (gasoline) and 2,800 mg/kg (diesel).
    assert everett.rows(
        "SELECT analyte, count(DISTINCT sample_id), bool_and(surrogate) FROM exceedances "
        "GROUP BY ALL ORDER BY ALL"
    ) == [("tph_diesel", 26, False), ("tph_gasoline", 61, False), ("tph_oil", 14, True)]


def test_everetts_phases_add_up_in_the_database(everett):
    worst = everett.one("""
        SELECT max(abs(sorbed_mg_kg + p.napl_mg_kg - total_mg_kg
            + (pore_water_mg_l * 0.12 + soil_gas_ug_m3 / 1e6 * air_porosity) / 1.7) / total_mg_kg)
        FROM sample_phases p JOIN sample_equilibrium USING (sample_key) WHERE total_mg_kg > 0
    """)
    assert worst < 1e-9
    flagged = "SELECT tph_mg_kg FROM sample_equilibrium WHERE status = 'over_saturated' ORDER BY 1"
    assert everett.rows(flagged) == [(192_000 + 129_000,), (57_500 + 410_000 + 156_000,)]


@pytest.mark.parametrize("view", VIEWS)
def test_each_view_is_as_its_schema_says(everett, view):
    frame = everett.frame(f"FROM {view}")
    assert set(frame.columns) == set(VIEWS[view].dtypes())
    VIEWS[view].validate(frame)


def test_everything_in_the_database_has_a_comment(everett):
    for kind in ("views", "tables", "columns"):
        comments = everett.rows(f"SELECT comment FROM duckdb_{kind}() WHERE NOT internal")
        assert comments
        assert all(text not in (None, "None") for (text,) in comments)


def test_equal_to_a_limit_is_not_above_it(tmp_path):
    store = screen_rows(
        tmp_path,
        "a,equal,2024-05-17,soil,benzene,8.4,ug/kg",
        "a,above,2024-05-17,soil,benzene,8.41,ug/kg",
        "a,water,2024-05-17,groundwater,benzene,0.00035,mg/L",
        "a,vapour,2024-05-17,soil gas,benzene,0.3,ug/m3",
        soil("lead", 31),
    )
    assert store.rows(
        "SELECT sample_id, pathway, limit_value FROM exceedances "
        "WHERE receptor = 'residential' ORDER BY ALL"
    ) == [("above", "sw", 0.0084), ("s1", "sw", 30), ("vapour", "air", 0.27)]


def test_tph_ranges_add_up_by_equation_3_1(everett, tmp_path):
    sample = "sample_id = 'CE7 5-8_06132011'"
    assert everett.one(f"SELECT count(*) FROM exceedances WHERE {sample}") == 0
    summed = everett.one(f"SELECT max(ratio) FROM mixture_exceedances WHERE {sample}")
    assert summed == pytest.approx((1740 + 2030) / 2800)  # the memo's diesel and oil

    rows = (soil("TPH-D", 700), soil("TPH-O", 2100), soil("TPH-G", "<25"))
    assert screen_rows(tmp_path, *rows).rows("FROM mixture_exceedances") == []


def test_non_detects_never_exceed_and_block_unless_their_limit_is_ordinary(tmp_path):
    limits = {"low": "<0.005", "ordinary": "<0.05", "raised": "<0.91", "unknown": "ND"}
    store = screen_rows(tmp_path, *(soil("benzene", text, name) for name, text in limits.items()))
    blocks = "SELECT DISTINCT sample_id, blocks FROM inconclusive ORDER BY ALL"
    assert store.one("SELECT count(*) FROM exceedances") == 0
    assert store.rows(blocks) == [("ordinary", False), ("raised", True), ("unknown", True)]

    own = write(tmp_path / "own.csv", "analyte,medium,ordinary_limit,unit", "benzene,soil,10,ug/kg")
    screen(tmp_path, tmp_path / "lab.csv", reporting_limits=own)
    screen(tmp_path, tmp_path / "lab.csv")
    assert store.rows(blocks)[0] == ("ordinary", True)


def test_a_detection_with_no_limit_is_listed(tmp_path):
    store = screen_rows(
        tmp_path,
        soil("Styrene", 5),
        soil("acetone", "<5"),
        soil("TPH", 9000),
        "a,s2,2024-05-17,sediment,benzene,5,mg/kg",
    )
    assert store.rows(
        "SELECT medium, analyte FROM data_gaps WHERE detections > 0 ORDER BY ALL"
    ) == [
        ("sediment", "benzene"),
        ("soil", "styrene"),
        ("soil", "tph_total"),
    ]
    assert store.rows("SELECT status, tph_mg_kg, napl_present FROM sample_equilibrium") == [
        ("no_composition", 9000, None)
    ]


def test_each_sample_has_its_own_composition_and_its_sites_parameters(tmp_path):
    store = screen_rows(
        tmp_path,
        *(soil("TPH-G", 300, site=site) for site in "ab"),
        soil("TPH-D", 900, site="b"),
        soil("TPH-O", "<500", site="b"),
        sites=["site_id,daf,foc", "b,10,0.02", "typo,10,"],
    )
    gasoline, diesel = oregon.product_weights(["gasoline", "diesel"])
    cases = {
        "a": (300 * gasoline, {}),
        "b": (300 * gasoline + 900 * diesel, {"daf": 10, "foc": 0.02}),
    }
    for site_id, (sample, stated) in cases.items():
        rows = store.rows(
            f"SELECT pathway, receptor, rbc FROM sample_tph_rbcs WHERE site_id = '{site_id}'"
        )
        found = {(pathway, receptor): rbc or np.inf for pathway, receptor, rbc in rows}
        expected = plain.rbcs(sample, one_site(stated).row(0, named=True), 60)
        ours = [found[cell.pathway, cell.receptor] for cell in oregon.soil_cells()]
        assert ours == pytest.approx(expected, rel=1e-6)

    assert store.rows(
        "SELECT site_id, limit_basis, 'daf' IN string_split(assumed, ', ') "
        "FROM limits JOIN sites USING (site_id) WHERE analyte = 'tph_gasoline' "
        "AND pathway = 'sw' AND receptor = 'residential' ORDER BY ALL"
    ) == [("a", "printed", True), ("b", "computed", False)]
    assert "no results for these sites: typo" in store.outcome.warnings[0]


def test_oil_takes_diesels_limits_unless_the_product_is_mineral_oil(tmp_path):
    rows = (soil("TPH-O", 10_000, site=site) for site in "ab")
    store = screen_rows(tmp_path, *rows, sites=["site_id,product", "b,mineral insulating oil"])
    lowest = "SELECT site_id, min(limit_value) FROM exceedances GROUP BY ALL ORDER BY ALL"
    assert store.rows(lowest) == [("a", 2_800), ("b", 9_800)]


def test_repeats_leave_the_highest_detection_and_a_reused_id_is_another_sample(tmp_path):
    store = screen_rows(
        tmp_path,
        *(soil("TPH-D", text) for text in ("10", "<900", "30", "30")),
        *(soil("lead", text) for text in ("ND", "<5", "<2")),
        soil("TPH-D", 20).replace("2024", "2023"),
        soil("lead", "?"),
    )
    assert store.rows("SELECT source_row, value FROM results ORDER BY 1") == [
        (4, 30),
        (8, 2),
        (9, 20),
    ]
    assert [row for (row,) in store.rows("SELECT source_row FROM set_aside")] == [2, 3, 5, 6, 7, 10]
    assert store.one("SELECT reason FROM set_aside WHERE source_row = 2") == (
        "superseded by lab.csv, row 4"
    )
    assert store.rows("SELECT tph_mg_kg FROM sample_equilibrium ORDER BY 1") == [(20,), (30,)]


def test_a_file_with_no_usable_row_still_gives_every_view(tmp_path):
    store = screen(tmp_path, write(tmp_path / "lab.csv", HEADER, soil("lead", "?")))
    filled = {name for name, rows in store.contents().items() if rows}
    assert filled == {
        *("set_aside", "source_files", "reporting_limits", "settings", "sites"),
        *("site_pathways", "site_findings", "site_status", "site_requirements"),
        "equivalent_tph_rbcs",
        "lost_results",
        "toxicity",
    }
    assert store.one("SELECT status FROM site_status") == "inconclusive"
