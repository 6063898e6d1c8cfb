"""Runs a flow's partition tasks on a Dask cluster that shares the store's folder."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from prefect.task_runners import TaskRunner

from tankscreen.pipelines.errors import InputError

CONNECT_SECONDS = 15


def cluster_runner(address: str, shared: list[Path]) -> TaskRunner[Any]:
    """Refuses a cluster whose workers could not do the work, or would do it differently."""
    try:
        import distributed
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError as error:
        raise InputError(
            "--cluster needs the extra: pip install '.[cluster]' in a clone"
        ) from error

    try:
        with distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False) as client:
            workers = client.run(_what_a_worker_sees, shared)
    except (OSError, ValueError, ImportError) as error:
        raise InputError(f"{address}: this Dask cluster cannot be used ({error})") from error
    if not workers:
        raise InputError(f"{address}: this Dask cluster has no workers")
    for worker, (theirs, unseen) in workers.items():
        if theirs != (ours := version("tankscreen")):
            raise InputError(f"the worker {worker} has tankscreen {theirs}, and this is {ours}")
        if unseen:
            raise InputError(f"the worker {worker} cannot see {unseen[0]}; it must be shared")
    runner: TaskRunner[Any] = DaskTaskRunner(address=address)
    return runner


def _what_a_worker_sees(shared: list[Path]) -> tuple[str, list[Path]]:
    return version("tankscreen"), [path for path in shared if not path.exists()]
