"""The options that a store remembers from run to run. Light to import."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

from tankscreen.pipelines.errors import ParameterError
from tankscreen.pipelines.reference.basis import Exposure
from tankscreen.pipelines.rules import DEFAULT, names


@dataclass(frozen=True)
class Choices:
    """None keeps the store's last choice. `schemas.settings.Settings` says what each means."""

    rules: str | None = None
    exposure: Exposure | None = None
    subchronic: bool | None = None
    ucl_percent: int | None = None

    def check(self) -> None:
        allowed: dict[str, Sequence[object]] = {
            "rules": names(),
            "exposure": get_args(Exposure),
            "subchronic": (True, False),
            "ucl_percent": (90, 95),
        }
        for name, known in allowed.items():
            if getattr(self, name) not in (None, *known):
                raise ParameterError(f"{name} must be one of {', '.join(map(repr, known))}")


FIRST_CHOICES = Choices(DEFAULT, "rme", subchronic=False, ucl_percent=90)
