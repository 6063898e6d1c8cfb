"""Whole runs on a made-up state, each in a process of its own, beside a bare copy by polars."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import duckdb
import psutil

from benchmarks import statewide

SIZES = (1_000_000, 10_000_000)
SMALL_FILES = 5_000
COPY = "import sys, polars; polars.read_csv(sys.argv[1]).write_parquet(sys.argv[2])"
QUERIES = {
    "one site's exceedances": "FROM exceedances WHERE site_id = 'S000042'",
    "counts by status": "SELECT status, count(*) FROM site_status GROUP BY ALL",
    "exceedances by analyte": "SELECT analyte, count(*) FROM exceedances GROUP BY ALL",
}


def measure(label, *arguments, against=None):
    """Prints and gives the seconds; the peak memory is sampled fifty times a second."""
    began, peak_bytes = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as log:
        process = psutil.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak_bytes = max(peak_bytes, process.memory_info().rss)
            time.sleep(0.02)
        seconds = time.perf_counter() - began
        log.seek(0)
        said = log.read()
    if process.returncode:
        sys.exit(said)
    ratio = f"; {seconds / against[1]:.2f} times {against[0]}" if against else ""
    stages = [line.replace(": done in", "") for line in said.splitlines() if ": done in" in line]
    print(
        f"{label}: {seconds:.2f} s, {peak_bytes / 1e9:.2f} GB{ratio}",
        *stages,
        sep=" | ",
        flush=True,
    )
    return seconds


def tankscreen(label, *arguments, **options):
    return measure(label, "-m", "tankscreen", *arguments, **options)


def queries(database):
    for label, query in QUERIES.items():
        seconds = []
        for _ in range(3):
            with duckdb.connect(database, read_only=True) as connection:
                began = time.perf_counter()
                connection.sql(query).fetchall()
                seconds.append(time.perf_counter() - began)
        print(f"{label}: {statistics.median(seconds):.3f} s, on a new connection")


def state(results):
    print(f"\n{results:,} results at {statewide.sites(results).height:,} sites")
    rows, store = statewide.lab_results(results), ["--out", f"store-{results}", "--direct"]
    statewide.sites(results).write_csv("sites.csv")
    rows.write_csv("lab.csv")
    rows.head(200).with_columns(rows["sample_id"].head(200) + "-new").write_csv("new.csv")
    folder = Path(f"small-{results}")
    folder.mkdir()
    for number, some in enumerate(rows.iter_slices(results // SMALL_FILES)):
        some.write_csv(folder / f"{number:04}.csv")
    del rows, some

    copy = ("the copy", measure("polars' copy", "-c", COPY, "lab.csv", "copy.parquet"))
    run = ["run", "--sites", "sites.csv"]
    full = ("the full run", tankscreen("one file", *run, "lab.csv", *store, against=copy))
    queries(f"store-{results}/screening.duckdb")
    tankscreen("nothing new", *run, "lab.csv", *store, against=full)
    tankscreen("one file added", *run, "new.csv", *store, against=full)
    tankscreen("rescreen", "rescreen", *store, against=full)
    tankscreen("rescreen with epa-2017", "rescreen", "--toxicity", "epa-2017", *store, against=full)
    small = [folder, "--out", f"store-{folder}", "--direct"]
    tankscreen(f"{SMALL_FILES:,} files", *run, *small, against=full)


def main():
    start = Path.cwd()
    with tempfile.TemporaryDirectory(prefix="tankscreen-") as folder:
        os.chdir(folder)
        try:
            tankscreen("demo --direct, compiling if need be", "demo", "--direct", "--out", "first")
            tankscreen("demo --direct", "demo", "--direct")
            tankscreen("--help", "--help")
            for results in [*map(int, sys.argv[1:])] or SIZES:
                state(results)
        finally:
            os.chdir(start)


if __name__ == "__main__":
    main()
