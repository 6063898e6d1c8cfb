"""Our own Prefect server: prints its port, and serves until its standard input closes.

Given a port, it is a whole server, with schedules and a UI. With none, it is a throwaway.
"""

import os
import shutil
import signal
import socket
import sys
import threading
from collections.abc import Callable

from tankscreen.pipelines.flows.prefect_api import LOOPBACK


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    throwaway = len(sys.argv) == 1
    # Listening at once lets the parent's requests wait in the backlog while Prefect loads.
    listener = socket.create_server((LOOPBACK, 0 if throwaway else int(sys.argv[1])))
    port = listener.getsockname()[1]
    print(port, flush=True)

    os.environ["PREFECT_UI_ENABLED"] = str(not throwaway)
    os.environ["PREFECT_UI_API_URL"] = f"http://{LOOPBACK}:{port}/api"
    os.environ["PREFECT_UI_STATIC_DIRECTORY"] = f"{os.environ['PREFECT_HOME']}/ui"
    os.environ["PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT"] = "false"
    os.environ["PREFECT_API_BLOCKS_REGISTER_ON_START"] = "false"
    import uvicorn
    from prefect.server.api.server import create_app

    config = uvicorn.Config(create_app(ephemeral=throwaway, final=True), log_level="critical")
    # Off the main thread, uvicorn leaves the signals alone.
    threading.Thread(target=_serve, args=(uvicorn.Server(config).run, listener)).start()

    # Only after the imports: on Windows a blocked read of standard input stalls them.
    os.read(sys.stdin.fileno(), 1)
    if throwaway:
        shutil.rmtree(os.environ["PREFECT_HOME"], ignore_errors=True)
    os._exit(0)


def _serve(run: Callable[[list[socket.socket]], None], listener: socket.socket) -> None:
    try:
        run([listener])
    finally:
        os._exit(1)  # so that a failed start refuses the parent's requests at once


if __name__ == "__main__":
    main()
