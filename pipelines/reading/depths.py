"""Sample depths in feet, from two columns, from an interval in one, or from the sample's name."""

import re

import polars as pl

from tankscreen.pipelines.reading.vocabulary import codes

DEPTHS = ("depth_top_ft", "depth_bottom_ft")
METRES_PER_FOOT = 0.3048
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?|\.[0-9]+"
_TO = r"\s*(?:[-\x{2013}]|to)\s*"
# "B-1-5FT" may be 1 to 5 ft or boring 1 at 5 ft, so a dash before the depth is not enough.
_IN_NAME = (
    r"(?i)\S[\s(@_]+(?P<top>[0-9]{1,3}(?:\.[0-9]+)?)'?"
    rf"(?:{_TO}(?P<bottom>[0-9]{{1,3}}(?:\.[0-9]+)?))?\s*(?:ft|feet|')\.?(?:\s*bgs)?\)?$"
)


def split_depths(cells: pl.DataFrame) -> pl.DataFrame:
    """From the four depth fields, add `top_text`, `bottom_text`, `feet_per_unit` and a fault."""
    metres = {
        each: float(size)
        for size, names in codes("metres_per_depth_unit").items()
        for each in names
    }
    unit = "|".join(map(re.escape, sorted(metres, key=len, reverse=True))).replace(r"\ ", " ")
    interval = (
        rf"(?i)^[~(]?\s*(?P<top>{_NUMBER})\s*(?P<early>{unit})?(?:{_TO}(?P<bottom>{_NUMBER}))?"
        rf"\s*(?P<unit>{unit})?\.?\)?$"
    )
    first = pl.coalesce("depth_top_ft", "depth")
    one, other = (text.str.extract_groups(interval).struct for text in (first, pl.col(DEPTHS[1])))
    stated = pl.coalesce(one["unit"], one["early"], other["early"], "depth_unit", pl.lit("ft"))
    size_m = stated.str.to_lowercase().str.strip_chars(".").replace_strict(metres, default=None)
    given = first.is_not_null() | pl.col(DEPTHS[1]).is_not_null()
    return cells.with_columns(
        top_text=pl.coalesce(one["top"], first),
        bottom_text=pl.coalesce(other["top"], DEPTHS[1], one["bottom"]),
        feet_per_unit=size_m / METRES_PER_FOOT,
        depth_fault=pl.when(given & size_m.is_null()).then(
            pl.format("depth unit '{}' is not known", stated)
        ),
    )


def depths_in_names(samples: pl.DataFrame) -> pl.DataFrame:
    """Add `named_top_ft` and `named_bottom_ft` for a `sample_id` such as "B5 0-2 FT"."""
    found = pl.col("sample_id").str.extract_groups(_IN_NAME).struct
    top, bottom = (found[part].cast(pl.Float64) for part in ("top", "bottom"))
    in_order = (bottom >= top).fill_null(True)
    return samples.with_columns(
        named_top_ft=pl.when(in_order).then(top), named_bottom_ft=pl.when(in_order).then(bottom)
    )
