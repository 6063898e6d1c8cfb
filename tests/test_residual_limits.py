"""Made-up sites against API Bulletin 9 (2000)."""

import numpy as np
import pytest

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tests.helpers import sample, screen_sites

TABLE_2 = {  # rows 1 to 15: gasoline, middle distillates and fuel oils
    "coarse gravel": (1_000, 2_286, 5_143),
    "coarse sand and gravel": (1_697, 3_879, 8_727),
    "medium to coarse sand": (3_387, 7_742, 17_419),
    "fine to medium sand": (5_833, 13_333, 30_000),
    "silt to fine sand": (10_000, 22_857, 51_429),
}
LOAM = {"porosity": 0.5, "bulk_density_g_cm3": 1.2, "water_filled_porosity": 0.01}
FACTS = {
    **{name: {"soil_type": name} for name in TABLE_2},
    "diesel": {"product": "diesel"},
    "grains": {"particle_diameter_cm": 0.0225},
    "gravel grains": {"particle_diameter_cm": 0.3},
    "dry loam": LOAM,
    "moist loam": LOAM | {"water_filled_porosity": 0.1},
    "dry and dense": {"water_filled_porosity": 0.01},
}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    results = {"GRO": 4000, "DRO": 9000, "ORO": 20_000, "TPH": 33_000}
    samples = [sample(site, results) for site in (*FACTS, "plain")]
    samples.append(sample("gasoline", {"GRO": 4000}))
    return screen_sites(tmp_path_factory.mktemp("residual"), samples, FACTS)


def figures(store, site, columns):
    return store.rows(
        f"SELECT {columns} FROM residual_limits WHERE site_id = '{site}' "
        "ORDER BY list_position(['tph_gasoline', 'tph_diesel', 'tph_oil', 'tph_total'], analyte)"
    )


@pytest.mark.parametrize("soil", TABLE_2)
def test_table_2(store, soil):
    assert [each for (each,) in figures(store, soil, "soil_mg_kg")[:3]] == list(TABLE_2[soil])


def test_soil_and_product_narrow_the_range_and_never_loosen_it(store):
    bounds = "lower_mg_kg, upper_mg_kg"
    memo = [(1_700, 10_000), (2_300, 27_000), (5_100, 50_000)]
    assert figures(store, "plain", bounds) == [*memo, memo[0]]
    assert figures(store, "diesel", bounds) == [memo[0], memo[1], memo[1], memo[1]]
    assert figures(store, "medium to coarse sand", bounds)[1] == (3_879, 7_742)
    assert figures(store, "silt to fine sand", bounds)[2] == (30_000, 50_000)
    classes = "SELECT site_id, class FROM mobility WHERE analyte = 'tph_diesel'"
    assert {("plain", "residual"), ("medium to coarse sand", "mobile")} <= {*store.rows(classes)}


def test_the_tolerance_limits_of_table_3(store):
    limits = "tolerance_95_mg_kg, tolerance_90_mg_kg, tolerance_50_mg_kg"
    per_saturation = 1e6 * 0.38 * 0.8 / 1.7  # equation 3, for diesel in Oregon's default soil
    for site, saturations in (
        ("medium to coarse sand", (0.04, 0.06, 0.15)),
        ("plain", (0.01, 0.01, 0.02)),
    ):
        assert figures(store, site, limits)[1] == pytest.approx(
            per_saturation * np.array(saturations)
        )
    assert figures(store, "silt to fine sand", limits)[1] == (None, None, None)


def test_the_correlations_hold_only_inside_their_ranges(store):
    assert figures(store, "grains", "hoag_marley_dry_mg_kg")[0][0] == pytest.approx(
        1e6 * (0.01154 * 0.0225 + 0.000652) * 6 / (2.65 * 0.0225)
    )
    assert figures(store, "dry loam", "zytner_mg_kg")[0][0] == pytest.approx(
        1e6 * (1.05 * 0.5 * 0.7 / 1.2 - 0.15)
    )
    given = "SELECT DISTINCT site_id, napl FROM residual_limits WHERE {} IS NOT NULL"
    assert store.rows(given.format("hoag_marley_field_capacity_mg_kg")) == [("grains", "gasoline")]
    assert {site for site, _ in store.rows(given.format("zytner_mg_kg"))} == {"dry loam"}


def test_the_evidence_side_by_side(store):
    [found] = store.frame("FROM mobility_evidence WHERE site_id = 'gasoline'").to_dicts()
    chemicals = table(oregon.EDITION, "products").join(
        table(oregon.EDITION, "chemicals"), on="substance"
    )
    henry = chemicals["henry"].fill_null(chemicals["kh_atm_m3_mol"] / (8.21e-5 * 293))
    held = chemicals["solubility_mg_l"] * (
        0.12 + chemicals["koc_l_kg"] * 0.005 * 1.7 + henry * 0.26
    )
    equation_2 = chemicals["gasoline"].sum() / (chemicals["gasoline"] * 1.7 / held).sum()
    assert found["saturation_mg_kg"] == pytest.approx(equation_2)
    assert 0 < found["pore_share"] < 4000e-6 * 1.7 / 0.7 / 0.38
    names = ("class", "napl_present", "literature_mg_kg", "inflection_mg_kg", "state_cap_mg_kg")
    assert [found[name] for name in names] == ["residual", True, 10_000, None, 1_000]
