"""The command line. Commands import the pipelines when they run, to keep `--help` quick."""

import gc
import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from tankscreen.cli import explain, inspect, leach, query, rbc, report, run, toxicity, uncertainty
from tankscreen.cli.output import complain
from tankscreen.pipelines.errors import InputError, ParameterError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in (
    run.demo,
    run.run,
    run.rescreen,
    run.withdraw,
    run.serve,
    inspect.inspect,
    query.query,
    report.report,
    report.export,
    explain.explain,
    rbc.rbc,
    uncertainty.uncertainty,
    leach.leach,
):
    app.command()(command)
app.add_typer(toxicity.app, name="toxicity")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"tankscreen {version('tankscreen')}")
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Screen lab results from petroleum-contaminated sites against risk-based limits."""


def main() -> None:
    gc.set_threshold(200_000)  # the imports make many objects, and no garbage
    # polars gives freed memory back after half a second, and then pays to fault it in again.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:2000,muzzy_decay_ms:0")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected on Windows, a stream would take a code page and double CSV's line ends.
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    try:
        app(prog_name="tankscreen", windows_expand_args=_expands_wildcards())
    except InputError as error:
        for line in error.args:
            complain("error", line)
        sys.exit(2 if isinstance(error, ParameterError) else 1)
    except OSError as error:
        where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        complain("error", f"{where}{error.strerror or error}")
        sys.exit(1)
    finally:
        gc.freeze()  # or Python would search them all once more as it exits


def _expands_wildcards() -> bool:
    """Windows' shells leave `*.csv` to the program, but a `*` in SQL is no wildcard."""
    return sys.argv[1:2] in (["run"], ["inspect"])
