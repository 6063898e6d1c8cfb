"""Against Oregon DEQ (2003), Appendix A and Table J.4, which `printed_rbcs.csv` holds."""

import random

import polars as pl
import pytest

from tankscreen.kernels import pathways
from tankscreen.kernels.inputs import Sites
from tankscreen.pipelines.reading.sites import one_site
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.oregon_rbcs import CELL, rbc_table
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rounding import round_figures
from tankscreen.schemas.sites import SiteParameters


def cell(substance, pathway, receptor="residential", **parameters):
    rbcs = rbc_table(one_site(parameters), [substance])
    return rbcs.filter(pathway=pathway, receptor=receptor).row(0, named=True)


@pytest.fixture(scope="module")
def beside_print():
    printed = table(oregon.EDITION, "printed_rbcs")
    return rbc_table(one_site({})).join(printed, on=CELL, suffix="_printed")


def test_the_equations_give_the_printed_table(beside_print):
    computed = beside_print.filter(pl.col("substance") != "lead")
    same_figure = round_figures(pl.col("rbc"), 2).eq_missing(pl.col("rbc_printed"))
    assert computed.height == 945
    assert (
        computed.filter(same_figure, pl.col("note").eq_missing(pl.col("note_printed"))).height
        >= 925
    )
    close = ((pl.col("rbc") / pl.col("rbc_printed") - 1).abs() <= 0.03).fill_null(False)
    assert computed.drop_nulls("rbc_printed").filter(~same_figure, ~close).is_empty()


def test_every_printed_figure_governs_at_the_defaults(beside_print):
    printed = beside_print.drop_nulls("rbc_printed")
    assert beside_print.height == 972
    assert printed["limit_value"].equals(printed["rbc_printed"])
    assert set(printed["basis"]) == {"printed"}


def test_ours_governs_only_for_gasoline_vapour_from_groundwater(beside_print):
    ours = beside_print.filter(basis="computed").select("substance", "pathway", "limit_value")
    assert ours.rows() == [("gasoline", "wi", 36_000)] * 2


@pytest.mark.parametrize(
    ("substance", "printed"), [("benzene", 701), ("naphthalene", 312), ("vinyl chloride", 926)]
)
def test_saturation_is_that_of_appendix_d_and_table_j3(substance, printed):
    c_sat = pathways.saturation(oregon.model([substance], one_site({})), "ss").item()
    assert c_sat == pytest.approx(printed, rel=0.005)


def test_a_changed_parameter_leaves_the_print_in_force_where_it_plays_no_part():
    assert cell("xylenes", "ss", daf=20)["limit_value"] == 790
    leaching = cell("benzene", "sw", daf=20)
    assert leaching["rbc"] == pytest.approx(cell("benzene", "sw")["rbc"] / 3)  # B-139
    assert (leaching["published"], leaching["limit_value"]) == (None, 0.0028)


def test_every_site_parameter_moves_some_rbc():
    assert list(oregon.default_parameters()) == list(SiteParameters.dtypes()) == list(Sites._fields)
    default = rbc_table(one_site({}))["rbc"]
    for name, value in oregon.default_parameters().items():
        changed = rbc_table(oregon.default_site().with_columns(pl.lit(value * 0.95).alias(name)))
        assert not changed["rbc"].equals(default), name


def test_a_wet_soil_does_not_lose_its_tph_limits():
    # B-166 gives about 5,000 mg/kg here. Contact with diesel hardly depends on soil moisture.
    wet = cell("diesel", "ss", "construction_worker", water_filled_porosity=0.37)
    assert wet["note"] == ">MAX"
    assert wet["limit_value"] == pytest.approx(23_000, rel=0.1)


def test_a_tight_soil_gets_a_capillary_fringe_that_fits():
    assert one_site({"porosity": 0.3})["capillary_water_filled_porosity"][0] == pytest.approx(0.27)
    assert one_site({"porosity": 0.5})["capillary_water_filled_porosity"][0] == 0.342


@pytest.mark.parametrize("figures", [2, 13])
def test_rounding_gives_the_float_that_python_parses(figures):
    rng = random.Random(6)
    typed = [float(f"{10 ** rng.uniform(-9, 9):.{figures}g}") for _ in range(5_000)]
    blurred = pl.Series([value * (1 + rng.uniform(-1e-15, 1e-15)) for value in typed])
    assert pl.select(round_figures(pl.lit(blurred), figures)).to_series().to_list() == typed
