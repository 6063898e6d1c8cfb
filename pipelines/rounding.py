"""Rounding that is safe to compare with a figure someone typed."""

import polars as pl

# 1e22 is the last power of ten that a float holds exactly.
EXACT_POWERS = {exponent: float(10**exponent) for exponent in range(23)}


def round_figures(value: pl.Expr, figures: int) -> pl.Expr:
    """The float nearest to `value` at this many significant figures, halves rounded up.

    polars' own `round_sig_figs` can land one bit off, which turns equal into exceeds.
    """
    shift = figures - 1 - value.abs().log10().floor().cast(pl.Int64, strict=False)
    power = shift.abs().replace_strict(EXACT_POWERS, default=None, return_dtype=pl.Float64)
    scaled = pl.when(shift >= 0).then(value * power).otherwise(value / power)
    # A half that arithmetic left a bit short is still a half.
    digits = (scaled * (1 + 1e-15)).round(mode="half_away_from_zero")
    return pl.coalesce(pl.when(shift >= 0).then(digits / power).otherwise(digits * power), value)


def tidy(value: pl.Expr) -> pl.Expr:
    """Shed the last-bit error of a conversion, so that 68 ug/kg equals a limit of 0.068 mg/kg."""
    return round_figures(value, 13)
