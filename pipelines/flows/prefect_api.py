"""Points Prefect at the user's server, or at one of our own. Enter this before importing it."""

import os
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from tankscreen.pipelines.errors import InputError

# Unless the user has set them: nothing goes to Prefect's vendor, and nothing to the terminal.
QUIET = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_CLIENT_SERVER_VERSION_CHECK_ENABLED": "false",
    "PREFECT_RUNNER_AUTO_INSTALL_DEPENDENCIES": "false",
    "PREFECT_LOGGING_LEVEL": "CRITICAL",
    "PREFECT_LOGGING_INTERNAL_LEVEL": "CRITICAL",
}
LOOPBACK = "127.0.0.1"


@contextmanager
def prefect_api() -> Iterator[None]:
    for name, value in QUIET.items():
        os.environ.setdefault(name, value)
    if os.environ.get("PREFECT_API_URL"):
        yield
    else:
        with _embedded_server():
            yield


@contextmanager
def _embedded_server() -> Iterator[None]:
    """A throwaway server. Prefect's own outlives a killed parent; this one ends with our pipe."""
    with tempfile.TemporaryDirectory(prefix="tankscreen-", ignore_cleanup_errors=True) as home:
        password = f"tankscreen:{secrets.token_urlsafe()}"  # other users share the loopback
        # A user's own Prefect settings could name their database, which is not ours to touch.
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
        own = {"PREFECT_HOME": home, "PREFECT_SERVER_API_AUTH_STRING": password}
        with subprocess.Popen(
            [sys.executable, "-m", f"{__package__}.prefect_server"],
            env={**inherited, **QUIET, **own},
            cwd=home,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        ) as server:
            assert server.stdout is not None
            port = server.stdout.readline().strip()
            if not port:
                raise InputError("Prefect's server did not start; --direct runs without it")
            no_proxy = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
            with _environment(
                PREFECT_API_URL=f"http://{LOOPBACK}:{port}/api",
                PREFECT_API_AUTH_STRING=password,
                PREFECT_HOME=home,
                no_proxy=f"{LOOPBACK},{no_proxy}" if no_proxy else LOOPBACK,
            ):
                yield


@contextmanager
def _environment(**values: str) -> Iterator[None]:
    before = {name: os.environ[name] for name in values if name in os.environ}
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            del os.environ[name]
        os.environ.update(before)
