import re
import shlex
import shutil

import polars as pl
import pytest

from docs.generate import pages
from tankscreen.cli import app
from tankscreen.pipelines.flows.service_config import read_config
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.oregon_rbcs import CELL, rbc_table
from tankscreen.pipelines.rounding import round_figures
from tests.conftest import ROOT
from tests.helpers import read, screen, write


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)\n```", text, flags=re.DOTALL)


def test_generated_pages_are_current():
    for path, text in pages().items():
        assert path.read_text(encoding="utf-8") == text, "run `make docs`"


def test_every_cell_that_differs_from_the_print_is_listed():
    differing = rbc_table(oregon.default_site()).filter(
        round_figures(pl.col("rbc"), 2).ne_missing(pl.col("published"))
    )
    page = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| (\S+) \| (\w\w) \| (\w+) \|", page, flags=re.MULTILINE)
    assert sorted(listed) == sorted(differing.select(CELL).rows())


def test_the_example_queries_find_what_they_say(everett, county):
    queries = blocks("docs/queries.md", "sql")
    assert [query for query in queries if county.sql(query).is_empty()] == []
    _, worst_limits, failing_together, *_ = queries
    assert len(everett.rows(worst_limits)) == 61 + 26 + 14
    summed = {row[1:4]: row[4] for row in everett.rows(failing_together)}
    # The memo's diesel and oil results, over Appendix A's limit for diesel.
    assert summed["CE7 5-8_06132011", "sw", "residential"] == pytest.approx((1740 + 2030) / 2800)


def test_the_example_files_screen(tmp_path):
    lab = write(tmp_path / "lab.csv", *blocks("README.md", "csv"))
    sites = write(tmp_path / "sites.csv", *blocks("docs/inputs.md", "csv"))
    store = screen(tmp_path, lab, sites=sites)
    assert store.outcome.warnings == []
    assert store.rows("SELECT basis, class FROM mobility") == [("adopted", "below_residual")]


def test_the_example_toxicity_and_limits_files_are_taken(tmp_path):
    own, limits = blocks("docs/toxicity.md", "csv")
    store = screen(
        tmp_path,
        write(tmp_path / "lab.csv", *blocks("README.md", "csv")),
        toxicity=[str(write(tmp_path / "ours.csv", own))],
        limits=write(tmp_path / "limits.csv", limits),
    )
    assert store.one("SELECT count(*) FROM toxicity WHERE source LIKE 'Our review%'") == 4
    config = write(tmp_path / "serve.toml", *blocks("docs/operations.md", "toml"))
    assert read_config(config).toxicity == ["epa-2024", str(tmp_path / "ours.csv")]


def test_the_example_mapping_reads_the_example_file(tmp_path):
    mapping = write(tmp_path / "acme.toml", *blocks("docs/formats.md", "toml"))
    lab = read(blocks("docs/formats.md", "csv")[0], mapping=mapping)
    assert lab.results.select("medium", "value", "detected").rows() == [("soil", 0.025, False)]
    assert lab.set_aside["kind"].to_list() == ["qc"]


@pytest.mark.parametrize("page", ["README.md", "docs/reports.md", "docs/toxicity.md"])
def test_the_commands_in_the_manual_run(page, everett, county, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(everett.out, "tankscreen-demo")
    shutil.copytree(county.out, "tankscreen-county")
    write(tmp_path / "lab.csv", *blocks("README.md", "csv"))
    lines = [line for block in blocks(page, "sh") for line in block.splitlines()]
    # The plain demo has a test of its own, against the README's output.
    for line in (line for line in lines if re.match("tankscreen (?!demo$)", line)):
        assert not app(shlex.split(line)[1:], standalone_mode=False), line
        assert capsys.readouterr().out, line


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "lab.csv", *blocks("README.md", "csv"))
    names = {}
    exec("\n".join(blocks("docs/python.md", "python")), names)
    assert names["worst"]["analyte"].to_list() == ["tph_diesel"]
    assert names["solved"].equilibrium["method"].to_list() == ["generic", "fractions"]
