"""What a user can say about how their files are written."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

DateOrder = Literal["mdy", "dmy"]
DecimalMark = Literal["point", "comma"]


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the choice to the file's own evidence."""

    site_id: str | None = None
    encoding: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    mapping: Path | None = None
    medium: str | None = None
    unit: str | None = None
