"""Each sample's own composition. Sections and tables are those of Oregon DEQ (2003)."""

import pytest

from tests.helpers import sample, screen_sites

SEVEN = {
    "benzene": 8.2,
    "toluene": 65,
    "ethylbenzene": 18,
    "xylenes": 72,
    "1,2,4-trimethylbenzene": 84,
    "1,3,5-trimethylbenzene": 16,
    "naphthalene": 5.8,
}
FRACTIONS = {
    "C5-C6 Aliphatics": 100,
    ">C8-C10 Aliphatics (VPH)": 50,
    "C8-C10 Aliphatics (EPH)": 80,
    "C8-C10 Aromatics": 300,
    ">C10-C12 Aromatics": 20,
    ">C12-C13 Aromatics": 426.8,
    ">C12-C16 Aromatics": 30,
}
HEAVY = {">C16-C21 Aliphatics": 5000, ">C16-C21 Aromatics": 100, "C5-C6 Aliphatics": "<5"}
CARCINOGENS = {"benzene": "<0.005", "benzo[a]pyrene": "<0.01"}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    samples = [
        sample("method 1", {"TPH-Gx": 5700, **SEVEN}),
        sample("f2", {"TPH-Gx": 1500, "TPH-Dx": 4200, **SEVEN}),
        sample("six", {"TPH-Gx": 5700, **dict(list(SEVEN.items())[1:])}),
        sample("too much", {"TPH-Gx": 100, **SEVEN}),
        sample("method 2", {"TPH-Gx": 900, **FRACTIONS, **SEVEN}),
        sample("hexane", {"C5-C6 Aliphatics": 100, "n-hexane": 30}),
        sample("little hexane", {"C5-C6 Aliphatics": 1, "C6-C8 Aliphatics": 999}),
        sample("non-detects", {"C6-C8 Aliphatics": 99, "toluene": "<4", "benzene": "<4"}),
        sample("non-detects", {"toluene": 1}, "s2"),
        sample("weathered", HEAVY | CARCINOGENS, "fractionated"),
        sample("weathered", {"TPH-Dx": 6000}, "routine"),
        sample("also gasoline", HEAVY | CARCINOGENS, "fractionated"),
        sample("also gasoline", {"TPH-Gx": 500}, "routine"),
        sample("aliphatics only", {">C16-C21 Aliphatics": 500} | CARCINOGENS, "fractionated"),
        sample("aliphatics only", {"TPH-Dx": 6000}, "routine"),
        sample("aromatic", {">C10-C12 Aromatics": 900} | CARCINOGENS),
        sample("water", {"C8-C10 Aromatics": 250, "C10-C12 Aromatics": 250}, medium="groundwater"),
    ]
    return screen_sites(tmp_path_factory.mktemp("compositions"), samples)


def parts(store, site):
    found = f"SELECT component, total_mg_kg FROM sample_phases WHERE site_id = '{site}'"
    return {name: amount for name, amount in store.rows(found) if amount}


def test_the_best_evidence_is_used_and_too_much_of_the_constituents_is_flagged(store):
    rows = store.rows("SELECT site_id, method, constituents_exceed_tph FROM sample_equilibrium")
    assert {
        ("method 1", "constituents", False),
        ("six", "generic", False),
        ("too much", "constituents", True),
        ("method 2", "fractions", False),
    } <= {*rows}


def test_the_example_of_method_1(store):
    printed = {
        **{"aliphatic_c5_c6": 1640, "aliphatic_c6_c8": 1749, "aliphatic_c8_c10": 717},
        **{"aliphatic_c10_c12": 239, "aromatic_c8_c10": 717, "aromatic_c10_c12": 179},
        **{"n-hexane": 190, **SEVEN},
    }
    assert parts(store, "method 1") == pytest.approx(printed, abs=0.5)
    # Not printed: from a separate, plain implementation of Appendix B.
    separate = {"ss": 1624, "so": 57_020, "si": 1366, "sw": 186.5, "tw": 190.6}
    here = "WHERE site_id = 'method 1'"
    rbcs = dict(
        store.rows(f"SELECT pathway, rbc FROM sample_tph_rbcs {here} AND receptor = 'residential'")
    )
    assert {name: rbcs[name] for name in separate} == pytest.approx(separate, rel=1e-3)
    porosity = store.one(f"SELECT product_porosity FROM sample_equilibrium {here}")
    benzene = store.one(
        f"SELECT pore_water_mg_l FROM sample_phases {here} AND component = 'benzene'"
    )
    assert (porosity, benzene) == pytest.approx((0.01251, 2.915), rel=1e-3)


