"""The leaching model, against Appendix B of Oregon's 1999 study and against closed forms."""

import io
import json
import math

import numpy as np
import polars as pl
import pytest
from scipy import integrate

from tankscreen.kernels import aquifer, vadose
from tankscreen.kernels.vadose import MONTH_H
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.leaching import climate, model
from tankscreen.pipelines.leaching.case import Case, solve
from tests.helpers import cli, published, sample, screen_sites, write

STUDY_AQUIFER = model.aquifer_at(model.default_parameters(), sorption=1.7 * 0.4445)


@pytest.fixture(scope="module")
def study():
    return solve(Case(study=True, parameters={}))


def test_the_first_year_in_the_unsaturated_zone(study):
    printed, ours = published("hot-sesoil-year-1"), study.series.head(12)
    assert ours["front_depth_cm"].to_numpy() == pytest.approx(printed["front_depth_cm"], abs=1)
    for layer in ("upper", "middle", "lower"):
        name = f"{layer}_pore_water_mg_l"
        assert ours[name][1:].to_numpy() == pytest.approx(printed[name][1:], rel=0.03)


def test_the_release_the_peak_and_the_soil_level(study):
    release = published("hot-at123d")["release_kg_h"]
    assert study.series["release_kg_h"].to_numpy() == pytest.approx(release, rel=0.1, abs=0)
    assert study.summary["peak_mg_l"].item() == pytest.approx(0.0018, rel=0.1)
    assert study.summary["soil_level_mg_kg"].item() == pytest.approx(0.22, rel=0.1)


def test_the_printed_well_follows_from_the_old_programs_coarse_rule():
    printed = published("hot-at123d")
    release = printed["release_kg_h"].to_numpy()
    for month, expected in (
        printed.filter(pl.col("well_mg_l") > 0).select("month", "well_mg_l").rows()
    ):
        ages = [aquifer.pulse_mg_l(STUDY_AQUIFER, (month - n) * MONTH_H) for n in range(month)]
        points = np.append(release[:month] * ages, 0)
        even = month - month % 2
        coarse = integrate.simpson(points[: even + 1]) + integrate.trapezoid(points[even:])
        assert coarse * MONTH_H == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("decay_per_h", [0, 1e-4])
def test_a_small_source_gives_the_point_sources_closed_forms(decay_per_h):
    point = aquifer.Aquifer(1e-3, 1e-3, 30, 0.01, 0.4, 3, 0.3, 0.1, decay_per_h)
    dx, dy, dz = (0.01 * each for each in (3, 0.3, 0.1))
    # Each is twice that in an unbounded aquifer, since the water table reflects.
    pulse = math.exp(-((30 - 25) ** 2) / (4 * dx * 2500) - decay_per_h * 2500)
    pulse *= 2e3 / (0.4 * (4 * math.pi * 2500) ** 1.5 * math.sqrt(dx * dy * dz))
    assert aquifer.pulse_mg_l(point, 2500) == pytest.approx(pulse, rel=1e-4)
    steady = math.exp(30 / (2 * 3) * (1 - math.sqrt(1 + 4 * decay_per_h * 3 / 0.01)))
    steady *= 2e3 / (4 * math.pi * 0.4 * 30 * math.sqrt(dy * dz))
    assert aquifer.well_mg_l(point, np.ones(200))[-1] == pytest.approx(steady, rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [{}, {"well_distance_m": 0.0}, {"velocity_m_h": 5.0, "longitudinal_dispersivity_m": 0.1}],
)
def test_each_month_is_integrated_as_scipy_does(changes):
    setting = STUDY_AQUIFER._replace(**changes)
    by_scipy = integrate.quad(
        lambda hours: aquifer.pulse_mg_l(setting, hours), 0, 3 * MONTH_H, points=[1, 2, 4, 10, 100]
    )
    assert aquifer.well_mg_l(setting, np.ones(3))[-1] == pytest.approx(by_scipy[0], rel=1e-5)


@pytest.mark.parametrize("seed", range(20))
def test_mass_is_conserved_in_any_column(seed):
    rng = np.random.default_rng(seed)
    thickness = 10 ** rng.uniform(-1, 3, 3) * [seed % 2, 1, seed % 3 > 0]
    column = vadose.Column(thickness, 0.4, 10 ** rng.uniform(-2, 2), 0.08, rng.choice([0, 1e-3]))
    year = vadose.Months(
        *(rng.uniform(*span, 12) for span in ((0, 30), (-1, 20), (0.05, 0.4), (0, 50)))
    )
    found = vadose.leach(column, year, 120)
    gone = np.cumsum(found.released + found.volatilised + found.decayed)
    assert gone + found.remaining == pytest.approx(1, abs=1e-12)
    assert all((each >= 0).all() for each in found)


