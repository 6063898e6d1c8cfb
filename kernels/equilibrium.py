"""Four-phase equilibrium of one sample (B.2.2), compiled.

With N mmol of product in a kilogram of soil, filling V litres, B-48 becomes

    moles_i = X_i * D_i,    D_i = capacity_i + N - vapour_i * min(V, air)

where `capacity` is what water, carbon and air hold at saturation. As the X_i sum to 1, a mixture
with z_i mmol of each component per mg has the total T(N) = 1 / sum(z_i / D_i). T rises with N, so
N is the one unknown both for a sample's equilibrium and for its RBCs.
"""

from typing import NamedTuple

from tankscreen.kernels.vector import Vector, compiled, lesser, total

TOLERANCE = 1e-12  # relative
MAX_STEPS = 200


class Mixture(NamedTuple):
    """One composition in one soil."""

    mmol_mg: Vector
    capacity_mmol_kg: Vector
    vapour_mmol_l: Vector
    liquid_l_mmol: Vector
    air_l_kg: float


class Balance(NamedTuple):
    """A mixture with N mmol/kg of product."""

    product_mmol_kg: float
    total_mg_kg: float
    l_mmol: float  # the product's molar volume
    inverse_kg_mmol: Vector  # 1 / D_i


@compiled
def balance_at(
    mix: Mixture, product_mmol_kg: float, l_mmol: float, tolerance: float = TOLERANCE
) -> Balance:
    """T(N), from a guess at the molar volume.

    A litre of vapour holds a thousandth of what a litre of liquid does, so each pass gains about
    three digits.
    """
    for _ in range(MAX_STEPS):
        displaced_l_kg = min(product_mmol_kg * l_mmol, mix.air_l_kg)
        held = mix.capacity_mmol_kg - mix.vapour_mmol_l * displaced_l_kg
        inverse = 1.0 / (held + product_mmol_kg)
        shares = mix.mmol_mg * inverse
        total_mg_kg = 1.0 / total(shares)
        l_mmol = total(shares * mix.liquid_l_mmol) * total_mg_kg
        moved_l_kg = min(product_mmol_kg * l_mmol, mix.air_l_kg) - displaced_l_kg
        gain_kg_l = mix.vapour_mmol_l * inverse
        most_kg_l = total(gain_kg_l)
        error = abs(moved_l_kg) * most_kg_l  # no 1 / D_i is out by more than this share
        if error <= tolerance:
            break
        if error * (error + product_mmol_kg * l_mmol * most_kg_l) <= tolerance:
            # A first-order correction does as well as another pass, with no division by D_i.
            inverse = inverse + inverse * gain_kg_l * moved_l_kg
            shares = mix.mmol_mg * inverse
            total_mg_kg = 1.0 / total(shares)
            l_mmol = total(shares * mix.liquid_l_mmol) * total_mg_kg
            break
    return Balance(product_mmol_kg, total_mg_kg, l_mmol, inverse)


@compiled
def equilibrate(mix: Mixture, no_product: Balance, total_mg_kg: float) -> tuple[Balance, bool]:
    """The balance that holds `total_mg_kg`, and whether it converged.

    T(N) is concave but for the displaced air, so Newton's steps climb to the root from below;
    a bracket catches any that do not.
    """
    if total_mg_kg <= no_product.total_mg_kg:
        return no_product, True

    moles = total_mg_kg * mix.mmol_mg
    low, high = 0.0, 2.0 * total(moles)
    product = total(moles - lesser(moles, mix.capacity_mmol_kg))  # what nothing else can hold
    at = no_product
    for _ in range(MAX_STEPS):
        at = balance_at(mix, product, at.l_mmol)
        if abs(at.total_mg_kg - total_mg_kg) <= 10 * TOLERANCE * total_mg_kg:
            return at, True
        if at.total_mg_kg < total_mg_kg:
            low = product
        else:
            high = product
        displacing = at.l_mmol if product * at.l_mmol < mix.air_l_kg else 0.0
        growth = 1.0 - mix.vapour_mmol_l * displacing
        slope = total(mix.mmol_mg * at.inverse_kg_mmol * at.inverse_kg_mmol * growth)
        product += (total_mg_kg - at.total_mg_kg) / (slope * at.total_mg_kg**2)
        if not low < product < high:
            product = 0.5 * (low + high)
    return at, False
