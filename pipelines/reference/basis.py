"""What limits rest on, beside a site's own facts. Light to import."""

from dataclasses import dataclass, replace
from typing import Literal

Exposure = Literal["rme", "cte"]
BASE_TOXICITY = "oregon-2003"


@dataclass(frozen=True)
class Toxicity:
    name: str = BASE_TOXICITY
    # As `schemas.settings.ToxicityValues`. None stands for the base edition's.
    values: tuple[tuple[str, str, float, str], ...] = ()


@dataclass(frozen=True)
class Basis:
    exposure: Exposure = "rme"
    subchronic: bool = False
    compositions: tuple[tuple[str, str, float], ...] = ()  # as `schemas.settings.Compositions`
    toxicity: Toxicity = Toxicity()

    def edition(self, equations: str) -> str:
        """The name of some equations' edition, with these toxicity values if they are others."""
        own = equations != BASE_TOXICITY or self.toxicity.name == BASE_TOXICITY
        return equations if own else f"{equations} + {self.toxicity.name}"

    @property
    def decisive(self) -> "Basis":
        """Decisions rest on the reasonable maximum exposure (H.1), whatever else is asked for."""
        return replace(self, exposure="rme")


STANDARD = Basis()
