import json

import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.explaining import requests
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import STANDARD
from tankscreen.pipelines.screening.rule_table import imagined_site
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.reader import reading
from tests.helpers import cli

SHARES = "Each component's share of the hazard"


def explained(substance, pathway=None, receptor=None, rules="oregon"):
    return requests.of_limit(imagined_site(rules, {}), STANDARD, substance, pathway, receptor)


def values(table):
    return dict(table["item", "value"].rows())


def test_the_inputs_shown_are_enough_to_work_a_limit_by_hand():
    """B-17 and B-141 in closed form, from nothing but what is printed."""
    leaching = ("--pathway", "sw", "--receptor", "occupational", "--set", "daf=20")
    found = json.loads(cli("explain", "Toluene", *leaching, "--format", "json").stdout)
    v = {row["item"]: row["value"] for rows in found.values() for row in rows}
    henry = v["kh_atm_m3_mol"] / v["gas_constant_atm_m3_k_mol"] / v["temperature_k"]
    air = v["porosity"] - v["water_filled_porosity"]
    k_sw = (
        v["foc"] * v["koc_l_kg"]
        + (v["water_filled_porosity"] + air * henry) / v["bulk_density_g_cm3"]
    )
    daily = v["water_l_d"] / v["rfd_oral"] + v["water_to_air_l_m3"] * v["air_m3_d"] / v["rfd_inhal"]
    water_mg_l = (
        v["adult_weight_kg"] * 365 * v["averaging_yr"] / (v["days_yr"] * v["years"] * daily)
    )
    assert v["our RBC"] == pytest.approx(water_mg_l * k_sw * v["daf"])
    assert v["printed RBC"] is None
    assert all(row["unit"] and row["source"] for row in found["Inputs"])
    assert "foundation_thickness_cm" not in v


@pytest.mark.parametrize(
    "cell", {cell.pathway: cell for cell in oregon.cells()[::-1]}.values(), ids=lambda c: c.pathway
)
def test_the_steps_end_in_the_rbc_and_the_shares_add_up(cell):
    benzene = explained("benzene", *cell[:2])
    steps, result = values(benzene["Steps"]), values(benzene["Result"])
    assert min(steps["cancer RBC"], steps["non-cancer RBC"]) == pytest.approx(result["our RBC"])
    assert result["printed RBC"] == pytest.approx(result["our RBC"], rel=0.05)

    gasoline = explained("TPH-G", *cell[:2])
    assert gasoline[SHARES]["share_of_hazard"].sum() == pytest.approx(1)
    if cell.medium == "soil":
        assert values(gasoline["The mixture"])["hazard index at the RBC"] == pytest.approx(1)


def test_lead_and_the_other_states():
    """The printed figures: Appendix A, Ohio's Stage I, and Maine's Table 13."""
    assert values(explained("lead", "ss", "residential")["Result"])["limit used"] == 400
    ohio_inputs, _, ohio = map(values, explained("GRO", rules="ohio").values())
    # Table 5's factors are above Table 4's, so equation 2 in closed form gives more than the print.
    factor = (
        ohio_inputs["foc"] * 1584
        + (ohio_inputs["water_filled_porosity"] * (1 - 0.48) + 0.48 * ohio_inputs["porosity"])
        / ohio_inputs["bulk_density_g_cm3"]
    )
    assert (ohio["published"], ohio["rbc"]) == pytest.approx((3.1, factor))
    parts, levels = explained("gasoline", receptor="resident", rules="maine").values()
    assert parts["share_of_hazard"].sum() == pytest.approx(levels.height)
    assert levels["level_mg_kg"].to_list() == pytest.approx(levels["published"].to_list(), rel=0.03)


def test_a_stored_sample_and_a_sites_own_limit(county):
    with reading(Store(county.out)) as store:
        sample = requests.of_sample(store, "UST-102", "B3-8", None, None, None)
        limit = requests.of_sites_limit(store, "UST-102", "benzene", "sw", None)
        assert len(requests.of_sample(store, "UST-102", "MW-1", None, None, None)) == 8 * 2
        with pytest.raises(InputError, match="did you mean 'B3-8'"):
            requests.of_sample(store, "UST-102", "b3-8", None, None, None)
    # Worked afresh from the stored composition, the index is 1 at the stored RBC.
    assert values(sample["The mixture"])["hazard index at the RBC"] == pytest.approx(1)
    assert limit["Inputs"].filter(item="foc")["source"].item().endswith("sites.csv, row 3")
    assert (
        values(limit["Result"])["limit used"] == limit["The limits in the store"]["limit_value"][0]
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("benzeen", "sw", "residential"), "did you mean 'benzene'"),
        (("benzene",), "--pathway must be one of ss, so"),
        (("benzene", "we", "residential"), "--receptor must be one of excavation_worker"),
    ],
)
def test_a_limit_that_does_not_exist_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        explained(*arguments)
