"""Reference tables, one folder an edition, each with a provenance.toml."""

from pathlib import Path

FOLDER = Path(__file__).parent
DEMO_FILE = FOLDER / "everett-2020" / "everett-soil.csv"
COUNTY_FOLDER = FOLDER / "example-county"
