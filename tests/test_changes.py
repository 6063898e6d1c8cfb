"""What a run changed, and why."""

import json

import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.choices import Choices
from tests.helpers import HEADER, cli, fingerprint, screen, screen_rows, soil, write

CHANGES = "SELECT DISTINCT site_id, change, cause FROM changes ORDER BY ALL"
EXCEEDING = "SELECT site_id, sample_id, analyte, pathway, receptor FROM exceedances"


@pytest.fixture
def store(tmp_path):
    """Oregon's lowest limit for benzene in soil is 0.0084 mg/kg, for leaching (Appendix A)."""
    return screen_rows(tmp_path, soil("benzene", 0.005, site="a"), soil("benzene", 0.01, site="b"))


def stronger_benzene(folder):
    return str(write(folder / "own.csv", "substance,sf_oral,sf_inhal", "benzene,0.11,0.054"))


def test_a_rescreen_needs_no_lab_file_and_shows_the_old_limit_beside_the_new(store, tmp_path):
    assert store.rows(CHANGES) == store.rows("FROM site_changes") == []
    (tmp_path / "lab.csv").unlink()
    screen(tmp_path, toxicity=[stronger_benzene(tmp_path)])
    assert store.rows(CHANGES) == [(site, "new_exceedance", "toxicity") for site in "ab"]
    [(old, new)] = store.rows("SELECT old_limit, new_limit FROM changes WHERE site_id = 'a'")
    assert (old, new) == pytest.approx((0.0084, 0.0042), rel=0.02)  # twice the slope factors
    assert store.rows("SELECT site_id FROM site_changes WHERE old_status <> new_status") == [("a",)]


def test_each_cause_is_told_apart_and_earlier_runs_are_kept(store, tmp_path):
    screen(tmp_path, sites=write(tmp_path / "sites.csv", "site_id,daf", "b,600"))
    assert store.rows(CHANGES) == [("b", "cleared", "site_parameters")]
    screen(tmp_path, write(tmp_path / "more.csv", HEADER, soil("benzene", 0.02, "s2")))
    assert store.rows(CHANGES) == [("a", "new_exceedance", "data")]
    screen(tmp_path, choices=Choices(rules="ohio"))
    assert store.rows(CHANGES) == [("a", "cleared", "rules")]
    screen(tmp_path)
    assert store.rows(CHANGES) == []
    history = "SELECT DISTINCT run_id, cause FROM change_history ORDER BY run_id"
    assert store.rows(history) == [(2, "site_parameters"), (3, "data"), (4, "rules")]


def test_changes_equal_the_difference_between_two_runs_exceedances(tmp_path):
    rows = [
        soil(analyte, 3**n / 100, f"s{n}", f"site{n % 3}")
        for n in range(13)
        for analyte in ("benzene", "naphthalene", "ethylbenzene", "TPH-D")
    ]
    store = screen_rows(tmp_path, *rows)
    before = set(store.rows(EXCEEDING))
    screen_rows(tmp_path, *rows[:-6], toxicity=["epa-2024"], sites=["site_id,daf", "site1,600"])
    after = set(store.rows(EXCEEDING))
    listed = EXCEEDING.replace("exceedances", "changes WHERE change = '{}'")
    assert set(store.rows(listed.format("new_exceedance"))) == after - before != set()
    assert set(store.rows(listed.format("cleared"))) == before - after != set()


def test_a_dry_run_answers_and_leaves_the_store_alone(store, tmp_path):
    before = fingerprint(store.out)
    what_if = ["--toxicity", stronger_benzene(tmp_path), "--dry-run", "--format", "json"]
    done = cli("rescreen", "--out", store.out, *what_if)
    assert [(row["site_id"], row["receptor"]) for row in json.loads(done.stdout)] == [
        ("a", "residential"),
        ("b", "urban_residential"),
    ]
    assert fingerprint(store.out) == before


def test_a_run_keeps_what_is_needed_to_repeat_it(store, tmp_path):
    own = stronger_benzene(tmp_path)
    first = screen(tmp_path, toxicity=["epa-2017", own]).contents()
    screen(tmp_path, toxicity=["oregon-2003"])
    options, hashes = map(json.loads, store.rows("SELECT options, input_hashes FROM runs")[1])
    [kept] = store.out.glob(f"parquet/run-*/given/{hashes[own]}")
    (tmp_path / "own.csv").write_bytes(kept.read_bytes())
    assert screen(tmp_path, toxicity=options["toxicity"]).contents() == first


def test_a_withdrawn_file_leaves_the_store_as_if_it_had_never_come(store, tmp_path):
    before = store.contents()
    screen(tmp_path, write(tmp_path / "wrong.csv", HEADER, soil("benzene", 9, site="b")))
    with pytest.raises(InputError, match=r"other\.csv: this names no one file"):
        screen(tmp_path, withdraw=["other.csv"])
    assert screen(tmp_path, withdraw=["wrong.csv"]).contents() == before
    assert store.rows(CHANGES) == [("b", "cleared", "data")]
    assert cli("withdraw", tmp_path / "lab.csv", "--out", store.out, "--direct").returncode == 0
    assert store.rows("FROM results") == []


def test_neither_the_order_of_files_nor_adding_them_one_by_one_changes_a_table(tmp_path):
    files = [
        write(tmp_path / f"{n}.csv", HEADER, soil("TPH-D", 4000 * n), soil("benzene", 1, f"s{n}"))
        for n in (1, 2, 3)
    ]
    at_once = screen(tmp_path / "at-once", *files).contents()
    assert screen(tmp_path / "reversed", *reversed(files)).contents() == at_once
    one_by_one = [screen(tmp_path / "one-by-one", files[index]) for index in (1, 2, 0)]
    assert one_by_one[-1].contents() == at_once
