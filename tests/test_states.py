"""Ohio's and Maine's rules, beside Oregon's in one store. The sites are made up."""

import io
import json

import polars as pl
import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.choices import Choices
from tests.helpers import cli, published, sample, samples_of, screen_sites, write

OHIO, MAINE = {"rules": "ohio"}, {"rules": "maine"}
INDICATORS = {"benzene": "<0.005", "mtbe": "<0.005", "benzo[a]pyrene": "<0.01"}
OIL_TAL = {"naphthalene": "<0.05", "benzo[a]pyrene": "<0.01"}
GASOLINE_TAL = dict.fromkeys(
    ["benzene", "toluene", "ethylbenzene", "xylenes", "naphthalene"], "<0.05"
)
PANEL = {
    "C8-C10 Aromatics": 0.2,
    "C10-C12 Aromatics": 0.2,
    "C12-C16 Aromatics": "<1",
    "C16-C21 Aromatics": "<1",
}
# K m i / (r L) is 365 * 2 * 0.01 / (0.1 * 73), so the dilution factor is 2.
FLOW = {
    **{"hydraulic_conductivity_m_d": 1, "mixing_zone_m": 2, "hydraulic_gradient": 0.01},
    **{"recharge_cm_yr": 10, "source_length_m": 73},
}
APART = {"contamination_depth_ft": 10, "depth_to_groundwater_cm": 914.4}
NO2 = MAINE | {"product": "heating oil"}
STAGE_1 = 0.15 / 0.15 * (0.15 + 1584 * 0.002 * 1.6 + 0.48 * 0.26) / 1.6  # equation 5, for GRO
# Each site's samples, its facts, its status, and its first analyte's lowest limit and note.
SITES = {
    "oregon": ([{"GRO": 20, **INDICATORS}], {}, "meets", 26, None),
    "gro": ([{"GRO": 3.1, **INDICATORS}], OHIO, "meets", 3.1, "Stage I"),
    "dro": ([{"DRO": 2.8, **INDICATORS}], OHIO, "exceeds", 2.7, "Stage I"),
    "ranges summed": ([{"GRO": 2, "DRO": 2, **INDICATORS}], OHIO, "exceeds", 3.1, "Stage I"),
    "no indicators": ([{"GRO": 2}], OHIO, "inconclusive", 3.1, "Stage I"),
    "benzene": ([{"GRO": 2, **INDICATORS, "benzene": 1}], OHIO, "inconclusive", 3.1, "Stage I"),
    "fractured": (
        [{"GRO": 2, **INDICATORS}],
        OHIO | {"fractures": "yes"},
        "inconclusive",
        3.1,
        "Stage I",
    ),
    "clay": ([{"GRO": 5}], OHIO | {"soil_type": "clay"}, "exceeds", 4.9, "Stage I"),
    "diluted": ([{"GRO": 9}], OHIO | FLOW, "exceeds", 6.7, "Stage I, with dilution"),
    "upgradient": (
        [{"GRO": 9}],
        OHIO | FLOW | {"upgradient_ug_l": 75},
        "exceeds",
        5.0,
        "Stage I, with dilution",
    ),
    "dirty upgradient": (
        [{"GRO": 9}],
        OHIO | FLOW | {"upgradient_ug_l": 900},
        "exceeds",
        3.1,
        "Stage I",
    ),
    "separated": ([{"GRO": 11}], OHIO | APART, "exceeds", 10, "Stage II"),
    "deeper than stated": ([({"GRO": 11}, {"top": 15})], OHIO | APART, "exceeds", 6.7, "Stage II"),
    "modelled": (
        [{"GRO": 101}],
        OHIO | {"leaching_factor_gasoline_kg_l": 0.01},
        "exceeds",
        100,
        "Stage III",
    ),
    "capped": (
        [{"GRO": 1001}],
        OHIO | {"leaching_factor_gasoline_kg_l": 1e-6},
        "exceeds",
        1000,
        "Table 6's cap, for soil type 1",
    ),
    "oil": (
        [{"ORO": 20_000, **INDICATORS}],
        OHIO | {"soil_type": "II"},
        "meets",
        20_000,
        "Table 6's cap, for soil type 2",
    ),
    "tight oil": (
        [{"ORO": 40_001}],
        OHIO | {"vertical_conductivity_cm_s": 1e-6},
        "exceeds",
        40_000,
        "Table 6's cap, for soil type 3",
    ),
    "by fractions": (
        [{"GRO": 500, **PANEL, **INDICATORS}],
        OHIO,
        "meets",
        1000,
        "Table 6's cap, for soil type 1",
    ),
    "fractions summed": (
        [{"C10-C12 Aromatics": 0.4, "C8-C10 Aromatics": 0.3}],
        OHIO,
        "exceeds",
        0.68,
        "Stage I",
    ),
    "no tal": ([{"DRO": 29}], NO2, "exceeds", 28, "tal_data no, ceiling yes"),
    "low, no tal": ([{"DRO": 28}], NO2, "meets", 28, "tal_data no, ceiling yes"),
    "tal": ([{"DRO": 2941, **OIL_TAL}], NO2, "meets", 2941, "tal_data yes, ceiling yes"),
    "tal elsewhere": (
        [{"DRO": 100}, {"DRO": 2000, **OIL_TAL}],
        NO2,
        "exceeds",
        28,
        "tal_data no, ceiling yes",
    ),
    "tal itself": ([{"naphthalene": 2, "DRO": 100, "BaP": "<0.01"}], NO2, "exceeds", 1.7, None),
    "no ceiling": (
        [{"DRO": 8000, **OIL_TAL}],
        NO2 | {"groundwater_used": "no", "use_ceiling": "no"},
        *("meets", 8358, "tal_data yes, ceiling no"),
    ),
    "park": (
        [{"DRO": 100}],
        NO2 | {"groundwater_used": "no", "land_use": "park"},
        "meets",
        120,
        "tal_data no, ceiling yes",
    ),
    "together": (
        [{"GRO": 300, "DRO": 300, **GASOLINE_TAL}],
        MAINE | {"product": "gasoline"},
        "exceeds",
        469,
        "tal_data yes, ceiling yes",
    ),
    "unknown": ([{"GRO": 70}], MAINE, "inconclusive", 75, "tal_data yes, ceiling yes"),
    "unknown, tal": ([{"DRO": 460, **OIL_TAL}], MAINE, "meets", 460, "tal_data yes, ceiling yes"),
    "weathered": (
        [{"DRO": 500, **OIL_TAL}],
        NO2 | {"weathered": "yes"},
        "exceeds",
        460,
        "tal_data yes, ceiling yes",
    ),
    "eph": ([{"C9-C18 Aliphatics": 2630}], MAINE, "exceeds", 2629, None),
    "adjusted": (
        [{"C11-C22 Aromatics, Adjusted": 400, "C11-C22 Aromatics": 500}],
        MAINE,
        "meets",
        460,
        None,
    ),
    "ethylbenzene": (
        [{"ethylbenzene": 129}],
        MAINE | {"groundwater_used": "no"},
        "exceeds",
        128,
        None,
    ),
    "maine water": (
        [{"DRO": 5}, ({"benzene": 9}, {"medium": "groundwater"})],
        NO2,
        "inconclusive",
        28,
        "tal_data no, ceiling yes",
    ),
}
SITES = {name.replace(",", ""): case for name, case in SITES.items()}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    facts = {site: facts for site, (_, facts, *_) in SITES.items()}
    return screen_sites(tmp_path_factory.mktemp("states"), samples_of(SITES), facts)


