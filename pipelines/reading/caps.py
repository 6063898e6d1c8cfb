"""The most that we read. Each is far above real use, and stops a file from exhausting memory."""

from tankscreen.pipelines.errors import InputError

LINE_BYTES = 1_000_000
COLUMNS = 5_000
WORKBOOK_CELLS = 50_000_000  # in the rectangle around one sheet's values
CROSSTAB_CELLS = 5_000_000
PARQUET_CELLS = 1_000_000_000
ARCHIVE_NESTING = 3
ARCHIVE_MEMBERS = 50_000
EXPANSION_RATIO = 200
ALWAYS_EXPANDED_BYTES = 100_000_000  # whatever the ratio
EXPANDED_BYTES = 4_000_000_000


def enforce(name: str, count: int, cap: int, what: str) -> None:
    if count > cap:
        raise InputError(f"{name}: it has {count:,} {what}, and the limit is {cap:,}")
