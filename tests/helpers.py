"""Builds and queries small stores. All data written by the tests are made up."""

import hashlib
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import polars as pl
import psutil

from tankscreen.pipelines.flows.job import Job
from tankscreen.pipelines.flows.launch import launch
from tankscreen.pipelines.reading.lab_files import read_lab_file
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.store.connection import open_database
from tankscreen.pipelines.store.layout import Store
from tankscreen.schemas.database import VIEWS

HEADER = "site_id,sample_id,sample_date,medium,analyte,result,unit"
FULL_HEADER = f"{HEADER},location_id,depth_top_ft,depth_bottom_ft"
HISTORY = ("runs", "changes", "site_changes", "change_history", "status_history")
COMMAND = [sys.executable, "-m", "tankscreen"]


class Screened:
    def __init__(self, out, outcome=None):
        self.out, self.outcome = out, outcome

    def frame(self, sql):
        with open_database(Store(self.out)) as connection:
            return connection.sql(sql).pl()

    def rows(self, sql):
        return self.frame(sql).rows()

    def one(self, sql):
        return self.frame(sql).item()

    def contents(self):
        """Every view that should depend on the inputs alone."""
        with open_database(Store(self.out)) as connection:
            return {
                name: connection.sql(f"FROM {name} ORDER BY ALL").fetchall()
                for name in VIEWS
                if name not in HISTORY
            }


def published(name):
    return pl.read_csv(
        Path(__file__).parent / "published" / f"{name}.csv", infer_schema_length=None
    )


def read(content, name="lab.csv", **options):
    content = content.encode() if isinstance(content, str) else content
    return read_lab_file(Path(name), content, ReadOptions(**options))


def write(path, *lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def soil(analyte, result, sample="s1", site="a"):
    return f"{site},{sample},2024-05-17,soil,{analyte},{result},mg/kg"


def screen(folder, *inputs, **options):
    out = folder / "store"
    return Screened(out, launch(Job(list(inputs), out, direct=True, **options), lambda *_: None))


def screen_rows(folder, *rows, sites=(), header=HEADER, **options):
    options |= {"sites": write(folder / "sites.csv", *sites)} if sites else {}
    return screen(folder, write(folder / "lab.csv", header, *rows), **options)


def sample(site, results, name="s1", medium="soil", day="2024-05-17", at="", top="", bottom=""):
    """Rows under `FULL_HEADER`, in the medium's own unit."""
    unit = {"soil": "mg/kg", "groundwater": "ug/L"}.get(medium, "ug/m3")
    return [
        f'{site},{name},{day},{medium},"{analyte}",{result},{unit},{at},{top},{bottom}'
        for analyte, result in results.items()
    ]


def samples_of(cases, **usual):
    """From each site's list of results, or of results and where they were taken."""
    for site, (samples, *_) in cases.items():
        for number, each in enumerate(samples):
            results, where = each if isinstance(each, tuple) else (each, {})
            yield sample(site, results, f"s{number}", **usual | where)


def screen_sites(folder, samples, facts=None, **options):
    """`facts` gives the sites file's cells, by site."""
    columns = list({name: None for each in (facts or {}).values() for name in each})
    lines = [
        ",".join([site, *(str(each.get(name, "")) for name in columns)])
        for site, each in (facts or {}).items()
    ]
    sites = [",".join(["site_id", *columns]), *lines] if facts else ()
    rows = (row for each in samples for row in each)
    return screen_rows(folder, *rows, sites=sites, header=FULL_HEADER, **options)


def cli(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        **options,
    )


def fingerprint(folder):
    return {
        path.relative_to(folder): path.is_file() and hashlib.sha256(path.read_bytes()).digest()
        for path in folder.rglob("*")
    }


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return result


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True
