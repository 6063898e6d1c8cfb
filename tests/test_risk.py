"""The worked examples of Oregon DEQ (2003): section 3.1.6, and Appendices H and I."""

import json

import pytest

from tankscreen.pipelines.store.choices import Choices
from tests.helpers import cli, sample, screen_sites

TABLE_3_4 = {
    (0, 5): {"benzene": 105, "benzo[a]pyrene": 1.2, "toluene": 15, "naphthalene": 6.2},
    (5, 10): {"benzene": 11, "benzo[a]pyrene": 0.4, "toluene": "<0.01", "naphthalene": 55},
    (10, 20): {"benzene": 27, "benzo[a]pyrene": "<0.01", "toluene": 4.2, "naphthalene": 12},
}
WATER = {"benzene": 230, "benzo[a]pyrene": "<0.5", "toluene": 750, "naphthalene": 3.4}
TABLE_H_2 = {"benzene": 105, "benzo[a]pyrene": 1.2, "toluene": 15, "naphthalene": 55}
TABLE_I_1 = TABLE_H_2 | {"n-propylbenzene": "<0.05", "1,2,4-trimethylbenzene": 43}
CONTACT_ONLY = {"land_use": "residential", "groundwater_used": "no", "building_distance_ft": 99}
HOME = "receptor = 'residential' AND pathway = 'ss'"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    well = {"medium": "groundwater"}
    samples = [
        *(sample("3.4", each, f"{a}-{b}", top=a, bottom=b) for (a, b), each in TABLE_3_4.items()),
        sample("3.4", WATER, **well),
        sample("h2", TABLE_H_2),
        sample("h3", {"benzene": 105, "naphthalene": 6100}),
        sample("with tph", {"DRO": 7800, "naphthalene": 17, "benzene": 6.9, "1,1-DCE": 1}),
        sample("i1", TABLE_I_1),
        sample("i2", TABLE_I_1),
        sample("i2", WATER | {"n-propylbenzene": "<1", "1,2,4-trimethylbenzene": 0.9 * 12}, **well),
        sample("two media", {"toluene": 0.6 * 44, "acetone": 1}),
        sample("two media", {"toluene": 0.6 * 720}, **well),
        sample("two wells", {"toluene": 360}, "a", **well),
        sample("two wells", {"naphthalene": 3.1}, "b", **well),
        *(
            sample("rare", {"toluene": 99 if n == 0 else "<1", "lead": 35}, f"s{n}")
            for n in range(21)
        ),
        sample("leaching", {"benzene": 0.0084}),
    ]
    facts = {"i1": CONTACT_ONLY, "rare": {"background_lead_mg_kg": 36}}
    choices = Choices(exposure="cte")
    return screen_sites(tmp_path_factory.mktemp("risk"), samples, facts, choices=choices)


def figures(value, count=2):
    return value and float(f"{value:.{count}g}")


def test_table_3_5(store):
    cells = [
        *(
            ("ss", who)
            for who in ("residential", "occupational", "construction_worker", "excavation_worker")
        ),
        ("sw", "residential"),
        ("tw", "residential"),
    ]
    printed = {
        "benzene": [6.9, 34, 340, 9400, 0.0084, 0.35],
        "benzo[a]pyrene": [0.062, 0.27, 2.1, 59, 2.4, 0.0078],
        "toluene": [2600, 68_000, 39_000, None, 44, 720],
        "naphthalene": [34, 770, 710, 20_000, 3.8, 6.2],
    }
    rows = store.rows(
        "SELECT analyte, pathway, receptor, limit_value FROM limits WHERE site_id = '3.4'"
    )
    limits = {row[:3]: row[3] for row in rows}
    assert {name: [limits[name, *cell] for cell in cells] for name in printed} == printed


def test_table_3_6(store):
    # The print also has toluene leaching (15 < 44) and naphthalene in water (3.4 < 6.2), and lacks
    # benzene by contact (105 > 6.9). Naphthalene's 55 is too deep for contact.
    assert store.rows(
        "SELECT DISTINCT analyte, pathway FROM exceedances WHERE site_id = '3.4' "
        "AND receptor = 'residential' AND pathway IN ('ss', 'sw', 'tw') ORDER BY ALL"
    ) == [
        *(("benzene", "ss"), ("benzene", "sw"), ("benzene", "tw")),
        *(("benzo[a]pyrene", "ss"), ("naphthalene", "sw"), ("toluene", "tw")),
    ]


def risks(store, site, cell, count=2):
    where = f"WHERE site_id = '{site}' AND {cell}"
    rows = store.rows(f"SELECT analyte, cancer_risk, hazard_quotient FROM chemical_risk {where}")
    rows += store.rows(f"SELECT 'total', cancer_risk, hazard_index FROM site_risk {where}")
    return {name: (figures(risk, count), figures(hazard, count)) for name, risk, hazard in rows}


def test_table_h_2(store):
    assert risks(store, "h2", HOME) == {
        "benzene": (1.5e-5, None),
        "benzo[a]pyrene": (1.9e-5, None),
        "toluene": (None, 0.0058),  # as Table I-1 has it
        "naphthalene": (None, 1.6),
        "total": (3.5e-5, 1.6),
    }
    assert risks(store, "h2", HOME, count=1)["total"] == (3e-5, 2)


