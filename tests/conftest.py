import hashlib
import os
from pathlib import Path

import pytest

from tankscreen.pipelines.flows.prefect_api import QUIET

ROOT = Path(__file__).parents[1]

os.environ.pop("PREFECT_API_URL", None)
os.environ.update(QUIET)

# numba notices a change only in the file of a cached function, not in the files that it calls.
_kernels = b"".join(path.read_bytes() for path in sorted(ROOT.glob("kernels/*.py")))
os.environ["NUMBA_CACHE_DIR"] = str(
    ROOT / "build/numba" / hashlib.sha256(_kernels).hexdigest()[:12]
)


@pytest.fixture(scope="session")
def everett(tmp_path_factory):
    from tankscreen.data import DEMO_FILE
    from tests.helpers import screen

    return screen(tmp_path_factory.mktemp("everett"), DEMO_FILE)
