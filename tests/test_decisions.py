"""Made-up sites through to their status. Limits quoted are Oregon DEQ (2003), Appendix A."""

import pytest

from tests.helpers import samples_of, screen_sites

CLEAN = {"benzene": "<0.005", "benzo[a]pyrene": "<0.01"}
ISOLATED = {"groundwater_used": "no", "building_distance_ft": 60}
DUG = ISOLATED | {"excavation_depth_ft": 10}
DRY_PIT = DUG | {"depth_to_groundwater_cm": 600}
WELL = {"medium": "groundwater", "at": "MW-1"}
CARCINOGENS_NEAR_TAP_LIMITS = {
    **{"benzene": 0.35, "mtbe": 6.4, "1,2-dibromoethane": 0.00064, "1,2-dichloroethane": 0.13},
    **{"benz[a]anthracene": 0.078, "benzo[b]fluoranthene": 0.078, "benzo[k]fluoranthene": 0.78},
    **{"benzo[a]pyrene": 0.0078, "chrysene": 7.8, "dibenz[a,h]anthracene": 0.0078},
    **{"indeno[1,2,3-cd]pyrene": 0.078},
}
# Each site's samples, its facts, its status, and words from the reason.
SITES = {
    "clean": ([{"TPH-Dx": 100, **CLEAN}], {}, "meets", "tph_diesel is 100"),
    "ordinary limit": ([{"benzene": "<0.02"}], {}, "meets", "ordinary reporting limit"),
    "raised limit": ([{"benzene": "<0.9"}], {}, "inconclusive", "too high"),
    "raised but isolated": ([{"benzene": "<0.9"}], ISOLATED, "meets", "no petroleum"),
    "never tested": ([{"TPH-Gx": 10}], {}, "inconclusive", "never tested: benzene"),
    "no pahs": ([{"TPH-Dx": 10, "benzene": "<0.005"}], {}, "inconclusive", "benzo[a]pyrene"),
    "no tph": ([{"TPH-Dx": "<25"}], {"product": "diesel"}, "meets", "no petroleum"),
    "total only": ([{"TPH": 50, **CLEAN}], {}, "inconclusive", "no limit: tph_total"),
    "total explained": ([{"TPH": 50, "DRO": 50, **CLEAN}], {}, "meets", "tph_diesel"),
    "other fractions": ([{"C9-C18 Aliphatics": 9, **CLEAN}], {}, "inconclusive", "c9_c18"),
    "solvent": ([{"acetone": 5, **CLEAN}], {}, "meets", "1 detection(s) have no limit"),
    "misspelt": ([{"benzen": 5, "lead": 1}], {}, "inconclusive", "benzen"),
    "nothing to screen": ([{"acetone": 5}], {}, "inconclusive", "no result that"),
    "no results": ([], {"daf": 20}, "inconclusive", "no result that"),
    "unreadable": ([{"lead": 1, "benzene": "2S"}], {}, "inconclusive", "'2S'"),
    "rejected": ([{"lead": 1, "benzene": "2 R"}], {}, "inconclusive", "rejected"),
    "rerun": ([{"benzene": "2 R", "BZ": "<0.005"}], {}, "meets", "no petroleum"),
    "over range": ([{"toluene": ">1"}], {}, "inconclusive", "may be higher"),
    "gasoline untested": ([{"toluene": 3}], {"product": "gasoline"}, "inconclusive", "benzene"),
    "aroclor": ([{"Aroclor 1260": 5, **CLEAN}], {}, "inconclusive", "no limit: pcbs"),
    "hidden fractions": ([{"C10-C12 Aromatics": "<5000"}], {}, "inconclusive", "too high"),
    "hidden product": ([({"GRO": "<1001"}, {"top": 9})], ISOLATED, "inconclusive", "too high"),
    "product in a well": ([CLEAN, ({"DRO": 5e6}, WELL)], ISOLATED, "inconclusive", "dissolve"),
    "mobile fractions": ([{"C21-C34 Aliphatics": 10_001, **CLEAN}], {}, "exceeds", "mobile"),
    "additive": ([({"toluene": 700, "naphthalene": 6}, WELL)], {}, "meets", "hazard index is 1.94"),
    "deep water": ([({"benzene": 2000}, WELL)], DRY_PIT, "meets", "no petroleum"),
    "shallow water": ([({"benzene": 2000}, WELL | {"top": 4})], DRY_PIT, "exceeds", "we"),
    "no well named": (
        [({"benzene": 90}, WELL | {"day": "2020-05-01", "at": "NA"}),
         ({"benzene": 0.1}, WELL | {"at": "NA"})],
        {}, "exceeds", "90 ug/L",
    ),
    "one isomer later": (
        [({"xylenes": 5000}, WELL | {"day": "2020-05-01"}), ({"o-xylene": "<1"}, WELL)],
        {}, "exceeds", "5000 ug/L",
    ),
    "summed": ([{"GRO": 20, "DRO": 2000, **CLEAN}], {}, "exceeds", "summed_tph"),
    "cumulative": ([(CARCINOGENS_NEAR_TAP_LIMITS, WELL)], {}, "exceeds", "cumulative_cancer"),
    "mobile": ([({"GRO": 1001, **CLEAN}, {"top": 9})], ISOLATED, "exceeds", "mobile product"),
    "at guideline": ([({"GRO": 1000, **CLEAN}, {"top": 9})], ISOLATED, "meets", "tph_gasoline"),
    "home": ([{"GRO": 50, **CLEAN}], {"land_use": "residential"}, "exceeds", "sw, residential"),
    "park": ([{"GRO": 50, **CLEAN}], {"land_use": "park"}, "exceeds", "sw, residential"),
    "depot": ([{"GRO": 50, **CLEAN}], {"land_use": "Industrial"}, "meets", "occupational"),
    "at 3 ft": ([({"lead": 500}, {"top": 3})], ISOLATED, "exceeds", "ss"),
    "from 3 ft": ([({"lead": 500}, {"top": 3, "bottom": 5})], ISOLATED, "meets", "750"),
    "dug": ([({"lead": 900}, {"top": 9})], DUG, "exceeds", "worker"),
    "undug": ([({"lead": 900}, {"top": 12})], DUG, "meets", "no petroleum"),
    "at 50 ft": ([{"benzene": 1}], ISOLATED | {"building_distance_ft": 50}, "exceeds", "si"),
    "soil gas": ([({"benzene": 1}, {"medium": "soil gas"})], ISOLATED, "exceeds", "air"),
    "leach passed": ([{"lead": 200}], {"lead_leachate_ug_l": 1500}, "meets", "400"),
    "leach failed": ([{"lead": 20}], {"lead_leachate_ug_l": 1501}, "exceeds", "leaches"),
    "cleaned up": (
        [({"benzene": 90}, WELL | {"day": "2023-05-01"}), ({"benzene": 0.1}, WELL)],
        {}, "meets", "1 older groundwater result",
    ),
    "within a year": (
        [({"benzene": 90}, WELL | {"day": "2023-06-01"}), ({"benzene": 0.1}, WELL)],
        {}, "exceeds", "90 ug/L",
    ),
    "another well": (
        [({"benzene": 90}, WELL | {"day": "1999-05-01", "at": "MW-2"}), ({"benzene": 0.1}, WELL)],
        {}, "exceeds", "90 ug/L",
    ),
    "mistyped year": (
        [({"benzene": 0.1}, WELL | {"day": "2094-05-01"}), ({"benzene": 90}, WELL)],
        {}, "exceeds", "90 ug/L",
    ),
    "hot spot": ([{"lead": v} for v in (450, *range(100, 300, 20))], ISOLATED, "exceeds", "450"),
    "hot spot leaching": ([{"lead": value} for value in (31, *range(10, 20))], {}, "exceeds", "31"),
    "summed hot spot": (
        [{"GRO": 500, "DRO": 3000, **CLEAN}, *({"GRO": v, "DRO": v} for v in range(50, 150, 10))],
        ISOLATED, "exceeds", "summed_tph",
    ),
    "small source": (
        [{"benzene": 0.5}],
        {"groundwater_used": "no", "soil_volume_yd3": 10, "building_area_ft2": 2000},
        "meets", "si",
    ),
}  # fmt: skip


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    samples = samples_of(SITES)
    facts = {site: facts for site, (_, facts, *_) in SITES.items() if facts}
    return screen_sites(tmp_path_factory.mktemp("decisions"), samples, facts)


