import hashlib
import json
import shutil
from datetime import date

import duckdb
import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import batching, delimited
from tankscreen.pipelines.screening import limits, planning
from tankscreen.schemas.database import VIEWS
from tests.helpers import HEADER, fingerprint, read, screen, screen_rows, soil, write

VALUES = "SELECT source_file, value FROM results ORDER BY ALL"


def lab(path, value, sample="s1"):
    return write(path, HEADER, soil("TPH-D", value, sample))


def test_a_store_adds_new_files_replaces_changed_ones_and_skips_the_rest(tmp_path):
    first, second = lab(tmp_path / "2023/lab.csv", 1), lab(tmp_path / "2024/lab.csv", 2, "s2")
    store = screen(tmp_path, first)
    screen(tmp_path, second)
    assert store.rows(VALUES) == [("2023/lab.csv", 1), ("2024/lab.csv", 2)]

    lab(first, 0.5)
    screen(tmp_path, first, second)
    assert store.rows(VALUES) == [("2023/lab.csv", 0.5), ("2024/lab.csv", 2)]
    assert store.rows("SELECT files_read, files_unchanged FROM runs") == [(1, 0), (1, 0), (1, 1)]
    hashes = json.loads(store.one("SELECT input_hashes FROM runs WHERE run_id = 3"))
    assert hashes[str(first.resolve())] == hashlib.sha256(first.read_bytes()).hexdigest()
    assert len(list(store.out.glob("parquet/sources/*"))) == 2


def test_a_site_that_leaves_with_a_changed_file_is_named(tmp_path):
    screen_rows(tmp_path, soil("TPH-D", 9000, site="alpha"))
    gone, replaced = screen_rows(tmp_path, soil("TPH-D", 90, site="beta")).outcome.warnings
    assert gone.endswith("these sites: alpha")
    assert "in place of the 1 row" in replaced


def test_a_moved_file_is_not_held_twice(tmp_path):
    store = screen(tmp_path, lab(tmp_path / "old.csv", 1))
    screen(tmp_path, (tmp_path / "old.csv").rename(tmp_path / "new.csv"))
    assert store.rows("SELECT source_file FROM source_files") == [("new.csv",)]


def test_site_parameters_stay_until_a_sites_file_changes_them(tmp_path):
    rows = [soil("lead", 1, site=site) for site in "ab"]
    dafs = "SELECT daf FROM sites ORDER BY site_id"
    store = screen_rows(tmp_path, *rows, sites=["site_id,daf", "a,10", "b,20"])
    assert "apply as last read" in screen_rows(tmp_path, *rows).outcome.warnings[0]
    assert store.rows(dafs) == [(10,), (20,)]
    screen_rows(tmp_path, *rows, sites=["site_id,daf", "b,30"])
    assert store.rows(dafs) == [(60,), (30,)]


def test_a_bad_file_leaves_the_store_as_it_was(tmp_path):
    bad = write(tmp_path / "bad.csv", "not,a,lab,file")
    with pytest.raises(InputError, match=r"bad\.csv"):
        screen(tmp_path, bad)
    assert not (tmp_path / "store").exists()

    store = screen(tmp_path, lab(tmp_path / "good.csv", 1))
    before = fingerprint(store.out)
    for inputs, options in ([bad], {}), ([lab(tmp_path / "more.csv", 2)], {"sites": bad}):
        with pytest.raises(InputError, match=r"bad\.csv"):
            screen(tmp_path, *inputs, **options)
        assert fingerprint(store.out) == before


def test_a_failure_in_the_last_step_leaves_the_store_as_it_was(tmp_path, monkeypatch):
    store = screen(tmp_path, lab(tmp_path / "lab.csv", 1))
    before = fingerprint(store.out)
    monkeypatch.setattr("tankscreen.sql.view", lambda name: "not sql")
    with pytest.raises(duckdb.Error):
        screen(tmp_path, lab(tmp_path / "lab.csv", 2))
    assert fingerprint(store.out) == before


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("parquet/mine.txt", "", "not a whole store"),
        ("screening.duckdb", "", "not a whole store"),
        ("parquet/store.json", '{"format_version": 99, "run_id": 1}', "newer"),
        ("parquet/store.json", '{"format_version": 1, "run_id": 7}', "missing"),
    ],
)
def test_a_folder_that_is_not_a_store_of_ours_is_left_alone(tmp_path, name, content, message):
    theirs = write(tmp_path / "store" / name, content)
    with pytest.raises(InputError, match=message):
        screen(tmp_path, lab(tmp_path / "lab.csv", 1))
    assert theirs.read_text().strip() == content


