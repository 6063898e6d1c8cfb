"""The `site_ucls` table: each zone's statistics, by the distribution that fits."""

from collections.abc import Callable

import numpy as np
import polars as pl

from tankscreen.kernels import ucl
from tankscreen.kernels.inputs import Flags, Floats, Indices
from tankscreen.kernels.normality import shapiro_wilk
from tankscreen.pipelines.reference import oregon

GROUP = ["site_id", "medium", "zone", "analyte", "unit", "depth_class", "limit_set"]
# Each distribution, the change that makes it normal, and the method that it calls for.
FITS: dict[str, tuple[Callable[[Floats], Floats], str]] = {
    "normal": (np.asarray, "student_t"),
    "gamma": (np.cbrt, "gamma"),
    "lognormal": (np.log, "land_h"),
}
_LIMITS = {"student_t": "ucl_t", "gamma": "ucl_gamma", "land_h": "ucl_land_h"}


def site_ucls(results: pl.DataFrame, percent: int) -> pl.DataFrame:
    rule = oregon.constants("statistics")
    value, measured = pl.col("value"), ~pl.col("censored")
    rows = (
        results.select(*GROUP, "value", "censored", "sample_id", group=pl.struct(GROUP).hash())
        .filter(results["recent"])
        # Ties stay in the results' own order, which is by sample.
        .sort("group", "value", measured, nulls_last=True, maintain_order=True)
    )
    groups = (
        rows.with_row_index("start")
        .group_by("group", maintain_order=True)
        .agg(
            pl.col("start", *GROUP).first(),
            n=value.count().cast(pl.Int64),
            detects=measured.sum().cast(pl.Int64),
            maximum=value.filter(measured).last(),
            maximum_sample_id=pl.col("sample_id").filter(measured).last(),
        )
    )
    spans = (groups[name].cast(pl.Int64).to_numpy() for name in ("start", "n", "detects"))
    figures = _figures(
        1 - percent / 100, rows["value"].to_numpy(), ~rows["censored"].to_numpy(), *spans
    )
    groups = groups.with_columns(
        pl.Series(name, np.where(np.isfinite(each), each, np.nan), nan_to_null=True)
        for name, each in figures.items()
    )

    n, detects = pl.col("n"), pl.col("detects")
    fit = pl.coalesce(
        *(pl.when(pl.col(name) >= rule["fit_significance"]).then(pl.lit(name)) for name in FITS),
        pl.when(pl.col("normal").is_not_null()).then(pl.lit("none")),
    )
    highest = pl.max_horizontal(_LIMITS.values())
    method = pl.coalesce(
        pl.when(detects == 0).then(pl.lit("no_detections")),
        pl.when((n < rule["min_samples"]) | (detects < rule["min_detections"])).then(
            pl.lit("maximum")
        ),
        pl.when(detects < n).then(pl.lit("kaplan_meier_t")),
        fit.replace_strict({name: method for name, (_, method) in FITS.items()}, default=None),
        *(
            pl.when(pl.col(column) == highest).then(pl.lit(name))
            for name, column in _LIMITS.items()
        ),
    )
    columns = {**_LIMITS, "kaplan_meier_t": "ucl_t", "maximum": "maximum"}
    return groups.with_columns(fit=fit, method=method).with_columns(
        ucl=pl.coalesce(pl.when(method=name).then(column) for name, column in columns.items())
    )


def _figures(
    alpha: float, values: Floats, measured: Flags, start: Indices, n: Indices, detects: Indices
) -> dict[str, Floats]:
    """Each group's mean, limits and p-values. Its `n` values run from `start`, ascending."""
    names = ("mean", *_LIMITS.values(), *FITS)
    out = {name: np.full(len(n), np.nan) for name in names}
    log_mean, log_sd = np.full((2, len(n)), np.nan)
    single = np.flatnonzero((n == 1) & (detects == 1))
    out["mean"][single] = values[start[single]]

    wanted = np.flatnonzero((n > 1) & (detects > 0))
    by_size = wanted[np.argsort(n[wanted], kind="stable")]
    for groups in np.split(by_size, np.flatnonzero(np.diff(n[by_size])) + 1) if len(wanted) else []:
        size = int(n[groups[0]])
        cells = start[groups, None] + np.arange(size)
        estimate = ucl.kaplan_meier(values[cells], measured[cells])
        out["mean"][groups], out["ucl_t"][groups] = (
            estimate.mean,
            ucl.student_t(estimate, size, alpha),
        )

        whole = detects[groups] == size
        if size >= oregon.constants("statistics")["min_samples"] and whole.any():
            groups, data = groups[whole], values[cells[whole]]
            out["ucl_gamma"][groups] = ucl.gamma(data, alpha)
            log_mean[groups], log_sd[groups] = np.log(data).mean(1), np.log(data).std(1, ddof=1)
            for name, (normalise, _) in FITS.items():
                out[name][groups] = shapiro_wilk(normalise(data))

    logged = np.isfinite(log_sd)
    out["ucl_land_h"][logged] = ucl.land_h(
        n[logged].astype(float), log_mean[logged], log_sd[logged], alpha
    )
    return out