def at(store, site, query):
    return store.rows(f"SELECT {query.replace('WHERE', f'''WHERE site_id = '{site}' AND''')}")


@pytest.mark.parametrize("site", SITES)
def test_status(store, site):
    [(status, reason)] = at(store, site, "status, reason FROM site_status WHERE true")
    assert status == SITES[site][2]
    assert SITES[site][3] in reason


def test_a_site_exceeds_exactly_when_a_view_says_why(store):
    views = ("exceedances", "mixture_exceedances", "mobility_exceedances")
    shown = {site for view in views for (site,) in store.rows(f"SELECT site_id FROM {view}")}
    exceeding = {site for site, (_, _, status, _) in SITES.items() if status == "exceeds"}
    assert shown == exceeding - {"leach failed"}
    blocked = {site for (site,) in store.rows("SELECT site_id FROM inconclusive WHERE blocks")}
    assert blocked == {"raised limit"}


def test_only_soil_contact_is_refined_by_a_ucl(store):
    differing = "SELECT site_id, refined_status FROM site_status WHERE refined_status <> status"
    assert sorted(store.rows(differing)) == [("hot spot", "meets"), ("summed hot spot", "meets")]


def test_history_is_kept(store):
    assert at(store, "cleaned up", "value, recent FROM results WHERE true ORDER BY 1") == [
        (0.1, True),
        (90, False),
    ]


