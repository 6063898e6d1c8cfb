"""The inflection analysis, on the Everett memo's data and on seeded, made-up sites."""

import numpy as np
import pytest
from scipy import stats

from tankscreen.data import DEMO_FILE
from tests.helpers import screen, screen_rows, soil, write

SITES = 300
RESULTS = 150


def rows_of(sites):
    return (
        soil("TPH-D", value, f"s{number}", site)
        for site, values in sites.items()
        for number, value in enumerate(values)
    )


def lognormal(rng):
    """A site whose upper results reach diesel's literature range."""
    return np.sort(rng.lognormal(np.log(rng.uniform(300, 3_000)), rng.uniform(1, 2.5), RESULTS))


def smooth(count, median, sigma):
    return median * np.exp(sigma * stats.norm.ppf((np.arange(count) + 0.625) / (count + 0.25)))


def test_everetts_diesel_and_oil_get_a_range_by_inflection(everett):
    found = "SELECT analyte, basis, upper_mg_kg FROM residual_saturation ORDER BY ALL"
    # The feet of the largest steps in the memo's Tables 2 and 3; gasoline has one high result.
    assert everett.rows(found) == [
        ("tph_diesel", "inflection", 12_000),
        ("tph_gasoline", "literature", 10_000),
        ("tph_oil", "inflection", 11_000),
    ]
    assert "too few" in everett.one("SELECT reason FROM residual_saturation WHERE strength IS NULL")


def test_the_steps_listed_are_those_that_touch_the_literature_range(everett):
    steps = (
        "SELECT below_mg_kg, above_mg_kg FROM saturation_gaps WHERE analyte = 'tph_oil' ORDER BY 1"
    )
    assert everett.rows(steps) == [(4620, 5810), (5810, 8980), (8980, 11_000), (11_000, 52_300)]


def test_the_memos_own_range_gives_its_classes(tmp_path):
    header = "site_id,residual_diesel_lower_mg_kg,residual_diesel_upper_mg_kg"
    store = screen(
        tmp_path, DEMO_FILE, sites=write(tmp_path / "s.csv", header, "everett,4800,8840")
    )
    assert store.rows(
        "SELECT class, basis, count(*) FROM mobility WHERE analyte = 'tph_diesel' "
        "GROUP BY ALL ORDER BY ALL"
    ) == [("below_residual", "adopted", 136), ("mobile", "adopted", 5), ("residual", "adopted", 16)]


def test_a_weak_range_never_loosens_the_literatures(everett):
    assert everett.rows(
        "SELECT DISTINCT analyte, lower_mg_kg, upper_mg_kg FROM mobility "
        "WHERE strength = 'weak' ORDER BY ALL"
    ) == [("tph_diesel", 2_300, 12_000), ("tph_oil", 5_100, 11_000)]


def planted_share(folder):
    """How often a threefold step, with 10 to 40 results above it, is the clear upper bound."""
    rng = np.random.default_rng(10)
    sites, feet = {}, {}
    for site in map(str, range(SITES)):
        values, above = lognormal(rng), rng.integers(10, 41)
        values *= rng.uniform(2_300, 27_000) / values[-above - 1]
        values[-above:] *= 3
        sites[site], feet[site] = values.clip(max=1e6), values[-above - 1]
    found = screen_rows(folder, *rows_of(sites)).rows(
        "SELECT site_id, upper_mg_kg FROM residual_saturation WHERE strength = 'clear'"
    )
    return sum(upper == pytest.approx(feet[site]) for site, upper in found) / SITES


def false_share(folder, figures):
    """How often smooth data, reported to this many figures, are called clear."""
    rng = np.random.default_rng(11)
    sites = {site: [f"{value:.{figures}g}" for value in lognormal(rng)] for site in range(SITES)}
    return screen_rows(folder, *rows_of(sites)).one(
        "SELECT avg((strength = 'clear')::INT) FROM residual_saturation WHERE basis = 'inflection'"
    )


def test_a_planted_step_is_found_nine_times_in_ten(tmp_path):
    assert planted_share(tmp_path) >= 0.9


@pytest.mark.parametrize("figures", [2, 12])
def test_smooth_data_are_clear_at_most_one_time_in_ten(tmp_path, figures):
    assert false_share(tmp_path, figures) <= 0.1


def test_exact_lognormal_quantiles_score_one(tmp_path):
    store = screen_rows(tmp_path, *rows_of({"a": smooth(RESULTS, 1_000, 1.5)}))
    scores = store.frame("SELECT score FROM saturation_gaps")["score"]
    assert len(scores) > 20
    assert scores.to_list() == pytest.approx([1] * len(scores), abs=0.03)


def test_each_bound_of_a_clear_range_needs_a_clear_step(tmp_path):
    one = smooth(RESULTS, 2_000, 0.8)
    one[-15:] *= 4
    two = one.copy()
    two[-60:] *= 2
    few = smooth(19, 5_000, 1)
    store = screen_rows(tmp_path, *rows_of({"few": few, "one": one, "two": two}))
    assert store.rows(
        "SELECT DISTINCT site_id, strength, lower_mg_kg, upper_mg_kg FROM mobility ORDER BY 1"
    ) == [
        ("few", None, 2_300, 27_000),
        ("one", "clear", 2_300, pytest.approx(one[-16])),
        ("two", "clear", pytest.approx(two[-60]), pytest.approx(two[-16])),
    ]
    assert (
        store.one("SELECT count(*) FROM mobility WHERE site_id = 'two' AND class = 'mobile'") == 15
    )
