"""`tankscreen serve`: two Prefect deployments, and a server for them if the user has none."""

import os
import signal
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.flows.prefect_api import Lasting, prefect_api
from tankscreen.pipelines.flows.service_config import ServiceConfig, read_config

POLL_SECONDS = 5


def serve(config_file: Path, tell: Callable[[str], None]) -> None:
    config = read_config(config_file)
    job = config.job([])
    for path in (config.inbox, *job.settings_files):
        if path.is_absolute() and not path.exists():
            raise InputError(f"{config_file}: {path} does not exist")
    # So that a service manager's stop closes the server as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with prefect_api(Lasting(config.prefect_home, config.port)) as password_file:
        _serve(config_file.resolve(), config, tell, password_file)


def _serve(
    config_file: Path,
    config: ServiceConfig,
    tell: Callable[[str], None],
    password_file: Path | None,
) -> None:
    import prefect
    from prefect.schedules import Cron, Interval
    from prefect.types.entrypoint import EntrypointType

    from tankscreen.pipelines.flows.prefect_flow import wait_for_server
    from tankscreen.pipelines.flows.service_flows import check_tables, screen_inbox

    try:
        schedules = (
            Cron(config.cron, timezone=config.timezone),
            Interval(timedelta(seconds=config.check_seconds)),
        )
        deployments = [
            flow.to_deployment(
                config.name,
                schedule=schedule,
                parameters={"config_file": str(config_file)},
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
            for flow, schedule in zip((screen_inbox, check_tables), schedules, strict=True)
        ]
    except ValueError as error:
        raise InputError(
            f"{config_file}: cron or timezone: {' '.join(str(error).split())}"
        ) from error
    wait_for_server()
    tell(
        f"Screening {config.inbox} at '{config.cron}' ({config.timezone}), "
        f"and checking the tables every {config.check_seconds:g} s."
    )
    login = f"; its password is in {password_file}" if password_file else ""
    tell(
        f"Prefect is at {os.environ['PREFECT_API_URL'].removesuffix('/api')}{login}. Ctrl-C stops."
    )
    # One at a time, since a store has one writer.
    prefect.serve(*deployments, limit=1, print_starting_message=False, query_seconds=POLL_SECONDS)  # type: ignore[arg-type]