def test_each_pathway_is_listed_in_or_out_with_its_reason(store):
    rows = at(store, "dug", "pathway, receptor, applies, reason FROM site_pathways WHERE true")
    assert len(rows) == 27
    assert {pathway for pathway, _, applies, _ in rows if not applies} == {"sw", "tw", "si", "wi"}
    assert ("si", "occupational", False, "no building is within 10 ft") in rows
    assert at(store, "clean", "bool_and(applies) FROM site_pathways WHERE true") == [(True,)]


def test_the_mass_limit_of_b_134(store):
    # All the benzene in 10 cubic yards, into 2,000 square feet by 2 m, over 25 years.
    air_m3 = 2000 * 0.3048**2 * 2 * 24 * 25 * 365
    air_ug_m3 = 1e3 * 70 * 365 * 1e-6 / (350 * 0.027 * 10.18)  # B-80, with Appendix C's 10.18
    expected = air_ug_m3 * air_m3 / (10 * 0.9144**3 * 1700) / 1e3
    [(rbc,)] = at(
        store, "small source", "rbc FROM limits WHERE pathway = 'si' AND receptor = 'residential'"
    )
    assert rbc == pytest.approx(expected, rel=1e-3)


def test_what_table_2_1_expects(store):
    gaps = dict(at(store, "never tested", "analyte, blocks FROM data_gaps WHERE true"))
    assert {name for name, blocks in gaps.items() if blocks} == {"benzene"}
    assert {"mtbe", "naphthalene", "lead", "1,2-dibromoethane"} < {*gaps}


@pytest.mark.parametrize(
    ("site", "requirement", "outcome"),
    [
        ("clean", "(e)(A)", "met"),
        ("clean", "(h)(E)(i)", "unknown"),
        ("clean", "4.3 soil", "met"),
        ("at 3 ft", "(e)(A)", "not_met"),
        ("at 3 ft", "(f)(B)", "met"),
        ("at 3 ft", "(g)(A)", "not_applicable"),
        ("within a year", "(h)(D)", "unknown"),
        ("within a year", "4.3 groundwater", "not_met"),
        ("summed", "4.3 soil", "not_met"),
        ("mobile", "4.3 mobility", "not_met"),
        ("never tested", "4.3 soil", "unknown"),
        ("small source", "(g)(A)", "not_met"),  # the options take no site's own parameters
    ],
)
def test_requirements(store, site, requirement, outcome):
    assert at(
        store, site, f"outcome FROM site_requirements WHERE requirement = '{requirement}'"
    ) == [(outcome,)]
