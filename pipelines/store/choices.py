"""The options that a store remembers from run to run. Light to import."""

from dataclasses import dataclass

from tankscreen.pipelines.reference.basis import Exposure
from tankscreen.pipelines.rules import DEFAULT


@dataclass(frozen=True)
class Choices:
    """None keeps the store's last choice. `schemas.settings.Settings` says what each means."""

    rules: str | None = None
    exposure: Exposure | None = None
    subchronic: bool | None = None
    ucl_percent: int | None = None


FIRST_CHOICES = Choices(DEFAULT, "rme", subchronic=False, ucl_percent=90)
