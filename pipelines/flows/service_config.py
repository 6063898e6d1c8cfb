"""The TOML file of `tankscreen serve`. Its paths are relative to it."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationInfo, field_validator

from tankscreen.pipelines import rules
from tankscreen.pipelines.flows.job import Job
from tankscreen.pipelines.reading.options import DateOrder, DecimalMark, ReadOptions
from tankscreen.pipelines.reading.toml_files import Texts, read_toml
from tankscreen.pipelines.reference.basis import Exposure
from tankscreen.pipelines.store.choices import Choices

Seconds = Annotated[float, Field(ge=0, le=7 * 86_400)]


class ServiceConfig(BaseModel, extra="forbid", validate_default=True):
    out: Path
    inbox: Path
    name: str = Field("tankscreen", pattern=r"^[\w -]+$")
    cron: str = "0 2 * * *"
    timezone: str = "UTC"
    check_seconds: Seconds = Field(300, ge=10)
    settle_seconds: Seconds = 30
    retries: int = Field(3, ge=0)
    retry_seconds: Seconds = 60
    port: int = Field(4200, ge=0, le=65_535)
    prefect_home: Path = Path("prefect-home")

    sites: Path | None = None
    toxicity: Texts = []
    limits: Path | None = None
    reporting_limits: Path | None = None
    compositions: Path | None = None
    rules: str | None = None
    exposure: Exposure | None = None
    subchronic: bool | None = None
    ucl: Literal[90, 95] | None = None

    mapping: Path | None = None
    encoding: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None

    @field_validator("*")
    @classmethod
    def _beside_the_file(cls, value: object, info: ValidationInfo) -> object:
        folder: Path = (info.context or {})["folder"]
        if info.field_name == "toxicity" and isinstance(value, list):  # an edition has no suffix
            return [
                str(folder / each) if (folder / each).is_file() or Path(each).suffix else each
                for each in value
            ]
        return folder / value if isinstance(value, Path) else value

    @field_validator("rules")
    @classmethod
    def _known_rules(cls, name: str | None) -> str | None:
        if name not in (None, *rules.names()):
            raise ValueError(f"it must be one of {', '.join(rules.names())}")
        return name

    def job(self, inputs: list[Path]) -> Job:
        return Job(
            inputs,
            self.out,
            self.sites,
            self.reporting_limits,
            self.compositions,
            self.limits,
            self.toxicity,
            Choices(self.rules, self.exposure, self.subchronic, self.ucl),
            ReadOptions(None, self.encoding, self.date_order, self.decimal, self.mapping),
            only_if_changed=True,
        )


def read_config(path: Path) -> ServiceConfig:
    return read_toml(path, ServiceConfig, context={"folder": path.resolve().parent})
