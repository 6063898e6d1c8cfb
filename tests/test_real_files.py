"""Public files from agencies and labs. The expected counts come with the files."""

import pytest

from tests.helpers import screen

SOIL, WATER = "epa_scribe_east_palestine_soil.csv", "epa_scribe_east_palestine_water.csv"
GEOTRACKER, WQP = "geotracker_site_export_palmdale_extract.csv", "wqp_shepherdstown.csv"
EQUIS, ESDAT = "TestResultQC_v3.txt", "esdat_als_ES2617126.Chemistry2e.CSV"


@pytest.fixture(scope="module")
def store(real_files, tmp_path_factory):
    folder = real_files / "lab-files"
    files = [p for p in folder.iterdir() if not p.name.startswith(("README", "wqx_"))]
    return screen(tmp_path_factory.mktemp("real"), *files)


def select(store, file, what, where="true", view="results"):
    return store.rows(
        f"SELECT {what} FROM {view} WHERE source_file = '{file}' AND {where} ORDER BY ALL"
    )


@pytest.mark.parametrize(
    ("file", "rows"),
    [(SOIL, 1082), (WATER, 1822), (GEOTRACKER, 2689), (WQP, 730), (EQUIS, 126), (ESDAT, 160)],
)
def test_every_row_is_accounted_for_and_none_is_unreadable(store, file, rows):
    kept = select(store, file, "source_row", "NOT derived")
    set_aside = select(store, file, "source_row", "kind <> 'unreadable'", "set_aside")
    assert sorted(kept + set_aside) == [(row,) for row in range(2, rows + 2)]
    assert store.outcome.skipped == []


def test_scribe(store):
    assert select(store, SOIL, "medium, count(DISTINCT sample_id)", "true GROUP BY 1") == [
        ("sediment", 4),
        ("soil", 5),
    ]
    benzene = select(store, SOIL, "value", "analyte = 'benzene' AND medium = 'soil' AND detected")
    assert benzene == [(0.25,), (0.28,), (1.7,), (2.2,)]
    blocking = select(store, SOIL, "analyte, value", "blocks", "inconclusive")
    assert {("benzene", 0.91), ("tph_diesel", 9900)} <= {*blocking}
    assert select(store, WATER, "DISTINCT medium") == [("product",), ("surface_water",)]


def test_geotracker(store):
    other_clients_and_lab = select(
        store, GEOTRACKER, "count(*)", "reason LIKE '%QCCODE%'", "set_aside"
    )
    assert other_clients_and_lab == [(2689 - 456 - 1,)]  # the last row is an end-of-file mark
    assert select(store, GEOTRACKER, "count(*)", "analyte = 'benzene' AND detected") == [(0,)]
    assert select(store, GEOTRACKER, "count(*)", "analyte = 'tph_diesel' AND detected") == [(11,)]


def test_equis_wqp_and_esdat(store):
    assert select(store, EQUIS, "count(DISTINCT sample_id)") == [(3,)]
    assert select(store, EQUIS, "detected", "analyte = 'lead'") == [(False,)] * 3
    assert select(store, WQP, "detected", "analyte = 'benzene'") == [(False,)] * 43
    assert select(store, ESDAT, "count(DISTINCT sample_id)") == [(1,)]
