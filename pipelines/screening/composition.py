"""What each soil sample's TPH is made of, by the best evidence that it has (3.1.5.2 and F.2)."""

from typing import NamedTuple

import numpy as np
import polars as pl

from tankscreen.kernels.inputs import Flags, Floats
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rounding import tidy
from tankscreen.pipelines.screening.repeats import SAMPLE

UNDIFFERENTIATED = "tph_total"
HEXANE = "n-hexane"
METHOD_1_PRODUCTS = ("gasoline", "diesel")
ROUNDING = 1e-9


class Compositions(NamedTuple):
    samples: pl.DataFrame  # one row for each soil sample with detected TPH
    soil_mg_kg: Floats  # (samples, components)


def compositions(results: pl.DataFrame) -> Compositions:
    """`method` is null where the only TPH is undifferentiated."""
    ranges = table(oregon.EDITION, "tph_ranges")
    components = table(oregon.EDITION, "components")
    is_fraction = components["diesel_multiplier"].is_not_null().to_numpy()
    is_constituent = ~is_fraction & (components["component"] != HEXANE).to_numpy()
    samples, measured, tested, detected = _measurements(
        results, [*components["component"], *ranges["analyte"], UNDIFFERENTIATED]
    )
    parts, range_mg_kg, total_mg_kg = np.hsplit(measured, [len(components), -1])
    tested, detected = tested[:, : len(components)], detected[:, : len(components)]
    by_product = dict(zip(ranges["composition"], range_mg_kg.T, strict=True))

    by_fractions = detected[:, is_fraction].any(axis=1)
    by_constituents = tested[:, is_constituent].all(axis=1) & ~by_fractions
    by_constituents &= sum(by_product[name] for name in METHOD_1_PRODUCTS) > 0
    ranges_mg_kg = range_mg_kg.sum(axis=1)
    soil_mg_kg = _generic(by_product)
    over = (parts * detected)[:, is_constituent].sum(axis=1) > ranges_mg_kg + total_mg_kg[
        :, 0
    ] + ROUNDING
    soil_mg_kg[by_fractions], over[by_fractions] = _method_2(
        parts[by_fractions], tested[by_fractions]
    )
    soil_mg_kg[by_constituents], over[by_constituents] = _method_1(
        parts[by_constituents] * is_constituent,
        {name: amounts[by_constituents] for name, amounts in by_product.items()},
    )

    def listed(names: dict[str, Flags], separator: str) -> pl.Expr:
        texts = (
            pl.when(pl.Series(flags & by_fractions)).then(pl.lit(n)) for n, flags in names.items()
        )
        return pl.concat_str(texts, separator=separator, ignore_nulls=True).replace("", None)

    untested = {oregon.components()[i]: ~tested[:, i] for i in np.flatnonzero(is_constituent)}
    method = np.select([by_fractions, by_constituents, ranges_mg_kg > 0], [1, 2, 3])
    surrogates = range_mg_kg[:, ranges["composition_surrogate"]].sum(axis=1) > 0
    tph_mg_kg = np.where(method > 0, soil_mg_kg.sum(axis=1), total_mg_kg[:, 0])
    samples = samples.with_columns(
        method=pl.Series([None, "fractions", "constituents", "generic"]).gather(method),
        tph_mg_kg=tidy(pl.lit(pl.Series(tph_mg_kg))),
        measured_tph_mg_kg=pl.Series(ranges_mg_kg).replace(0.0, None),
        surrogate=surrogates & ~by_fractions,
        constituents_exceed_tph=over,
        stands_for=listed(_ranges_held(soil_mg_kg, tested), ", "),
        not_tested=listed(untested, "; "),
    )
    return Compositions(samples, soil_mg_kg)