def test_the_example_of_f2(store):
    # F-1 with Table F.1; the guidance prints 0.97 for benzene and 0.26 for naphthalene.
    in_gasoline = [0.025, 0.12, 0.02, 0.11, 0.03, 0.0098, 0.0025]
    in_diesel = [0.00029, 0.0018, 0.00068, 0.005, 0, 0.0018, 0.0026]
    shares = [g * 1500 / (g * 1500 + d * 4200) for g, d in zip(in_gasoline, in_diesel, strict=True)]
    assert (round(shares[0], 2), round(shares[-1], 2)) == (0.97, 0.26)
    from_gasoline = sum(share * each for share, each in zip(shares, SEVEN.values(), strict=True))
    found = parts(store, "f2")
    assert found["aliphatic_c5_c6"] == pytest.approx(0.302 * (1500 - from_gasoline))
    assert found["aliphatic_c16_c21"] == pytest.approx(0.343 * (4200 - 269 + from_gasoline))
    assert sum(found.values()) == pytest.approx(5700)


def test_method_2_takes_the_higher_result_and_makes_the_subtractions(store):
    expected = {  # Tables 3.3 and 3.1, for a total of 1,000 mg/kg
        **{"aliphatic_c5_c6": 100 - 24, "n-hexane": 24, "aliphatic_c8_c10": 80},
        **{"aromatic_c8_c10": 300 - 18 - 72 - 84 - 16, "aromatic_c10_c12": 20 - 5.8},
        **{"aromatic_c12_c16": 426.8, **SEVEN},
    }
    assert parts(store, "method 2") == pytest.approx(expected)
    assert parts(store, "hexane") == {"aliphatic_c5_c6": 70, "n-hexane": 30}
    assert parts(store, "little hexane") == {"aliphatic_c6_c8": 999, "n-hexane": 1}


def test_a_non_detect_counts_by_half_only_if_the_site_has_it(store):
    assert parts(store, "non-detects") == {"aliphatic_c6_c8": 99, "toluene": 2}


def test_a_sites_own_rbcs_refine_only_the_ranges_that_its_fractions_cover(store):
    found = "SELECT site_id, status, refined_status FROM site_status"
    assert {
        ("weathered", "exceeds", "meets"),
        ("also gasoline", "exceeds", "exceeds"),
        ("aliphatics only", "exceeds", "exceeds"),
    } <= {*store.rows(found)}
    cell = "site_id = 'weathered' AND pathway = 'ss' AND receptor = 'residential'"
    own = store.one(f"SELECT rbc FROM sample_tph_rbcs WHERE {cell} AND method = 'fractions'")
    both = store.rows(
        f"SELECT generic_ratio, site_rbc, site_ratio FROM tph_comparisons WHERE {cell}"
    )
    assert both == [pytest.approx((6000 / 3900, own, 6000 / own))]


def test_fractions_alone_can_fail_a_site_in_soil_and_in_water(store):
    failing = store.rows("SELECT DISTINCT site_id, test FROM mixture_exceedances")
    assert {("aromatic", "own_rbc"), ("water", "summed_fractions")} <= {*failing}
    # B-146 by hand: 2 L a day, and 0.5 L/m3 of vapour in 20 m3.
    rbc_ug_l = 1e3 * 70 * 365 / 350 / (2 / 0.04 + 0.5 * 20 / 0.06)
    summed = store.one("SELECT max(ratio) FROM mixture_exceedances WHERE site_id = 'water'")
    assert summed == pytest.approx(500 / rbc_ug_l, rel=0.02)
    assert store.rows("FROM data_gaps WHERE analyte LIKE '%atic_c%'") == []
