import os
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("REFSYNTH_BUILD", HERE.parents[1] / "build"))
BINARY = BUILD / "bin" / "refsynth"

sys.path.append(str(HERE.parent / "files"))
os.environ.pop("REFSYNTH_SERVER", None)
pytest.register_assert_rewrite("outputs")


def each(pattern):
    """Runs a test on each `path` that matches, in every release's folder."""
    paths = sorted(HERE.glob(pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(HERE)))
