"""The kernel, against closed forms and the independent solver in `reference_solver`."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize_scalar

from tankscreen.kernels import four_phase
from tankscreen.kernels.four_phase import Status
from tankscreen.pipelines.reading.sites import one_site
from tankscreen.pipelines.reference import oregon
from tests import reference_solver as plain
from tests.mixes import solve, varied_samples, varied_sites

DEFAULT = oregon.default_site()
CELLS = [(cell.pathway, cell.receptor) for cell in oregon.soil_cells()]
LEACHING = CELLS.index(("sw", "residential"))
# B-17 with Appendix C's soil.
K_SW = 0.005 * plain.KOC + (0.12 + 0.26 * plain.H) / 1.7


def mix(**mg_kg):
    return np.array([mg_kg.get(name, 0.0) for name in plain.NAMES])


def phases(solution, sites):
    site = np.arange(len(solution.status)) % sites.height
    return four_phase.phases(oregon.model(oregon.components(), sites), solution, site)


def test_mass_balances_and_raoults_law_holds():
    rng = np.random.default_rng(1)
    samples, sites = varied_samples(rng, 50_000), varied_sites(rng, 50_000)
    solution = solve(samples, sites)
    split = phases(solution, sites)
    assert set(solution.status) == {Status.SOLVED, Status.OVER_SATURATED}

    rho_b, n, n_w = (
        sites[name].to_numpy()[:, None]
        for name in ("bulk_density_g_cm3", "porosity", "water_filled_porosity")
    )
    n_p = rho_b * 1e-6 * (split.napl_mg_kg / plain.DENSITY).sum(axis=1, keepdims=True)
    in_pores = split.pore_water_mg_l * n_w + split.soil_gas_ug_m3 * 1e-6 * (n - n_w - n_p).clip(0)
    assert_allclose(in_pores / rho_b + split.sorbed_mg_kg + split.napl_mg_kg, samples, rtol=1e-9)
    assert_allclose(solution.product_l_kg, (n_p / rho_b)[:, 0], rtol=1e-9)

    present, fractions = solution.product_mmol_kg > 0, solution.mole_fraction.sum(axis=1)
    assert min(present.sum(), (~present).sum()) > 1_000
    assert_allclose(fractions[present], 1, rtol=1e-9)
    assert (fractions[~present] <= 1).all()


@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    samples, sites = varied_samples(rng, 25), varied_sites(rng, 25)
    solution = solve(samples, sites)
    water_mg_l = phases(solution, sites).pore_water_mg_l
    for row, (sample, site) in enumerate(zip(samples, sites.to_dicts(), strict=True)):
        r_sw, n_p = plain.equilibrium(sample, site)
        assert_allclose(water_mg_l[row], sample / r_sw, rtol=1e-6)
        assert_allclose(solution.product_l_kg[row] * site["bulk_density_g_cm3"], n_p, rtol=1e-6)
        assert_allclose(solution.hazard_index[row], plain.hazard_indices(sample, site), rtol=1e-6)
        assert_allclose(solution.rbc_mg_kg[row], plain.rbcs(sample, site, 150), rtol=1e-6)


def test_the_index_is_one_at_each_rbc_and_under_one_below_it():
    rng = np.random.default_rng(2)
    samples, sites = varied_samples(rng, 1_000), varied_sites(rng, 1_000)
    weights = samples / samples.sum(axis=1, keepdims=True)
    solution = solve(samples, sites)
    for cell, rbc in enumerate(solution.rbc_mg_kg.T):
        found = np.flatnonzero(np.isfinite(rbc))
        at_rbc = solve(weights[found] * rbc[found, None], sites, found)
        assert_allclose(at_rbc.hazard_index[:, cell], 1, rtol=1e-7)
    for share in np.geomspace(1e-5, 1, 150):
        total = share * solution.max_tph_mg_kg[:, None]
        index = solve(weights * total, sites).hazard_index
        assert (index[total < solution.rbc_mg_kg] < 1 + 1e-7).all()


def test_nothing_jumps_where_product_appears():
    samples = varied_samples(np.random.default_rng(3), 2_000)
    weights = samples / samples.sum(axis=1, keepdims=True)
    saturated = weights / (weights / (plain.S * K_SW)).sum(axis=1, keepdims=True)
    assert_allclose(solve(samples, DEFAULT).saturation_mg_kg, saturated.sum(axis=1), rtol=1e-12)

    under, over = solve(saturated * (1 - 1e-9), DEFAULT), solve(saturated * (1 + 1e-9), DEFAULT)
    assert (under.product_mmol_kg == 0).all()
    assert (over.product_mmol_kg > 0).all()
    assert (phases(over, DEFAULT).napl_mg_kg.sum(axis=1) < 2e-9 * saturated.sum(axis=1)).all()
    assert_allclose(over.mole_fraction, under.mole_fraction, rtol=0, atol=1e-8)
    assert_allclose(over.hazard_index, under.hazard_index, rtol=1e-6)


def test_a_trace_is_three_phase_and_has_the_same_rbcs():
    samples = varied_samples(np.random.default_rng(4), 200)
    trace = solve(samples * 1e-30, DEFAULT)
    assert (trace.status == Status.SOLVED).all()
    assert_allclose(phases(trace, DEFAULT).pore_water_mg_l, samples * 1e-30 / K_SW, rtol=1e-12)
    assert_allclose(trace.rbc_mg_kg, solve(samples, DEFAULT).rbc_mg_kg, rtol=1e-6)


def test_a_single_component_saturates_at_its_solubility():
    solution = solve(np.eye(20) * 20_000, DEFAULT)
    assert_allclose(solution.saturation_mg_kg, plain.S * K_SW, rtol=1e-12)  # B-21
    assert_allclose(phases(solution, DEFAULT).pore_water_mg_l, np.diag(plain.S), rtol=1e-9)
    expected = [plain.rbcs(pure, DEFAULT.row(0, named=True), 30) for pure in np.eye(20)]
    assert_allclose(solution.rbc_mg_kg, expected, rtol=1e-6)


def test_an_over_saturated_sample_is_flagged_and_keeps_no_air():
    diesel = oregon.product_weights(["diesel"])[0]
    most = plain.max_tph_mg_kg(diesel, DEFAULT.row(0, named=True))
    solution = solve(np.outer([most * 0.999, most * 1.001, 410_000], diesel), DEFAULT)
    assert list(solution.status) == [Status.SOLVED, Status.OVER_SATURATED, Status.OVER_SATURATED]
    split = phases(solution, DEFAULT)
    without_air = split.napl_mg_kg + split.sorbed_mg_kg + split.pore_water_mg_l * 0.12 / 1.7
    assert_allclose(without_air[2], 410_000 * diesel, rtol=1e-9)


def test_zero_and_invalid_rows_get_a_status_and_spoil_no_other():
    rows = [mix(), *(mix(benzene=5, toluene=bad) for bad in (-1, np.nan, np.inf)), mix(benzene=5)]
    solution = solve(rows, DEFAULT)
    assert list(solution.status) == [Status.NO_TPH, *[Status.INVALID_INPUT] * 3, Status.SOLVED]
    assert np.isnan(solution.rbc_mg_kg[:4]).all()
    assert (solution.hazard_index[0] == 0).all()
    assert np.isnan(solution.hazard_index[1:4]).all()
    assert_array_equal(solution.rbc_mg_kg[4], solve(rows[4], DEFAULT).rbc_mg_kg[0])


def test_an_unusable_site_is_invalid_and_never_over_max():
    solution = solve(mix(benzene=5), DEFAULT.with_columns(daf=np.nan))
    assert solution.status[0] == Status.INVALID_INPUT
    assert np.isnan(solution.rbc_mg_kg).all()


HUMP = mix(aliphatic_c5_c6=0.5, aromatic_c12_c16=0.5)


def test_an_index_that_falls_back_under_one_still_has_an_rbc():
    sites = one_site({"daf": 10})
    site = sites.row(0, named=True)
    assert plain.hazard_indices(HUMP * plain.max_tph_mg_kg(HUMP, site), site)[LEACHING] < 0.7
    rbc = solve(HUMP, sites).rbc_mg_kg[0, LEACHING]
    assert np.isfinite(rbc)
    assert rbc == pytest.approx(plain.rbcs(HUMP, site, 150)[LEACHING], rel=1e-6)


@pytest.mark.parametrize(("peak", "has_rbc"), [(1.0002, True), (0.9998, False)])
def test_a_peak_that_barely_reaches_one_is_found(peak, has_rbc):
    site = one_site({"daf": 1}).row(0, named=True)
    highest = minimize_scalar(
        lambda log_total: -plain.hazard_indices(HUMP * np.exp(log_total), site)[LEACHING],
        bounds=(4, 9),
    )
    rbc = solve(HUMP, one_site({"daf": -highest.fun / peak})).rbc_mg_kg[0, LEACHING]
    assert (rbc <= np.exp(highest.x)) == has_rbc


def test_threads_may_call_the_kernel_at_once():
    samples = varied_samples(np.random.default_rng(5), 3_000)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda _: solve(samples, DEFAULT).rbc_mg_kg, range(4)))
    for each in together:
        assert_array_equal(each, solve(samples, DEFAULT).rbc_mg_kg)


@pytest.mark.parametrize(("shape", "site"), [((1, 19), [0]), ((1, 20), [1]), ((2, 20), [0])])
def test_arrays_that_do_not_fit_are_refused(shape, site):
    with pytest.raises(ValueError, match="site"):
        solve(np.ones(shape), DEFAULT, np.array(site))
