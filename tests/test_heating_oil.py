"""Made-up heating-oil sites. Levels and tables are those of Oregon DEQ (1999)."""

import numpy as np
import pytest
from scipy import optimize

from tests.helpers import published, sample, samples_of, screen_sites

HOME = {
    **{"program": "HOT", "land_use": "residential", "house_area_ft2": 1200, "soil_volume_yd3": 65},
    **dict.fromkeys(["groundwater_contaminated", "free_product", "offsite_contamination"], "no"),
    **{"dirt_floor": "no", "underground_tank": "yes"},
}
OWN = {"use_site_benzene_level": "yes"}
WATER = {"medium": "groundwater"}
# Each site's samples, its facts that differ from HOME's, its remedy's status and its own.
SITES = {
    "at 2500": ([{"DRO": 2500}], {}, "meets", "meets"),
    "over 2500": ([{"DRO": 2501}], {}, "needs_benzene", "inconclusive"),
    "summed": ([{"DRO": 2000, "ORO": 600}], {}, "needs_benzene", "inconclusive"),
    "undifferentiated": ([{"TPH": 2000}], {}, "meets", "meets"),
    "at the cap": ([{"DRO": 10_000, "benzene": 0.1, "naphthalene": 9}], {}, "meets", "meets"),
    "over the cap": ([{"DRO": 10_001, "benzene": "<0.01"}], {}, "exceeds", "exceeds"),
    "benzene anywhere": ([{"DRO": 100}, {"benzene": 0.11}], {}, "exceeds", "exceeds"),
    "benzene elsewhere": (
        [{"DRO": 5000}, {"benzene": "<0.01"}],
        {},
        "needs_benzene",
        "inconclusive",
    ),
    "raised limit": ([{"DRO": 5000, "benzene": "<0.5"}], {}, "needs_benzene", "inconclusive"),
    "raised tph limit": ([{"DRO": "<5000"}], {}, "needs_benzene", "inconclusive"),
    "own level": ([{"DRO": 5000, "benzene": 0.2}], OWN, "meets", "meets"),
    "own level unasked": ([{"DRO": 5000, "benzene": 0.2}], {}, "exceeds", "exceeds"),
    "own level capped": (
        [{"DRO": 900, "benzene": 0.23}],
        OWN | {"soil_volume_yd3": 1},
        "exceeds",
        "exceeds",
    ),
    "own level unknown": (
        [{"DRO": 900, "benzene": 0.2}],
        OWN | {"soil_volume_yd3": ""},
        "exceeds",
        "exceeds",
    ),
    "unstated": ([{"DRO": 900}], {"free_product": ""}, "meets_if_confirmed", "inconclusive"),
    "no depth": ([({"DRO": 900}, {"top": ""})], {}, "meets_if_confirmed", "inconclusive"),
    "unreadable": ([{"DRO": 900}, {"DRO": "2S000"}], {}, "meets_if_confirmed", "inconclusive"),
    "clean well": (
        [{"DRO": 900}, ({"DRO": "<80"}, WATER)],
        {"groundwater_contaminated": ""},
        "meets",
        "meets",
    ),
    "in the well": ([{"DRO": 900}, ({"DRO": 500}, WATER)], {}, "not_eligible", "exceeds"),
    "shallow": ([({"DRO": 900}, {"top": 2.5})], {}, "not_eligible", "inconclusive"),
    "too much": ([{"DRO": 3000}], {"soil_volume_yd3": 66}, "not_eligible", "exceeds"),
    "product": ([{"DRO": 900}], {"free_product": "yes"}, "not_eligible", "inconclusive"),
    "gasoline": ([{"DRO": 900, "GRO": 300}], {}, "not_eligible", "exceeds"),
    "lead": ([{"DRO": 900, "lead": 900}], {}, "not_eligible", "exceeds"),
    "vapour": ([{"DRO": 900}, ({"benzene": 9}, {"medium": "air"})], {}, "not_eligible", "exceeds"),
    "no tph": ([{"benzene": 0.05}], {}, "not_eligible", "exceeds"),
    "no results": ([], {}, "not_eligible", "inconclusive"),
    # 56 m2 and 50 m3.
    "equation 4": (
        [{"DRO": 900}],
        {"house_area_ft2": 602.8, "soil_volume_yd3": 65.4},
        "not_eligible",
        "inconclusive",
    ),
}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    samples = samples_of(SITES, top=3)
    facts = {site: HOME | facts for site, (_, facts, *_) in SITES.items()}
    return screen_sites(
        tmp_path_factory.mktemp("hot"), [*samples, sample("ust", {"DRO": 9})], facts
    )