def test_decay_alone_is_exponential():
    dry = vadose.Months(*np.array([[0.0], [0.0], [0.1], [0.2]]))
    left = vadose.leach(vadose.Column(np.full(3, 100.0), 0.3, 1.0, 0.0, 0.002), dry, 25).remaining
    assert left[24] / left[0] == pytest.approx(math.exp(-0.002 * 730))


def test_a_slow_chemical_is_followed_to_its_peak_however_few_years_are_printed():
    slow = solve(Case(study=True, parameters={}, substance="Naphthalene", years=1))
    assert (slow.series.height, slow.series["well_mg_l"].max()) == (12, 0)
    assert slow.summary["peak_month"].item() > 240
    assert slow.summary["soil_level_mg_kg"].item() > 0
    stuck = solve(Case(study=True, parameters={}, substance="benzo(a)pyrene")).summary
    assert stuck["soil_level_mg_kg"].item() is None
    assert "within 1,000 years" in stuck["note"].item()


def test_the_water_balance():
    # Thornthwaite by hand for 10 C all year: a heat index of 34.27, and 4.88 cm a month.
    assert climate.water_balance(np.full(12, 8.0), np.full(12, 10.0)) == pytest.approx(
        8 - 4.88, abs=0.01
    )
    assert climate.water_balance(np.full(12, 4.0), np.full(12, 10.0)).sum() == 0
    assert climate.water_balance(np.full(12, 4.0), np.full(12, -5.0)) == pytest.approx(4)


def test_a_users_own_climate(tmp_path, study):
    climate.portland().write_csv(own := tmp_path / "own.csv")
    assert solve(Case(study=True, parameters={}, climate=own)).series.equals(study.series)
    wet = write(tmp_path / "wet.csv", "temperature_c,precipitation_cm", *["10,30"] * 12)
    assert solve(Case(study=True, parameters={}, climate=wet)).summary["peak_month"].item() < 12


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["temperature_c,precipitation_cm", "10,30"], "1 rows, and a year has 12"),
        (["temperature_c,recharge_cm", *["10,3"] * 12], "needs either"),
        (
            ["temperature_c,precipitation_cm", *["10,3"] * 11, "10,"],
            "row 13: precipitation_cm is blank",
        ),
        (
            ["temperature_c,precipitation_cm", *["65,3"] * 12],
            "row 2: temperature_c must be at most",
        ),
    ],
)
def test_a_bad_climate_is_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        solve(Case(study=False, parameters={}, climate=write(tmp_path / "own.csv", *lines)))


def test_the_command_prints_draws_and_solves(tmp_path):
    shown = cli("leach", "--scenario", "hot-1999", "--format", "csv", "--plot", tmp_path / "a.png")
    series = pl.read_csv(io.StringIO(shown.stdout))
    assert (series.columns, series.height) == (["month", "release_kg_h", "well_mg_l"], 60)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    level = float(shown.stderr.split("A soil level of ")[1].split()[0])
    again = cli(
        "leach", "--scenario", "hot-1999", "--soil-mg-kg", level, "--summary", "--format", "json"
    )
    assert json.loads(again.stdout)[0]["peak_mg_l"] == pytest.approx(0.0018, rel=0.005)
    wrong = cli("leach", "--set", "porosity=0.1")
    assert (wrong.returncode, "must be under porosity" in wrong.stderr) == (2, True)


def test_a_sites_modelled_level_informs_and_never_governs(tmp_path):
    facts = {"well_distance_m": 50, "depth_to_groundwater_cm": 600}
    store = screen_sites(tmp_path, [sample(site, {"benzene": 0.02}) for site in "ab"], {"a": facts})
    [(site, generic, modelled)] = store.rows(
        "SELECT site_id, generic_mg_kg, modelled_mg_kg FROM leaching_levels "
        "WHERE receptor = 'residential'"
    )
    alone = solve(Case(study=False, parameters=facts)).summary["soil_level_mg_kg"].item()
    assert (site, generic, modelled) == ("a", 0.0084, pytest.approx(alone))
    assert modelled > 0.02
    assert store.rows("SELECT DISTINCT status, refined_status FROM site_status") == [
        ("exceeds", "exceeds")
    ]
