"""What a run prints when it ends: what was read, what exceeds, and what to type next."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from tankscreen.cli.output import print_rows, printable
from tankscreen.pipelines.reference.tables import caution
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.summary import Summary, counted, in_words, open_questions, summarise

ANALYTES_SHOWN = 10
WORST_FIRST = (
    "SELECT site_id, status, reason FROM site_status ORDER BY status, worst_ratio DESC LIMIT 10"
)


def print_summary(out: Path, files_skipped: int) -> None:
    found = summarise(Store(out))
    read, solved, *statuses = in_words(found, files_skipped)
    print(read, solved, "", *statuses, sep="\n")
    _print_exceeding(found)
    if questions := open_questions(found):
        print("\nAlso look at:", *questions, sep="\n  ")
    print(f"\nThe database is {Store(out).database}. Next:")
    print(f'  {_command()} query "{WORST_FIRST}" --out {_quoted(str(out))}')


def _print_exceeding(found: Summary) -> None:
    total = sum(row.exceeding for row in found.by_analyte)
    if not total:
        print(
            f"\nNo detection is above a limit ({printable(found.edition) or 'there is no site'})."
        )
    else:
        where = counted(found.exceeding_sites, "site")
        print(
            f"\nAbove a limit ({printable(found.edition)}): {counted(total, 'result')} at {where}\n"
        )
        columns = ["analyte", "medium", "results above", "highest", "unit", "times its limit"]
        print_rows(columns, found.by_analyte[:ANALYTES_SHOWN])
        if len(found.by_analyte) > ANALYTES_SHOWN:
            print(f"and {len(found.by_analyte) - ANALYTES_SHOWN} more")
        print()
    for edition in found.editions or []:
        print(caution(edition))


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
