"""The flow, on real Prefect servers that listen on loopback."""

import os
import socket
import subprocess
import sys
from contextlib import suppress

import httpx
import psutil
import pytest

from tankscreen.pipelines.flows.prefect_api import QUIET
from tests.helpers import COMMAND, Screened, cli, has_ended, wait_for, write

WATCH_SOCKETS = """
import os, sys

def watch(event, args):
    if event in ("socket.connect", "socket.bind", "socket.sendto", "socket.getaddrinfo"):
        address = args if event == "socket.getaddrinfo" else args[1]
        with open(os.environ["SOCKET_LOG"], "a") as log:
            print(address[0], file=log)

sys.addaudithook(watch)
"""


def start_demo(tmp_path, **variables):
    """As a user runs it: with no Prefect settings. Gives the run and its server."""
    (tmp_path / "temp").mkdir()
    env = {name: value for name, value in os.environ.items() if name not in QUIET}
    run = psutil.Popen(
        [*COMMAND, "demo", "--out", tmp_path / "out"],
        env=env | {"TMPDIR": str(tmp_path / "temp")} | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )
    return run, wait_for(lambda: run.children(recursive=True))


def test_the_embedded_run_is_quiet_local_tidy_and_equal_to_a_direct_one(tmp_path, everett):
    hook, log = write(tmp_path / "hook/sitecustomize.py", WATCH_SOCKETS), tmp_path / "sockets"
    run, children = start_demo(tmp_path, PYTHONPATH=str(hook.parent), SOCKET_LOG=str(log))
    _, stderr = run.communicate(timeout=300)
    assert run.returncode == 0, stderr
    stages = [line.partition(":")[0] for line in stderr.splitlines()]
    assert stages == ["Reading files", "Screening sites", "Publishing"]
    assert all(map(has_ended, children))
    assert not any((tmp_path / "temp").iterdir())
    assert set(log.read_text().split()) - {"::1"} == {"127.0.0.1"}
    assert Screened(tmp_path / "out").contents() == everett.contents()


def test_a_killed_run_leaves_no_server_and_the_next_one_recovers(tmp_path, everett):
    run, children = start_demo(tmp_path)
    wait_for(lambda: any(tmp_path.glob("out/parquet/run-*/source_files")) or has_ended(run))
    assert not has_ended(run)
    run.kill()
    run.communicate()
    wait_for(lambda: all(map(has_ended, children)))
    assert not any((tmp_path / "temp").iterdir())
    assert cli("demo", "--direct", "--out", tmp_path / "out").returncode == 0
    assert Screened(tmp_path / "out").contents() == everett.contents()


@pytest.fixture
def users_server(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    env = os.environ | {"PREFECT_HOME": str(tmp_path / "home")}
    start = ["server", "start", "--host", "127.0.0.1", "--port", str(port), "--no-ui"]
    server = psutil.Popen(
        [sys.executable, "-m", "prefect", *start], env=env, stdout=subprocess.DEVNULL
    )
    url = f"http://127.0.0.1:{port}/api"

    def is_up():
        with suppress(httpx.TransportError):
            return httpx.get(f"{url}/health", trust_env=False).is_success

    try:
        wait_for(is_up)
        yield env | {"PREFECT_API_URL": url}
    finally:
        for process in [*server.children(recursive=True), server]:
            process.kill()
        server.wait()


def test_the_users_server_records_the_flow_its_tasks_and_a_failure(tmp_path, users_server):
    def states(kind):
        url = f"{users_server['PREFECT_API_URL']}/{kind}/filter"
        runs = httpx.post(url, json={}, trust_env=False).json()
        return {(run["name"].partition("-")[0], run["state_type"]) for run in runs}

    assert cli("demo", "--out", tmp_path / "out", env=users_server).returncode == 0
    steps = {
        (name, "COMPLETED") for name in ("take_lab_files", "screen_partition", "build_database")
    }
    wait_for(lambda: steps <= states("task_runs"))

    failed = cli(
        "run", write(tmp_path / "bad.csv", "x"), "--out", tmp_path / "out", env=users_server
    )
    assert (failed.returncode, failed.stderr.count("\n")) == (1, 1)
    assert {state for _, state in states("flow_runs")} == {"COMPLETED", "FAILED"}


def test_a_server_that_does_not_answer_is_one_line(tmp_path):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/api"
        env = os.environ | {"PREFECT_API_URL": url, "PREFECT_HOME": str(tmp_path)}
        done = cli("demo", "--out", tmp_path / "out", env=env)
    assert done.returncode == 1
    assert done.stderr.startswith(f"error: no Prefect server answers at {url}")
    assert done.stderr.count("\n") == 1
