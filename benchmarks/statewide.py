"""A seeded, made-up state: sites of very uneven size, and 20 results to a sample."""

from itertools import pairwise

import numpy as np
import polars as pl

RESULTS_PER_SITE = 333
# Each analyte's typical share of the sample's TPH, and its reporting limit in soil.
COMMON = {
    **{"TPH-G": (0.3, 5), "TPH-D": (1, 25), "Benzene": (2e-4, 0.005), "Toluene": (2e-3, 0.02)},
    **{"Ethylbenzene": (1e-3, 0.02), "Xylenes": (5e-3, 0.05), "Naphthalene": (1e-3, 0.05)},
    "Benzo(a)pyrene": (2e-5, 0.01),
}
USUAL = {
    **{"TPH-O": (0.2, 50), "MTBE": (1e-4, 0.01), "1,2,4-Trimethylbenzene": (3e-3, 0.02)},
    **{"1,3,5-Trimethylbenzene": (1e-3, 0.02), "Isopropylbenzene": (3e-4, 0.02)},
    **{"n-Propylbenzene": (5e-4, 0.02), "Lead": (0.02, 1), "Fluorene": (5e-4, 0.05)},
    **{"Pyrene": (2e-4, 0.05), "Chrysene": (4e-5, 0.01), "Anthracene": (1e-4, 0.05)},
    "Acenaphthene": (2e-4, 0.05),
}
FRACTIONS = {
    f"{kind} C{low}-C{high}": (share, 5)
    for kind, share, carbons in (
        ("Aliphatics", 0.12, (5, 6, 8, 10, 12, 16, 21, 34)),
        ("Aromatics", 0.04, (8, 10, 12, 16, 21, 34)),
    )
    for low, high in pairwise(carbons)
}


def sites(results, seed=2003):
    """One in five has its own soil parameters, and one in six a heating-oil tank."""
    rng, count = np.random.default_rng(seed), max(results // RESULTS_PER_SITE, 1)
    own = pl.Series(rng.random(count) < 0.2)
    return pl.select(
        site_id=pl.format("S{}", pl.int_range(count).cast(pl.String).str.zfill(6)),
        county=pl.format("County {}", pl.Series(rng.integers(1, 37, count))),
        latitude=rng.uniform(42, 46, count).round(4),
        longitude=rng.uniform(-124, -117, count).round(4),
        program=pl.Series(rng.choice(["ust", "hot"], count, p=[5 / 6, 1 / 6])),
        land_use=pl.Series(rng.choice(["residential", "urban_residential", "occupational"], count)),
        foc=pl.when(own).then(rng.uniform(0.001, 0.02, count).round(4)),
        daf=pl.when(own).then(rng.uniform(10, 120, count).round()),
    )


def lab_results(results, seed=2003):
    """A quarter of the samples are groundwater, and one soil sample in twenty is fractionated."""
    rng, count = np.random.default_rng(seed + 1), results // 20
    ids = sites(results, seed)["site_id"]
    size = rng.lognormal(0, 1.5, len(ids))
    site = np.sort(np.r_[: len(ids), rng.choice(len(ids), count - len(ids), p=size / size.sum())])
    water = rng.random(count) < 0.25
    fractionated = ~water & (rng.random(count) < 0.05)
    tph = rng.lognormal(4, 1.7, len(ids))[site] * rng.lognormal(0, 1.3, count)
    number = pl.int_range(pl.len()).over("site_id")
    samples = pl.DataFrame({"site_id": ids.gather(site), "water": water}).select(
        "site_id",
        sample_id=pl.format(
            "{}-{}", pl.when("water").then(pl.lit("W")).otherwise(pl.lit("B")), number
        ),
        sample_date=pl.Series(rng.integers(9_000, 20_000, count)).cast(pl.Date),
        location_id=pl.when("water").then(pl.format("MW-{}", number % 4)),
        depth_top_ft=pl.when(~pl.col("water")).then(rng.integers(0, 25, count)),
        medium=pl.when("water").then(pl.lit("groundwater")).otherwise(pl.lit("soil")),
        unit=pl.when("water").then(pl.lit("ug/L")).otherwise(pl.lit("mg/kg")),
    )

    panel = {**COMMON, **USUAL, **FRACTIONS}
    shares, limits = np.array(list(panel.values())).T
    slot = np.arange(20)
    analyte = (slot + fractionated[:, None] * (slot >= len(COMMON)) * len(USUAL)).ravel()
    amount = np.minimum(tph, 3e4).repeat(20) * shares[analyte] * rng.lognormal(0, 0.6, count * 20)
    value, limit = pl.col("amount"), pl.col("limit")
    return (
        samples[np.arange(count).repeat(20)]
        .with_columns(
            analyte=pl.Series(list(panel)).gather(analyte), amount=amount, limit=limits[analyte]
        )
        .with_columns(
            result=pl.when(value < limit)
            .then(pl.format("<{}", limit))
            .otherwise(value.round_sig_figs(3).round(6).cast(pl.String))
        )
        .drop("amount", "limit")
    )