@pytest.mark.parametrize("site", SITES)
def test_each_site_by_its_own_rules(store, site):
    _, facts, *expected = SITES[site]
    found = store.rows(f"""
        SELECT status, limit_value, limit_note, comparisons.rules
        FROM comparisons JOIN site_status USING (site_id)
        WHERE site_id = '{site}' ORDER BY source_row, limit_value LIMIT 1
    """)
    assert found == [(*expected, facts.get("rules", "oregon"))]


def test_ohios_own_figure_and_soil_stand_beside_the_printed_limit(store):
    assert store.one("SELECT rbc FROM limits WHERE site_id = 'gro'") == pytest.approx(STAGE_1)
    soils = "SELECT bulk_density_g_cm3, foc FROM sites WHERE site_id IN ('gro', 'oregon')"
    assert sorted(store.rows(soils)) == [(1.6, 0.002), (1.7, 0.005)]
    assert store.one("SELECT edition FROM runs") == "maine-2010, ohio, oregon-2003"


def test_ohios_tables_2_and_4():
    def factors(*options):
        rows = json.loads(cli("rbc", "--rules", "ohio", "--format", "json", *options).stdout)
        return {row["substance"]: row["leaching_factor_kg_l"] for row in rows}

    printed = {
        **{"tph_gasoline": 0.299, "tph_diesel": 0.195, "tph_oil": 0.0039, "aromatic_c7_c8": 1.56},
        **{"aromatic_c8_c10": 0.299, "aromatic_c10_c12": 0.195, "aromatic_c12_c16": 0.0988},
        **{"aromatic_c16_c21": 0.0315, "aromatic_c21_c35": 0.00397},
    }
    ours = factors()
    assert {name: ours[name] for name in printed} == pytest.approx(printed, rel=0.03)
    # Equation 2, with Table 2's 37% and 63% of a stated porosity and its carbon for silt.
    by_hand = 1.6 / (0.37 * 0.5 + 1584 * 0.0025 * 1.6 + 0.48 * 0.63 * 0.5)
    assert factors("--set", "porosity=0.5", "--soil-type", "silt")["tph_gasoline"] == pytest.approx(
        by_hand
    )


