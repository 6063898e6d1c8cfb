"""Why a row is set aside: the first thing that makes it unusable."""

from collections.abc import Iterator, Sequence

import polars as pl

from tankscreen.pipelines.reading.analytes import PROPERTIES
from tankscreen.pipelines.reading.depths import DEPTHS

# A result row pasted with another delimiter lands in one cell, and is no footnote.
_ROW_IN_A_CELL = r"([;\t|,][^;\t|,\s][^;\t|,]*){4}"


def with_reasons(rows: pl.DataFrame, numbers: Sequence[str]) -> pl.DataFrame:
    """Add `kind` and `reason`, both null for a usable row."""
    cases = [*_not_field_results(), *_unusable(numbers)]
    return rows.with_columns(
        kind=pl.coalesce(pl.when(reason.is_not_null()).then(kind) for kind, reason in cases),
        reason=pl.coalesce(reason for _, reason in cases),
    )


def _where(condition: pl.Expr | str, words: str, *cells: str) -> pl.Expr:
    return pl.when(condition).then(pl.format(words, *cells) if cells else pl.lit(words))


def _blank(name: str) -> pl.Expr:
    return pl.col(name).is_null()


def _not_field_results() -> Iterator[tuple[pl.Expr, pl.Expr]]:
    other, qc, rejected = map(pl.lit, ("not_a_result", "qc", "rejected"))
    yield other, _where("repeats_header", "the row repeats the header")
    yield pl.lit("unreadable"), pl.col("fault")

    text = pl.coalesce("sample_id", "reported_sample_date", "reported_analyte", "site_id")
    lone = _blank("reported_result") & (pl.col("cells_filled") <= 1)
    yield other, _where(lone & ~text.str.contains(_ROW_IN_A_CELL), "the row holds no result")

    yield qc, pl.format("quality control: {}", "why_qc")
    yield qc, _where("typed_as_qc", "quality control: sample_type is '{}'", "sample_type")
    yield qc, _where("named_as_qc", "quality control: the sample is named '{}'", "sample_id")
    yield qc, _where("is_surrogate", "quality control: '{}' is a surrogate", "reported_analyte")
    yield rejected, pl.format("the result is rejected: {}", "why_rejected")
    yield rejected, _where("rejected", "the result is qualified as rejected")

    yield other, _where("not_tested", "not tested")
    described = pl.col("analyte").is_in(PROPERTIES)
    yield other, _where(described, "'{}' describes the sample", "reported_analyte")
    yield other, _where("other_medium", "medium '{}' is not one that we keep", "reported_medium")


def _unusable(numbers: Sequence[str]) -> Iterator[tuple[pl.Expr, pl.Expr]]:
    unreadable = pl.lit("unreadable")
    for name in ("site_id", "sample_id", "analyte"):
        yield unreadable, _where(_blank(name), f"{name} is blank")
    yield unreadable, pl.col("analyte_fault")
    yield unreadable, _where(_blank("reported_medium"), "medium is blank (see --medium)")
    yield unreadable, _where(_blank("medium"), "medium '{}' is not known", "reported_medium")

    # pH, turbidity or acetone in ppbv cannot hide a petroleum result, so they put no site in doubt.
    ours = pl.col("known") | pl.col("suggestion").is_not_null()
    misfit = pl.when(ours).then(unreadable).otherwise(pl.lit("not_a_result"))
    no_unit = _blank("unit")
    unit_given = ~_blank("reported_unit")
    not_known = "unit '{}' is not a known unit for {}"
    yield misfit, _where(no_unit & unit_given, not_known, "reported_unit", "medium")
    yield unreadable, pl.col("result_fault")
    yield unreadable, _where(no_unit, "unit is blank (see --unit)")
    by_volume = pl.coalesce("by_volume", "rl_by_volume") & _blank("mw_g_mol")
    yield (
        misfit,
        _where(
            by_volume, "'{}' has no molecular weight to convert from parts by volume", "analyte"
        ),
    )
    lost_limit = pl.col("censored") & pl.col("has_limit") & _blank("reporting_limit")
    yield misfit, _where(lost_limit & ~pl.col("is_bound"), not_known, "limit_text", "medium")
    no_number = pl.col("over_range") & _blank("value")
    yield unreadable, _where(no_number, "the result is over the lab's range, with no number")

    yield unreadable, _where("basis_unknown", "basis '{}' is neither dry nor wet", "basis")
    yield (
        unreadable,
        _where(_blank("sample_date"), "sample_date '{}' is not a date", "reported_sample_date"),
    )
    yield from (
        (unreadable, pl.col(f"{name}_fault")) for name in ("depth", *numbers) if name not in DEPTHS
    )
    possible = pl.col("percent_moisture").is_between(0, 100, closed="left")
    yield (
        unreadable,
        _where(pl.col("wet") & ~possible, "percent_moisture must be from 0 to under 100"),
    )
