"""`--cluster`, on a real Dask scheduler and two worker processes that listen on loopback."""

import json
import os
import subprocess
import sys

import distributed
import psutil
import pytest

from benchmarks import statewide
from tankscreen.pipelines.screening import planning
from tests.helpers import Screened, cli, screen, wait_for

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PARTITION_RESULTS = 1_000
SMALL_PARTITIONS = f"""
from tankscreen.pipelines.screening import planning
planning.PARTITION_RESULTS = {PARTITION_RESULTS}
from tankscreen.cli import main
main()
"""


@pytest.fixture
def cluster(tmp_path):
    def start(part, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{part}", *options, *LOCAL]
        return psutil.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)

    file = tmp_path / "scheduler.json"
    processes = [start("scheduler", "--port", "0", "--scheduler-file", file)]
    try:
        address = json.loads(wait_for(lambda: file.exists() and file.read_text()))["address"]
        processes += [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in "ab"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield address, client, processes[1]
    finally:
        for process in processes:
            if process.poll() is None:
                process.kill()
            process.wait()


def test_the_tables_equal_a_local_runs_when_a_worker_is_killed_midway(
    cluster, tmp_path, monkeypatch
):
    address, client, victim = cluster
    statewide.lab_results(4_000).write_csv(tmp_path / "lab.csv")
    statewide.sites(4_000).write_csv(tmp_path / "sites.csv")
    [doomed] = (name for name, pid in client.run(os.getpid).items() if pid == victim.pid)

    options = ["--sites", "sites.csv", "--out", "far", "--cluster", address]
    command = [sys.executable, "-c", SMALL_PARTITIONS, "run", "lab.csv", *options]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        # Once some partition is half written, and this worker has one in hand.
        wait_for(
            lambda: any(tmp_path.glob("far/parquet/run-*/results/*")) or run.poll() is not None
        )
        assert any("screen_partition" in key for key in client.processing()[doomed])
        victim.kill()
        assert run.wait(300) == 0, run.stderr.read()

    monkeypatch.setattr(planning, "PARTITION_RESULTS", PARTITION_RESULTS)
    local = screen(tmp_path, tmp_path / "lab.csv", sites=tmp_path / "sites.csv")
    assert Screened(tmp_path / "far").contents() == local.contents()


def test_a_cluster_is_not_for_a_direct_run(tmp_path):
    done = cli("run", __file__, "--out", tmp_path, "--direct", "--cluster", "tcp://127.0.0.1:1")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