@pytest.mark.parametrize("site", SITES)
def test_status(store, site):
    found = (
        "FROM hot_remedy a JOIN site_status b USING (site_id) SELECT a.status, b.status, decided_by"
    )
    remedy, status = SITES[site][2:]
    decided_by = "limits" if remedy == "not_eligible" else "hot_remedy"
    assert store.rows(f"{found} WHERE site_id = '{site}'") == [(remedy, status, decided_by)]


def test_only_heating_oil_sites_have_a_row_and_each_says_why(store):
    reasons = dict(store.rows("SELECT site_id, reason FROM hot_remedy"))
    assert {*reasons} == {*SITES}
    assert reasons["unstated"].endswith("still to confirm: free_product")
    assert reasons["too much"] == "over 65 yd3 of soil remains"


def test_equations_4_and_6(store):
    levels = (
        "SELECT site_benzene_level_mg_kg, tph_level_mg_kg, derived_tph_level_mg_kg FROM hot_remedy"
    )
    assert store.rows(f"{levels} WHERE site_id = 'equation 4'") == [
        (pytest.approx(0.102, abs=5e-4), 2500, 1250)
    ]


def test_table_4(store):
    ours = store.frame("FROM equivalent_tph_rbcs WHERE basis = 'hot-1999'")
    both = published("hot-equivalent-tph").join(
        ours, left_on=["substance", "pathway"], right_on=["analyte", "pathway"]
    )
    assert both.height == 48
    assert both["equivalent_tph_mg_kg_right"].to_numpy() == pytest.approx(
        both["equivalent_tph_mg_kg"], rel=0.05
    )
    counts = dict(ours["outcome"].value_counts().rows())
    assert counts == {"impossible": 15, "rare": 28, "above_cap": 3, "survives": 2}


def test_the_derivation_on_a_stores_own_data_agrees_with_scipy(tmp_path):
    rng = np.random.default_rng(1999)
    tph = np.round(rng.lognormal(8.5, 1, 200))
    fluorene = np.round(tph * rng.lognormal(np.log(3e-4), 0.9, 200), 4)
    tph[0], fluorene[0] = 590, 103  # the study's suspect result, of 17%
    samples = [
        sample(
            f"site{n % 40}",
            {"DRO": tph[n], "fluorene": fluorene[n] if n < 180 else "<0.1"},
            f"s{n}",
        )
        for n in range(200)
    ]
    store = screen_sites(tmp_path, [*samples, sample("other", {"GRO": 500, "benzene": 5})])
    x, y = tph[:180], fluorene[:180]
    percents = 100 * y / x
    (slope,), [[variance]] = optimize.curve_fit(
        lambda x, slope: slope * x, x, y, jac=lambda x, _: x[:, None]
    )
    residual = ((y - slope * x) ** 2).sum()
    expected = {
        **{"samples": 200, "detection_frequency": 0.9, "outliers": 1},
        **{"mean_percent": percents.mean(), "sd_percent": percents.std(ddof=1)},
        **{"min_percent": percents.min(), "max_percent": percents.max()},
        **{"p90_percent": np.percentile(percents, 90), "p95_percent": np.percentile(percents, 95)},
        "mean_percent_without_outliers": percents[1:].mean(),
        **{"slope_percent": 100 * slope, "slope_error_percent": 100 * variance**0.5},
        "r_squared": 1 - residual / (y**2).sum(),
        "r_squared_centred": 1 - residual / (y.var() * len(y)),
    }
    found = store.frame("FROM constituent_summary WHERE product = 'diesel'").select(list(expected))
    assert found.to_dicts() == [pytest.approx(expected, rel=1e-6)]
    assert store.rows("SELECT sample_id FROM constituent_shares WHERE outlier") == [("s0",)]
    # Benzene is 1% of that gasoline, and its 2003 limit for leaching is 0.0084 mg/kg.
    assert store.rows(
        "SELECT equivalent_tph_mg_kg, outcome FROM equivalent_tph_rbcs "
        "WHERE product = 'gasoline' AND pathway = 'sw'"
    ) == [(pytest.approx(0.84), "survives")]
