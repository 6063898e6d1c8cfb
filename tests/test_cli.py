import csv
import io
import json
import os
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT
from tests.helpers import HEADER, cli, fingerprint, screen_rows, soil, write


def test_the_demo_prints_what_the_readme_shows_and_its_next_command_works(tmp_path):
    done = cli("demo", "--direct", cwd=tmp_path)
    assert done.returncode == 0
    assert "Screening sites" in done.stderr
    summary, _, next_command = done.stdout.rpartition("\nThe database is")
    assert summary.strip() in (ROOT / "README.md").read_text(encoding="utf-8")
    arguments = shlex.split(next_command.partition(" query ")[2])
    assert "BN01-113011_11302011" in cli("query", *arguments, cwd=tmp_path).stdout


def test_a_bad_file_alone_is_one_line_and_among_others_is_skipped(tmp_path):
    bad = write(tmp_path / "bad.csv", "x,y")
    alone = cli("run", bad, "--out", tmp_path / "out", "--direct")
    assert (alone.returncode, alone.stdout) == (1, "")
    assert alone.stderr.startswith(f"error: {bad}, row 1: the header lacks")
    assert alone.stderr.count("\n") == 1

    good = write(tmp_path / "good.csv", HEADER, soil("lead", 1), soil("TPH", 5), soil("lead", "?"))
    among = cli("run", bad, good, "--out", tmp_path / "out", "--direct")
    assert among.returncode == 3
    assert f"skipped: {bad}" in among.stderr
    for line in (
        "1 skipped",
        "No detection is above",
        "1 row unreadable",
        "1 detection with no limit",
    ):
        assert line in among.stdout


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["run", "absent.csv", "--out", "x"], 1, "absent.csv: no such file"),
        (["run", "absent.csv"], 2, "--out"),
        (["query", "SELECT 1", "--out", "x"], 1, "no such file"),
        (["rbc", "--set", "daf"], 2, "NAME=NUMBER"),
        (["rbc", "--set", "dafs=3"], 2, "mean daf?"),
        (["rbc", "--set", "daf=0"], 2, "at least 1"),
        (["rbc", "--rules", "narnia"], 2, "oregon"),
    ],
)
def test_wrong_calls(tmp_path, arguments, code, message):
    done = cli(*arguments, cwd=tmp_path, env=os.environ | {"COLUMNS": "200"})
    assert done.returncode == code
    assert message in done.stderr
    assert not any(tmp_path.iterdir())


def test_rbc_as_csv():
    rows = list(csv.DictReader(io.StringIO(cli("rbc", "--set", "daf=6", "--format", "csv").stdout)))
    assert list(rows[0])[:7] == [
        "substance",
        "pathway",
        "receptor",
        "rbc",
        "unit",
        "note",
        "published",
    ]
    assert len(rows) == 972
    benzene = {
        r["pathway"]: r
        for r in rows
        if (r["substance"], r["receptor"]) == ("benzene", "residential")
    }
    assert benzene["ss"]["published"] == "6.9"  # Appendix A
    assert float(benzene["sw"]["rbc"]) == pytest.approx(0.0084 / 10, rel=0.01)


def test_query_keeps_users_text_as_text(tmp_path):
    name = "[bold]x'); DROP VIEW results; -- é\x1b[2J"
    out = screen_rows(tmp_path, soil("lead", 1.25, site=name)).out

    def query(*style):
        return cli("query", "SELECT site_id, value, note FROM results", "--out", out, *style).stdout

    assert json.loads(query("--format", "json")) == [{"site_id": name, "value": 1.25, "note": None}]
    assert query("--format", "csv") == f"site_id,value,note\n{name},1.25,\n"
    assert name.replace("\x1b", r"\x1b") in query()


@pytest.mark.parametrize("sql", ["DROP VIEW results", "COPY results TO 'x.csv'", "SELECT nope"])
def test_query_changes_nothing_and_fails_in_one_line(everett, sql):
    before = fingerprint(everett.out)
    done = cli("query", sql, "--out", everett.out, cwd=everett.out)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert fingerprint(everett.out) == before


def test_help_imports_nothing_heavy():
    heavy = {"duckdb", "numba", "pandera", "polars", "prefect"}
    code = f"import sys, tankscreen.cli; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_wheel_runs_the_demo_outside_the_checkout(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
    ]
    subprocess.run([*pip, "--target", installed, source], check=True, capture_output=True)
    shutil.rmtree(source)
    assert [path.parent.name for path in installed.glob("*/__init__.py")] == ["tankscreen"]

    done = cli("demo", "--direct", cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(installed)})
    assert "388 results" in done.stdout
    read_from = cli("query", "SELECT path FROM source_files", "--out", tmp_path / "tankscreen-demo")
    assert str(installed.resolve()) in read_from.stdout


def test_inspect_shows_the_reading_and_stores_nothing(tmp_path):
    lab = write(tmp_path / "lab.csv", HEADER, soil("GRO", 5), soil("benzen", 1), soil("lead", "2S"))
    write(tmp_path / "notes.txt", "nothing here")
    before = fingerprint(tmp_path)
    shown = cli("inspect", tmp_path, cwd=tmp_path)
    assert (shown.returncode, fingerprint(tmp_path)) == (3, before)
    for text in (
        "GRO -> tph_gasoline",
        "did you mean benzene?",
        "'2S' is not a number",
        "at row 4",
    ):
        assert text in shown.stdout
    findings = json.loads(cli("inspect", lab, "--format", "json").stdout)
    counts = {each["item"]: each["rows"] for each in findings if each["topic"] == "rows"}
    assert counts == {"read": 3, "results": 2, "set aside": 1}
