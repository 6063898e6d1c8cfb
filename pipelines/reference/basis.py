"""What limits rest on, beside a site's own facts. Light to import."""

from dataclasses import dataclass
from typing import Literal

Exposure = Literal["rme", "cte"]


@dataclass(frozen=True)
class Basis:
    exposure: Exposure = "rme"
    subchronic: bool = False


STANDARD = Basis()
