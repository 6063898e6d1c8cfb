"""What limits rest on, beside a site's own facts. Light to import."""

from dataclasses import dataclass, replace
from typing import Literal

Exposure = Literal["rme", "cte"]


@dataclass(frozen=True)
class Basis:
    exposure: Exposure = "rme"
    subchronic: bool = False
    compositions: tuple[tuple[str, str, float], ...] = ()  # as `schemas.settings.Compositions`

    @property
    def decisive(self) -> "Basis":
        """Decisions rest on the reasonable maximum exposure (H.1), whatever else is asked for."""
        return replace(self, exposure="rme")


STANDARD = Basis()
