"""Kills, full disks, other writers and readers."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.transaction import new_run
from tests.conftest import ROOT
from tests.helpers import HEADER, Screened, cli, fingerprint, screen, soil, write

VALUES = "SELECT value FROM results ORDER BY ALL"
KILLED_AFTER = """
import importlib, os, sys
module, name = sys.argv.pop(1).split(":")
module = importlib.import_module(f"tankscreen.pipelines.{module}")
step = getattr(module, name)
setattr(module, name, lambda *given, **named: (step(*given, **named), os._exit(137)))
from tankscreen.cli import main
main()
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    first = write(folder / "first.csv", HEADER, soil("TPH-D", 1))
    second = write(folder / "second.csv", HEADER, soil("TPH-D", 9000, "s2"))
    return screen(folder, first).out, second, screen(folder / "both", first, second).contents()


@pytest.fixture
def store(made, tmp_path):
    return Screened(shutil.copytree(made[0], tmp_path / "store"))


def as_an_analyst_sees(store):
    with duckdb.connect(store.out / "screening.duckdb", read_only=True) as connection:
        return connection.sql(VALUES).fetchall()


@pytest.mark.parametrize(
    "stage",
    [
        "flows.screen:take_settings",
        "store.intake:take_lab_files",
        "flows.screen:plan",
        "screening.partition:decide",
        "flows.screen:record_run",
        "store.publish:_load",
        "flows.screen:build_database",
        "store.transaction:_write_manifest",
        "flows.screen:commit",
    ],
)
def test_after_a_kill_the_last_database_opens_and_the_next_run_recovers(made, store, stage):
    _, second, both = made
    run = ["run", second, "--out", store.out, "--direct"]
    assert subprocess.run([sys.executable, "-c", KILLED_AFTER, stage, *run]).returncode == 137
    assert as_an_analyst_sees(store) == ([(1,), (9000,)] if "commit" in stage else [(1,)])
    assert screen(store.out.parent, second).contents() == both
    assert len(list(store.out.glob("parquet/run-*"))) == 1
    assert not list(store.out.rglob("*.draft*"))


@pytest.mark.parametrize("largest_file_bytes", [2_000, 300_000])
def test_a_full_disk_is_one_line_and_loses_nothing(made, store, largest_file_bytes):
    resource = pytest.importorskip("resource")
    before = fingerprint(store.out)
    done = cli(
        *("run", made[1], "--out", store.out, "--direct"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file_bytes,) * 2),
    )
    assert done.returncode == 1
    assert "the store is as it was" in done.stderr.splitlines()[-1]
    assert fingerprint(store.out) == before
    assert screen(store.out.parent, made[1]).contents() == made[2]


def test_a_second_writer_is_told_who_holds_the_lock(made, store):
    holder = f"another run holds .* process {os.getpid()} of .* since"
    with new_run(Store(store.out)), pytest.raises(InputError, match=holder):
        screen(store.out.parent, made[1])


@pytest.mark.parametrize("read_only", [True, False])
def test_an_analysts_open_connection_does_not_stop_a_run(made, store, read_only):
    with duckdb.connect(store.out / "screening.duckdb", read_only=read_only) as connection:
        done = cli("run", made[1], "--out", store.out, "--direct")
        assert done.returncode == 0, done.stderr
        assert connection.sql(VALUES).fetchall() == [(1,)]
    assert store.contents() == made[2]


def test_a_database_that_windows_will_not_replace_waits_for_the_next_run(made, store, monkeypatch):
    replace = Path.replace

    def refuse(path, target):
        if target == store.out / "screening.duckdb":
            raise PermissionError
        return replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", refuse)
        assert "open in another program" in screen(store.out.parent, made[1]).outcome.warnings[0]
    assert (as_an_analyst_sees(store), store.contents()) == ([(1,)], made[2])
    screen(store.out.parent, made[1])
    assert as_an_analyst_sees(store) == [(1,), (9000,)]


def test_a_deleted_database_is_rebuilt_from_the_parquet(store):
    before = store.contents()
    (store.out / "screening.duckdb").unlink()
    assert store.contents() == before
    assert as_an_analyst_sees(store) == [(1,)]


@pytest.mark.parametrize(
    "kept", sorted(ROOT.glob("tests/stores/*.zip")), ids=lambda path: path.stem
)
def test_a_store_of_each_released_format_opens_whole_and_runs_on(kept, tmp_path):
    shutil.unpack_archive(kept, tmp_path)
    store = Screened(tmp_path / "store")
    questions = [
        "SELECT site_id, sample_id, analyte, value, source_file, source_row FROM results",
        "SELECT source_file, source_row, kind FROM set_aside",
        "SELECT site_id, daf, program FROM sites",
        "SELECT site_id, status FROM site_status",
        "SELECT analyte, limit_value FROM limits WHERE rules = 'user'",
        "SELECT substance, quantity, value FROM toxicity",
        "SELECT site_id, analyte, change, cause FROM change_history WHERE run_id = 2",
        "SELECT run_id, edition, input_hashes FROM runs WHERE run_id <= 2",
    ]

    def answers():
        return [store.rows(f"{question} ORDER BY ALL") for question in questions]

    as_written = answers()
    assert all(as_written)
    (store.out / "screening.duckdb").unlink()
    assert answers() == as_written
    screen(tmp_path)
    assert answers() == as_written
