"""A result cell and its qualifier: how much was found, or how little could have been."""

import re
from functools import cache

import polars as pl

from tankscreen.pipelines.reading.numbers import NUMBER_LIKE, NumberStyle
from tankscreen.pipelines.reading.vocabulary import codes

# Labs have their own flags, such as the "Z,U1" after a TPH result. "mg" or "ug" is none.
_SPACED_FLAG = r"[\s,]+[A-Z][A-FH-Z]?(?:-?[0-9]{1,2})?"


def interpret(cells: pl.DataFrame, style: NumberStyle) -> pl.DataFrame:
    """From `reported_result`, `qualifier` and the format's own flags, add what they say.

    That is `amount`, `is_bound` (written as "<0.5"), `non_detect`, `over_range`, `estimated`,
    `rejected`, `not_tested`, and `result_fault` where they cannot be read.
    """
    written, qualifier = pl.col("reported_result"), pl.col("qualifier")
    no_result = written.str.to_uppercase().is_in([*codes("no_value"), *codes("not_tested")])
    result, number = pl.when(~no_result).then(written), pl.col("number")
    flags = pl.concat_str("inline", "qualifier", separator=" ", ignore_nulls=True)
    tokens = flags.str.to_uppercase().str.extract_all("[A-Z]+(?:-?[0-9]+)?|[<>]")

    def flagged(name: str) -> pl.Expr:
        return tokens.list.eval(pl.element().is_in(codes(name))).list.any()

    def marked(meaning: str) -> pl.Expr:
        return pl.col(f"marked_{meaning}")

    is_bound = pl.col("less").is_not_null()
    word = pl.col("word").is_not_null()
    said_absent = is_bound | word | flagged("non_detect_qualifiers") | marked("non_detect")
    # Where a file says both, a detection is the reading that cannot hide anything.
    non_detect = said_absent & ~marked("detected")
    over_range = pl.col("more").is_not_null() | flagged("over_range_qualifiers")
    needs_no_number = said_absent | marked("detected") | marked("over_range")
    fault = (
        pl.when(qualifier.str.contains(r"^[0-9]{3}(\.[0-9]+)?$"))
        .then(pl.format("qualifier '{}' is a number; did a comma split the result?", qualifier))
        .when(result.is_null() & ~needs_no_number)
        .then(pl.lit("result is blank"))
        .when(number.is_not_null() & pl.col("amount").is_null())
        .then(style.complaint("result", result, number))
        .when(result.is_not_null() & (~pl.col("matched") | (number.is_null() & ~said_absent)))
        .then(pl.format("result '{}' is not a number or a non-detect", result))
        .when(pl.col("amount") < 0)
        .then(pl.format("result '{}' is negative", result))
    )
    return (
        cells.with_columns(
            parts=result.str.extract_groups(grammar()), matched=result.str.contains(grammar())
        )
        .unnest("parts")
        .with_columns(amount=style.parse(number))
        .select(
            *cells.columns,
            "amount",
            is_bound=is_bound,
            non_detect=non_detect,
            over_range=(over_range | marked("over_range")) & ~non_detect,
            estimated=flagged("estimated_qualifiers") | marked("detected"),
            rejected=flagged("rejected_qualifiers"),
            not_tested=result.is_null()
            & (marked("not_tested") | (written.is_not_null() & ~needs_no_number)),
            result_fault=fault,
        )
    )


@cache
def grammar() -> str:
    """Such as "12", "1,200 J", "<0.5", "0.5 U", "ND", "ND<0.5", "ND (0.5)" and ">100"."""

    def any_of(*lists: str) -> str:
        spellings = [code for name in lists for code in codes(name)]
        return "|".join(
            re.escape(code) for code in sorted(spellings, key=len, reverse=True) if code not in "<>"
        )

    inline = any_of(
        "non_detect_qualifiers",
        "rejected_qualifiers",
        "over_range_qualifiers",
        "estimated_qualifiers",
        "other_inline_qualifiers",
    )
    return (
        rf"(?i)^(?:(?P<word>{any_of('non_detect_words')})\s*(?:[(\[@]|at)?)?\s*"
        r"(?:(?P<less><=?|\x{2264})|(?P<more>>=?|\x{2265}))?\s*"
        rf"(?:(?P<number>{NUMBER_LIKE})|RL|MRL|MDL|DL|PQL|LOQ|LOD)?[)\]]?"
        rf"(?P<inline>\s*(?:(?:{inline})[-+*,\s]*)+|(?:{_SPACED_FLAG})+)?[*¹²³⁴⁵⁶⁷⁸⁹]*$"
    )