def test_a_folder_may_hold_the_sites_file_and_the_store_and_have_any_name(tmp_path):
    folder = tmp_path / "it's [2024] a=b é"
    lab(folder / "deep/lab.csv", 1)
    sites = write(folder / "sites.csv", "site_id", "a")
    for _ in range(2):
        store = screen(folder, folder, sites=sites)
        assert (store.rows(VALUES), store.outcome.skipped) == ([("lab.csv", 1)], [])


def test_the_database_works_when_copied_alone(everett, tmp_path):
    copy = shutil.copy(everett.out / "screening.duckdb", tmp_path / "laptop.duckdb")
    with duckdb.connect(copy, config={"enable_external_access": False}) as connection:
        counts = {name: len(connection.sql(f"FROM {name}").fetchall()) for name in VIEWS}
    assert counts == {name: len(everett.rows(f"FROM {name}")) for name in VIEWS}


def test_partitions_and_batches_change_no_table(tmp_path, monkeypatch):
    rows = [soil("TPH-G", 40 * n, f"s{n % 6}", f"site{n % 5}") for n in range(1, 40)]
    sites = ["site_id,daf", "site1,5", "site3,9"]
    whole = screen_rows(tmp_path, *rows, sites=sites).contents()
    monkeypatch.setattr(planning, "PARTITION_RESULTS", 10)
    monkeypatch.setattr(limits, "BATCH_SETS", 2)
    store = screen_rows(tmp_path, *rows, sites=sites)
    assert len(list(store.out.glob("parquet/run-*/results/*"))) > 2
    assert store.contents() == whole


def test_a_file_read_in_pieces_gives_what_it_gives_whole(monkeypatch):
    """The date order, the decimal mark and the moisture each show only in the last rows."""
    rows = [f'a;s{n};01/02/2024;soil;"lead\n";1,500;mg/kg;wet' for n in range(30)]
    rows += [f"a;t{n};01/02/2024;soil;lead;?;mg/kg;" for n in range(30)]
    rows += [
        "",
        "a;short",
        "a;s0;01/02/2024;soil;percent moisture;50;%;",
        "a;u;25/02/2024;soil;lead;0,5;mg/kg;",
    ]
    content = "\n".join([f"{HEADER},basis".replace(",", ";"), *rows])
    whole = read(content)
    assert whole.results["sample_date", "value"].rows()[:2] == [
        (date(2024, 2, 1), v) for v in (3, 1.5)
    ]
    monkeypatch.setattr(delimited, "PIECE_BYTES", 500)
    monkeypatch.setattr(batching, "BATCH_ROWS", 25)
    pieces = read(content)
    assert pieces.parts[0].table_number == 1  # it was read a second time
    assert pieces.results.equals(whole.results)
    assert pieces.set_aside.equals(whole.set_aside)
    assert pieces.notes == whole.notes


def test_files_read_together_keep_their_own_conventions(tmp_path):
    header = HEADER.removeprefix("site_id,")
    write(tmp_path / "in/us.csv", header, 's,01/02/2024,soil,lead,"1,500",mg/kg')
    write(
        tmp_path / "in/eu.csv",
        header.replace(",", ";"),
        "s;01.02.2024;soil;lead;1,5;mg/kg",
        "t;;soil;lead;?;",
    )
    store = screen(tmp_path, tmp_path / "in")
    assert store.rows(
        "SELECT site_id, source_file, month(sample_date), value FROM results ORDER BY 1"
    ) == [("eu", "eu.csv", 2, 1.5), ("us", "us.csv", 1, 1500)]
    assert store.rows("SELECT source_file, source_row FROM set_aside") == [("eu.csv", 3)]


def test_a_run_redoes_only_the_partitions_that_changed_and_equals_a_fresh_one(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(planning, "PARTITION_RESULTS", 12)
    first = write(
        tmp_path / "first.csv",
        HEADER,
        *(soil("TPH-D", 900 * n, site=f"x{n}") for n in range(1, 16)),
    )
    store = screen(tmp_path, first)
    before = {path.name: path.read_bytes() for path in store.out.glob("parquet/run-*/limits/*")}
    more = write(tmp_path / "more.csv", HEADER, soil("benzene", 9, "s2", "x3"))
    screen(tmp_path, more)
    assert sorted(
        path.read_bytes() == before[path.name] for path in store.out.glob("parquet/run-*/limits/*")
    ) == [False, True]
    updated = store.contents()
    assert updated == screen(tmp_path / "fresh", first, more).contents()

    with duckdb.connect(store.out / "screening.duckdb") as meddling:
        meddling.execute("DELETE FROM packed.results")
    assert screen(tmp_path, more).contents() == updated
