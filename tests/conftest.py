import os
from pathlib import Path

import pytest

import tankscreen
from tankscreen.cli.run import demo
from tankscreen.data import DEMO_FILE
from tankscreen.pipelines.flows.prefect_api import QUIET
from tests.helpers import screen

ROOT = Path(__file__).parents[1]

os.environ.pop("PREFECT_API_URL", None)
os.environ.update(QUIET)


@pytest.fixture(scope="session")
def everett(tmp_path_factory):
    return screen(tmp_path_factory.mktemp("everett"), DEMO_FILE)


@pytest.fixture(scope="session")
def county(tmp_path_factory):
    out = tmp_path_factory.mktemp("county")
    demo("county", out, direct=True)
    return tankscreen.open(out)


@pytest.fixture(scope="session")
def real_files():
    """Other people's files, which we may read but not ship."""
    folder = Path(os.environ.get("TANKSCREEN_REAL_FILES", ROOT.parent / "shared"))
    if not folder.is_dir():
        pytest.skip("the real files are not here")
    return folder
