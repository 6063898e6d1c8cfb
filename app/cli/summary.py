"""What a run prints when it ends: what was read, what exceeds, and what to type next."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from tankscreen.cli.output import print_rows
from tankscreen.pipelines.reference.tables import caution
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.summary import Summary, summarise
from tankscreen.schemas.decisions import STATUSES

ANALYTES_SHOWN = 10
WORST_FIRST = (
    "SELECT site_id, status, reason FROM site_status ORDER BY status, worst_ratio DESC LIMIT 10"
)


def print_summary(out: Path, files_skipped: int) -> None:
    found = summarise(Store(out))
    _print_read(found, files_skipped)
    statuses = found.statuses or {}
    print(
        "\nSites by status: " + ", ".join(f"{name} {statuses.get(name, 0):,}" for name in STATUSES)
    )
    _print_exceeding(found)
    _print_open_questions(found)
    print(f"\nThe database is {Store(out).database}. Next:")
    print(f'  {_command()} query "{WORST_FIRST}" --out {_quoted(str(out))}')


def _print_read(found: Summary, files_skipped: int) -> None:
    others = {"unchanged": found.files_unchanged, "skipped": files_skipped}
    rest = "".join(f", {number:,} {what}" for what, number in others.items() if number)
    print(
        f"Read {_count(found.files_read, 'file')}{rest}. "
        f"The store holds {_count(found.results, 'result')} from {_count(found.sites, 'site')}, "
        f"with {_count(found.set_aside, 'row')} set aside."
    )
    print(f"Solved four-phase equilibrium and TPH RBCs for {_count(found.solved, 'soil sample')}.")


def _print_exceeding(found: Summary) -> None:
    total = sum(row.exceeding for row in found.by_analyte)
    if not total:
        print(f"\nNo detection is above a limit ({found.edition}).")
    else:
        where = _count(found.exceeding_sites, "site")
        print(f"\nAbove a limit ({found.edition}): {_count(total, 'result')} at {where}\n")
        columns = ["analyte", "medium", "results above", "highest", "unit", "times its limit"]
        print_rows(columns, found.by_analyte[:ANALYTES_SHOWN])
        if len(found.by_analyte) > ANALYTES_SHOWN:
            print(f"and {len(found.by_analyte) - ANALYTES_SHOWN} more")
        print()
    for edition in found.edition.split(", "):
        print(caution(edition))


def _print_open_questions(found: Summary) -> None:
    """What could hide a problem, so that no exceedance is not taken for a pass."""
    questions = [
        (found.failing_summed, "sample", "failing only as a mixture", "mixture_exceedances"),
        (found.understated, "result", "that may be understated", "results.may_be_higher"),
        (found.unreadable, "row", "unreadable or rejected", "set_aside"),
        (found.blocking, "non-detect", "with a high or unknown reporting limit", "inconclusive"),
        (found.unscreened, "detection", "with no limit to screen against", "data_gaps"),
        (found.untested, "site", "not tested for all that the product calls for", "data_gaps"),
        (found.mobile, "TPH result", "high enough for product to move", "mobility"),
        (found.over_saturated, "sample", "with more TPH than the pores hold", "sample_equilibrium"),
        (found.unsolved, "sample", "with TPH but no equilibrium", "sample_equilibrium"),
        (
            found.hazardous_mixtures,
            "sample",
            "under every TPH limit, but with a hazard index above 1",
            "sample_tph_rbcs",
        ),
    ]
    lines = [f"  {_count(n, noun)} {what} ({view})" for n, noun, what, view in questions if n]
    if lines:
        print("\nAlso look at:", *lines, sep="\n")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _command() -> str:
    """How to call us again, also from a virtual environment that is not activated."""
    started_as = Path(sys.argv[0])
    if started_as.name == "__main__.py":
        return f"{_quoted(sys.executable)} -m tankscreen"
    on_path = shutil.which("tankscreen")
    if on_path and Path(on_path).parent == started_as.parent:
        return "tankscreen"
    return _quoted(sys.argv[0])


def _quoted(argument: str) -> str:
    return subprocess.list2cmdline([argument]) if os.name == "nt" else shlex.quote(argument)
