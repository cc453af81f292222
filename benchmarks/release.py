"""The first release, to measure beside. It comes from this checkout's history."""

import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.browser import ROOT

COMMIT = "aee4d40"


@contextmanager
def first_release() -> Iterator[Path]:
    """Yields its app.py."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["git", "archive", "--output", folder / "tree.zip", COMMIT], cwd=ROOT, check=True)
        with zipfile.ZipFile(folder / "tree.zip") as archive:
            archive.extractall(folder)
        yield folder / "app.py"
