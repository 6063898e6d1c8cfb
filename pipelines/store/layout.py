"""Where a store keeps things.

screening.duckdb                  built from the Parquet, and swapped in whole
parquet/store.json                the format, and which run is current
parquet/sources/<pack>/           lab files as they were read
parquet/run-<n>/<table>/          everything derived, as of that run
parquet/run-<n>/given/            each file that has set limits, by its SHA-256
"""

import json
from dataclasses import dataclass
from pathlib import Path

from tankscreen.pipelines.errors import InputError

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Store:
    folder: Path

    @property
    def database(self) -> Path:
        return self.folder / "screening.duckdb"

    @property
    def parquet(self) -> Path:
        return self.folder / "parquet"

    @property
    def manifest(self) -> Path:
        return self.parquet / "store.json"

    @property
    def sources(self) -> Path:
        return self.parquet / "sources"

    def run_folder(self, run_id: int) -> Path:
        return self.parquet / f"run-{run_id:06}"

    def waiting_database(self, run_id: int) -> Path:
        """Where a run's database is, until it has been swapped in."""
        return self.run_folder(run_id) / self.database.name

    def is_made(self) -> bool:
        return self.manifest.exists() and self.current_run_id() > 0

    def current_run_id(self) -> int:
        """0 until a run has been committed."""
        try:
            manifest = json.loads(self.manifest.read_bytes())
            version, run_id = int(manifest["format_version"]), int(manifest["run_id"])
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{self.manifest}: this is not a store's manifest") from error
        if version > FORMAT_VERSION:
            raise InputError(
                f"{self.folder}: a newer tankscreen wrote this store; upgrade to use it"
            )
        return run_id
