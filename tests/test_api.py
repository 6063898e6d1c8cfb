import subprocess
import sys

import polars as pl
import pytest

import tankscreen
from tests.helpers import HEADER, soil, write


def test_an_open_store_sees_each_later_run(tmp_path):
    lab, out = write(tmp_path / "lab.csv", HEADER, soil("benzene", 0.01)), tmp_path / "store"
    tankscreen.run(str(lab), out)
    store, counted = tankscreen.open(out), "SELECT count(*) FROM exceedances WHERE site_id = ?"
    assert store.sql(counted, "a").item() == 1
    with pytest.warns(UserWarning, match="skipped .*bad.csv"):
        assert tankscreen.run([lab, write(tmp_path / "bad.csv", "x")], out, rules="ohio").skipped
    assert store.sql(counted, "a").item() == 0
    with pytest.raises(tankscreen.InputError, match="rules must be one of"):
        tankscreen.rescreen(out, rules="mars")
    with pytest.raises(TypeError, match="rule"):
        tankscreen.rescreen(out, rule="ohio")
    with pytest.raises(tankscreen.InputError, match="no such file"):
        tankscreen.open(tmp_path)


def test_one_process_can_run_two_prefect_flows(tmp_path):
    lab = write(tmp_path / "lab.csv", HEADER, soil("lead", 1))
    twice = "import sys, tankscreen; [tankscreen.run(*sys.argv[1:], direct=False) for _ in 'ab']"
    subprocess.run([sys.executable, "-c", twice, lab, tmp_path / "store"], check=True)
    assert tankscreen.open(tmp_path / "store").view("runs").height == 2


def test_the_solver_and_the_table_give_appendix_as_figure():
    samples = pl.DataFrame(
        {"sample_id": ["a", "b", "clean"], "TPH-G": [500, 500, 0], "daf": [None, 20, None]}
    )
    solved = tankscreen.solve(samples)
    leaching = {"pathway": "sw", "receptor": "residential"}
    usual, diluted = solved.rbcs.filter(**leaching)["rbc"]
    assert usual == pytest.approx(26, rel=0.02)
    table = tankscreen.rbc_table("gasoline", parameters={"daf": 20})
    assert diluted == pytest.approx(table.filter(**leaching)["rbc"].item())
    assert solved.equilibrium["status"].to_list() == ["solved", "solved", "no_tph"]
    assert solved.phases.filter(sample_id="a")["total_mg_kg"].sum() == pytest.approx(500)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"tph_diesel": [1, -1]}, "row 1, .*tph_diesel must be from 0"),
        ({"tph_diesel": [float("nan")]}, "row 0"),
        ({"tph_diesel": [1], "porosity": [38]}, "row 0, .*porosity"),
        ({"tph_diesel": ["<5"]}, "must hold numbers"),
        ({"tph_diesel": [1], "dafs": [1]}, "'dafs' is no site parameter"),
        ({"tph_diesel": [1], "TPH-D": [1]}, "both tph_diesel"),
    ],
)
def test_the_solver_refuses_a_bad_frame(columns, message):
    with pytest.raises(tankscreen.InputError, match=message):
        tankscreen.solve(pl.DataFrame(columns))
