"""A user's TOML file, checked against a model."""

import tomllib
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ValidationError

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.decoding import read_bytes, to_utf8

Model = TypeVar("Model", bound=BaseModel)
Texts = Annotated[list[str], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]


def read_toml(path: Path, model: type[Model], context: Any = None, **defaults: Any) -> Model:
    try:
        text = to_utf8(str(path), read_bytes(path), None)[0].decode()
        return model.model_validate({**defaults, **tomllib.loads(text)}, context=context)
    except tomllib.TOMLDecodeError as error:
        hint = "; write a Windows path in single quotes" if "\\" in text else ""
        raise InputError(f"{path}: not TOML: {error}{hint}") from error
    except ValidationError as error:
        lines = ([str(path), _where(each["loc"]), each["msg"]] for each in error.errors())
        raise InputError(*(": ".join(filter(None, line)) for line in lines)) from error


def _where(location: tuple[int | str, ...]) -> str:
    steps = (str(step + 1 if isinstance(step, int) else step) for step in location)
    return ".".join(step for step in steps if step != "[key]")