def test_maines_table_13():
    ours = pl.read_csv(io.StringIO(cli("rbc", "--rules", "maine", "--format", "csv").stdout))
    assert ours.columns == [
        "product",
        "receptor",
        "tal_data",
        "ceiling",
        "level_mg_kg",
        "published",
    ]
    both = published("maine-cleanup-levels").drop_nulls().join(ours, on=ours.columns[:4])
    assert both.height == ours.height == 110
    assert both["level_mg_kg_right"].to_numpy() == pytest.approx(both["level_mg_kg"], rel=0.015)
    assert both["published"].to_list() == both["level_mg_kg"].to_list()


KEROSENE = [
    "kerosene,C9-C18 Aliphatics,80",
    "kerosene,C11-C22 Aromatics,20",
    "kerosene,naphthalene,2",
]


def with_product(folder, rows):
    own = write(folder / "own.csv", "product,component,weight_percent", *rows)
    samples, facts = [sample("a", {"DRO": 50})], {"a": {"product": "Kerosene"}}
    return screen_sites(folder, samples, facts, compositions=own, choices=Choices(rules="maine"))


def test_a_users_own_product(tmp_path):
    limits = dict(with_product(tmp_path, KEROSENE).rows("SELECT receptor, rbc FROM limits"))
    # Section 2.2.2 by hand, with the ceiling on the aliphatics.
    resident = 1 / (0.8 / 10_000 + 0.18 / (5 * 730) + 0.02 / (5 * 387))
    assert (limits["resident"], limits["leaching"]) == pytest.approx((resident, 1.7 / 0.02))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (KEROSENE[1:], "add up to 20"),
        ([*KEROSENE, "kerosene,benzene,30"], "more than the aromatics"),
        ([*KEROSENE, "kerosene,lead,1"], "row 5: component 'lead' is not in"),
        ([*KEROSENE, "gasoline,benzene,1"], "another name"),
    ],
)
def test_a_bad_composition_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        with_product(tmp_path, rows)