def _measurements(
    results: pl.DataFrame, names: list[str]
) -> tuple[pl.DataFrame, Floats, Flags, Flags]:
    """The samples with TPH, and (samples, names) arrays: the amount, tested, and detected.

    A component that was not detected counts as a share of its limit if the site's soil has it
    anywhere, and otherwise as none. A range that was not detected always counts as none.
    """
    others = table(oregon.EDITION, "components").drop_nulls("also_reported_as")
    positions = {name: index for index, name in enumerate(names)}
    positions |= {
        other: positions[name]
        for name, other in others.select("component", "also_reported_as").rows()
    }
    needed = results.select(
        *SAMPLE, "sample_key", "depth_class", "analyte", "value", "detected", "censored"
    )
    rows = needed.filter(pl.col("analyte").is_in(list(positions)), medium="soil").with_columns(
        column=pl.col("analyte").replace_strict(positions, return_dtype=pl.Int64)
    )
    measured, is_range = ~pl.col("censored"), pl.col("analyte").str.starts_with("tph_")
    is_tph = is_range | pl.col("column").is_in([positions[name] for name in oregon.fractions()])
    samples = (
        rows.filter(measured, is_tph)
        .unique("sample_key", keep="first", maintain_order=True)
        .select("sample_key", "depth_class", *SAMPLE)
    )
    at_site = pl.col("detected").any().over("site_id", "column")
    share = (
        pl.when(measured)
        .then(1)
        .when(at_site & ~is_range)
        .then(oregon.constants("composition")["non_detect_share"])
    )
    cells = rows.with_columns(amount=(pl.col("value") * share).fill_null(0)).join(
        samples.select("sample_key").with_row_index("row"), on="sample_key"
    )
    at = cells["row"].to_numpy(), cells["column"].to_numpy()
    amounts = np.zeros((samples.height, len(names)))
    tested, detected = np.zeros((2, *amounts.shape), bool)
    np.maximum.at(amounts, at, cells["amount"].to_numpy())  # Table 3.3 takes the higher of two
    np.logical_or.at(detected, at, ~cells["censored"].to_numpy())
    tested[at] = True
    return samples, amounts, tested, detected


def _ranges_held(soil_mg_kg: Floats, tested: Flags) -> dict[str, Flags]:
    """An oil's fractions say nothing of gasoline, nor do aliphatics alone say what is toxic."""
    components = table(oregon.EDITION, "components")
    kinds = (components["component"].str.starts_with(kind) for kind in ("aliphatic", "aromatic"))
    both_tested = np.all([tested[:, kind].any(axis=1) for kind in kinds], axis=0)
    least_mg_kg = oregon.constants("composition")["min_range_share"] * soil_mg_kg.sum(axis=1)
    return {
        name: both_tested
        & (soil_mg_kg[:, components["ranges"].str.contains(name)].sum(axis=1) >= least_mg_kg)
        for name in table(oregon.EDITION, "tph_ranges")["analyte"]
    }


def _generic(by_product: dict[str, Floats]) -> Floats:
    weights = oregon.product_weights(list(by_product))
    # Not a matrix product, whose last bit depends on how many samples share the batch.
    total: Floats = sum(map(np.outer, by_product.values(), weights))  # type: ignore[assignment]
    return total


def _method_1(constituents: Floats, by_product: dict[str, Floats]) -> tuple[Floats, Flags]:
    """Table 3.2 for gasoline and for diesel, which share the constituents by F-1."""
    components, printed = (table(oregon.EDITION, name) for name in ("components", "products"))
    gasoline, diesel = (np.outer(by_product[name], printed[name]) for name in METHOD_1_PRODUCTS)
    with np.errstate(invalid="ignore"):
        from_gasoline = np.nan_to_num(gasoline / (gasoline + diesel))
    soil = constituents + _generic(
        {n: a for n, a in by_product.items() if n not in METHOD_1_PRODUCTS}
    )
    over = np.zeros(len(soil), bool)
    for name, share in zip(METHOD_1_PRODUCTS, (from_gasoline, 1 - from_gasoline), strict=True):
        reduced = by_product[name] - (constituents * share).sum(axis=1)
        multipliers = components[f"{name}_multiplier"].fill_null(0).to_numpy().copy()
        multipliers[oregon.components().index(HEXANE)] = max(round(1 - multipliers.sum(), 9), 0)
        soil += np.outer(np.maximum(reduced, 0), multipliers)
        over |= reduced < -ROUNDING
    return soil, over


def _method_2(parts: Floats, tested: Flags) -> tuple[Floats, Flags]:
    """The subtractions under Table 3.1."""
    names, soil = oregon.components(), parts.copy()
    within = table(oregon.EDITION, "components").drop_nulls("counted_within")
    holders = {
        names.index(a): names.index(b)
        for a, b in within.select("component", "counted_within").rows()
    }
    for constituent, fraction in holders.items():
        soil[:, fraction] -= parts[:, constituent]
    over = ((soil < -ROUNDING) & tested).sum(axis=1) > 0
    soil = np.maximum(soil, 0)

    hexane = names.index(HEXANE)
    most = oregon.constants("composition")["max_hexane_share"] * soil.sum(axis=1)
    assumed = np.minimum(most, soil[:, holders[hexane]]) * ~tested[:, hexane]
    soil[:, hexane] += assumed
    soil[:, holders[hexane]] -= assumed
    return soil, over
