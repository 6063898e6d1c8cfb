"""Points Prefect at the user's server, or at one of our own. Enter this before importing it."""

import os
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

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


class Lasting(NamedTuple):
    """A server that runs schedules, and keeps its history in `home`."""

    home: Path
    port: int


@contextmanager
def prefect_api(lasting: Lasting | None = None) -> Iterator[Path | None]:
    """Gives the file with a lasting server's password, if we started one."""
    for name, value in QUIET.items():
        os.environ.setdefault(name, value)
    # Other users share the loopback, and a Prefect server runs code for whoever asks.
    password = f"tankscreen:{secrets.token_urlsafe()}"
    if os.environ.get("PREFECT_API_URL"):
        yield None
    elif lasting:
        lasting.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not (file := lasting.home / "password").exists():
            file.touch(mode=0o600)
            file.write_text(password)
        with _own_server(
            str(lasting.home), file.read_text().strip() or password, str(lasting.port)
        ):
            yield file
    else:
        with (
            tempfile.TemporaryDirectory(prefix="tankscreen-", ignore_cleanup_errors=True) as home,
            _own_server(home, password),
        ):
            yield None


@contextmanager
def _own_server(home: str, password: str, *port: str) -> Iterator[None]:
    """Prefect's own would outlive a killed parent; this one ends with our pipe."""
    # A user's own Prefect settings could name their database, which is not ours to touch.
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
    own = {"PREFECT_HOME": home, "PREFECT_SERVER_API_AUTH_STRING": password}
    with subprocess.Popen(
        [sys.executable, "-m", f"{__package__}.prefect_server", *port],
        env={**inherited, **QUIET, **own},
        cwd=home,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as server:
        assert server.stdout is not None
        bound = server.stdout.readline().strip()
        if not bound:
            hint = f"is port {port[0]} in use?" if port else "--direct runs without it"
            raise InputError(f"Prefect's server did not start; {hint}")
        no_proxy = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
        with _environment(
            PREFECT_API_URL=f"http://{LOOPBACK}:{bound}/api",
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
