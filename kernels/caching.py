"""Compiles a kernel once, and keeps it on disk where a folder is writable."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def cached(function: Function, **options: Any) -> Function:
    kernel = numba.njit(nogil=True, **options)(function)
    with suppress(RuntimeError):  # no folder is writable, so compile on each run
        kernel.enable_caching()
    return cast(Function, kernel)