def test_table_h_3(store):
    assert risks(store, "h3", "receptor = 'occupational' AND pathway = 'si'", count=1) == {
        "benzene": (9e-5, None),
        "naphthalene": (None, 0.09),
        "total": (9e-5, 0.09),
    }


def test_a_constituents_hazard_is_not_counted_beside_its_tph_but_its_cancer_risk_is(store):
    found = risks(store, "with tph", HOME, count=6)
    assert found["total"] == pytest.approx(
        (1e-6, 7800 / 3900 + found["1,1-dichloroethene"][1]), rel=1e-5
    )


def test_wells_are_not_added_together(store):
    assert risks(store, "two wells", "receptor = 'residential' AND pathway = 'tw'")["total"] == (
        0,
        0.5,
    )


def test_table_i_1(store):
    rows = store.rows("SELECT analyte, ratio, reason FROM chemical_screening WHERE site_id = 'i1'")
    assert {
        name: (figures(ratio), reason[-4:-1]) for name, ratio, reason in rows if name != "toluene"
    } == {
        "benzene": (15, "I-1"),
        "benzo[a]pyrene": (19, "I-1"),
        "naphthalene": (1.6, "I-1"),
        "1,2,4-trimethylbenzene": (0.9, "I-2"),
    }
    assert ("toluene",) not in store.rows("SELECT analyte FROM copcs WHERE site_id = 'i1'")


def test_table_i_2(store):
    # The print has 680 for 230 / 0.35, and drops toluene by rounding 1.05 to 1.0.
    rows = store.rows(
        "SELECT analyte, sum(concentration / limit_value) FROM chemical_risk WHERE site_id = 'i2' "
        "AND receptor = 'residential' AND pathway IN ('ss', 'tw') GROUP BY ALL"
    )
    sums = {
        "benzene": 672,
        "toluene": 1.05,
        "benzo[a]pyrene": 19.4,
        "naphthalene": 2.17,
        "1,2,4-trimethylbenzene": 1.8,
    }
    assert dict(rows) == pytest.approx(sums, rel=0.005)
    assert {name for (name,) in store.rows("SELECT analyte FROM copcs WHERE site_id = 'i2'")} == {
        *sums
    }


def test_the_other_tests_of_appendix_i(store):
    found = "SELECT site_id, analyte, retained, reason FROM chemical_screening"
    assert {
        ("two media", "toluene", True, "above its limits when its media are summed (I-3)"),
        ("two media", "acetone", True, "it has no limit"),
        ("rare", "toluene", False, "detected in under 5% of the samples"),
        ("rare", "lead", False, "under its background"),
    } <= {*store.rows(found)}
    assert store.one("SELECT status FROM site_status WHERE site_id = 'rare'") == "exceeds"


def test_central_tendency_risk_stands_beside_the_decisive_one(store):
    [(rme, cte)] = store.rows(
        "SELECT cancer_risk, cte_cancer_risk FROM site_risk "
        "WHERE site_id = '3.4' AND pathway = 'tw' AND receptor = 'occupational'"
    )
    # B-147 by hand with Table H.1: 6 years, 0.5 L and 7 m3 a day.
    by_hand = 0.230 * 250 * 6 * (0.5 * 0.055 + 0.5 * 7 * 0.027) / (70 * 70 * 365)
    assert (rme, cte) == pytest.approx((230 / 2.2 * 1e-6, by_hand), rel=0.02)


def test_subchronic_doses_change_only_the_workers_limits():
    def limits(*options):
        shown = cli("rbc", "--substance", "fluoranthene", "--format", "json", *options).stdout
        return {row["receptor"]: row["rbc"] for row in json.loads(shown) if row["pathway"] == "ss"}

    chronic, subchronic = limits(), limits("--subchronic")
    assert subchronic["residential"] == chronic["residential"]
    # Appendix E: 0.4 in place of 0.04 mg/kg-day by mouth, and dust is next to nothing.
    assert subchronic["construction_worker"] == pytest.approx(
        10 * chronic["construction_worker"], rel=1e-3
    )


def test_monte_carlo_is_seeded_and_agrees_with_the_closed_form(store):
    def simulated(*options):
        call = cli(
            "uncertainty", "--site", "leaching", "--out", store.out, "--format", "json", *options
        )
        return {(row["pathway"], row["receptor"]): row for row in json.loads(call.stdout)}

    fixed = {
        "foc": 0.005,
        "porosity": 0.38,
        "water_filled_porosity": 0.12,
        "bulk_density_g_cm3": 1.7,
    }
    options = [f"--vary={name}={value}:{value}" for name, value in fixed.items()]
    leaching = simulated("--draws=4000", "--vary=daf=6:600", *options)["sw", "residential"]
    # The RBC is in step with the DAF, whose logarithm is triangular and 10 times each way.
    tail = 10 ** (1 - 0.1**0.5)
    assert [leaching[f"rbc_p{p}"] for p in ("05", "50", "95")] == pytest.approx(
        [0.0084 / tail, 0.0084, 0.0084 * tail], rel=0.1
    )
    assert leaching["chance_exceeding"] == pytest.approx(0.5, abs=0.03)
    assert simulated("--draws=50") == simulated("--draws=50") != simulated("--draws=50", "--seed=1")
    assert "there is no site 'x'" in cli("uncertainty", "--site", "x", "--out", store.out).stderr
