"""Fixtures that several test files share."""

from pathlib import Path

import pytest
from tools import BUILD, run


@pytest.fixture
def prefix(tmp_path: Path) -> Path:
    # Two installs from one build folder would both write its manifest.
    run(tmp_path, "flock", BUILD / "package/lock", "cmake", "--install", BUILD, "--prefix", "first")
    return (tmp_path / "first").rename(tmp_path / "moved")
