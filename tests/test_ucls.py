"""Upper confidence limits. Expected figures are from the R package EnvStats 3.1.0."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

from tankscreen.kernels import ucl
from tankscreen.kernels.normality import shapiro_wilk
from tankscreen.pipelines.store.choices import Choices
from tests.helpers import sample, screen_sites

DATA = {
    # US EPA (1992), Supplemental Guidance to RAGS: Calculating the Concentration Term.
    "chromium": "10 13 20 36 41 59 67 110 110 136 140 160 200 230 1300",
    # US EPA (2009), Unified Guidance.
    "manganese": "<5 12.1 16.9 21.6 <2 <5 7.7 53.6 9.5 45.9 <5 "
    "5.3 12.6 106.3 34.5 6.3 11.9 10 <2 77.2 17.9 22.7 3.3 8.4 <2",
}
COLUMNS = {
    "ucl_student_t": "ucl_t",
    "ucl_km_t_restricted": "ucl_t",
    "km_mean_restricted": "mean",
    "ucl_land_h": "ucl_land_h",
    "ucl_gamma_chisq_adj_bcmle": "ucl_gamma",
}


def screened(folder, data, percent):
    samples = (
        sample(name, {"lead": value}, f"s{number}")
        for name, values in data.items()
        for number, value in enumerate(values)
    )
    store = screen_sites(folder, samples, choices=Choices(ucl_percent=percent))
    return {row["site_id"]: row for row in store.frame("FROM site_ucls").to_dicts()}


@pytest.mark.parametrize(
    ("percent", "t", "land", "gamma", "kaplan_meier"),
    [(90, 286.0923, 369.1706, 297.8724, 26.69731), (95, 320.3304, 496.6282, 353.3328, 28.73446)],
)
def test_epas_examples(tmp_path, percent, t, land, gamma, kaplan_meier):
    found = screened(tmp_path, {name: text.split() for name, text in DATA.items()}, percent)
    chromium, manganese = found["chromium"], found["manganese"]
    assert (chromium["method"], manganese["method"]) == ("land_h", "kaplan_meier_t")
    limits = [chromium[name] for name in ("ucl_t", "ucl_land_h", "ucl_gamma", "ucl")]
    assert limits == pytest.approx([t, land, gamma, land], rel=1e-3)
    limits = [manganese[name] for name in ("mean", "ucl_t", "ucl")]
    assert limits == pytest.approx([19.867, kaplan_meier, kaplan_meier], rel=1e-3)


@pytest.mark.parametrize("percent", [90, 95])
def test_every_reference_data_set(real_files, tmp_path, percent):
    folder = real_files / "reference-files"
    data = {}
    for name, value, non_detect, _ in pl.read_csv(
        folder / "ucl_datasets.csv", infer_schema=False
    ).rows():
        data.setdefault(name, []).append("<" * int(non_detect) + value)
    found = screened(tmp_path, data, percent)
    expected = pl.read_csv(folder / "ucl_expected_envstats_run.csv").filter(
        pl.col("statistic").is_in(list(COLUMNS)),
        pl.col("confidence").fill_null(percent / 100) == percent / 100,
    )
    ours = [found[name][COLUMNS[statistic]] for name, statistic, _, _ in expected.rows()]
    assert len(ours) == 6 * 3 + 3 * 2
    assert ours == pytest.approx(expected["expected"].to_list(), rel=1e-3)


def test_the_choice_of_method(tmp_path):
    scores = stats.norm.ppf((np.arange(40) + 0.5) / 40)
    data = {
        "student_t": 100 + 10 * scores,
        "gamma": stats.gamma.ppf(stats.norm.cdf(scores), 1),
        "land_h": np.exp(2 * scores),
        "no fit": [1, 2] * 10 + [900, 901] * 3,
        "constant": [5] * 12,
        "nine": range(1, 10),
        "few detections": ["<1"] * 9 + [2, 3, 4],
        "no_detections": ["<1", "ND"],
    }
    found = screened(tmp_path, data, 90)
    assert all(found[name]["method"] == name for name in data if "_" in name or name == "gamma")
    no_fit = found["no fit"]
    assert (no_fit["fit"], no_fit["ucl"]) == (
        "none",
        max(no_fit[column] for column in ("ucl_t", "ucl_gamma", "ucl_land_h")),
    )
    assert [found[name]["ucl"] for name in ("constant", "nine", "few detections")] == [5, 9, 4]
    by_scipy = stats.t.ppf(0.9, 8, 5, stats.sem(range(1, 10)))
    assert (found["nine"]["method"], found["nine"]["ucl_t"]) == ("maximum", pytest.approx(by_scipy))


def test_zones_and_wells_are_kept_apart(tmp_path):
    depths = {"a": "", "b": 1, "c": 5, "d": 7, "e": 20}
    samples = [sample("x", {"lead": 1}, name, top=top) for name, top in depths.items()]
    samples += [
        sample("x", {"lead": 1}, f"w{n}", "groundwater", at=f"MW-{n % 2}") for n in range(3)
    ]
    store = screen_sites(tmp_path, samples, {"x": {"excavation_depth_ft": 10}})
    assert dict(store.rows("SELECT zone, n FROM site_ucls")) == {
        **{"unknown_depth": 1, "surface": 1, "subsurface": 2, "below_excavation": 1},
        **{"MW-0": 2, "MW-1": 1},
    }


@pytest.mark.parametrize("n", [10, 11, 12, 50, 2000])
def test_shapiro_wilk_agrees_with_scipy(n):
    data = np.sort(np.random.default_rng(n).gamma(n / 2, size=(20, n)))
    assert shapiro_wilk(data) == pytest.approx(stats.shapiro(data, axis=1).pvalue, rel=1e-3)


@pytest.mark.parametrize(("n", "sigma"), [(10, 0.01), (10, 3), (500, 1)])
def test_lands_limit_covers_the_true_mean_as_often_as_it_should(n, sigma):
    logs = np.random.default_rng(0).normal(0, sigma, (10_000, n))
    limits = ucl.land_h(np.full(len(logs), float(n)), logs.mean(1), logs.std(1, ddof=1), 0.1)
    assert (limits > np.exp(sigma**2 / 2)).mean() == pytest.approx(0.9, abs=0.01)
