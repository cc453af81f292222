"""Fixtures for the browser tests, two profiles for the property tests, and a count of lost cases."""

import gc
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from hypothesis import HealthCheck, settings

from tests.browser import Visitor, launch_chromium, serve
from tests.shared_files import NO_PUBLIC_FILES, ROOT

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=2000, print_blob=True
)
settings.load_profile("seeded")


def pytest_collection_finish():
    # Every full collection of garbage would go through all the modules and cases again.
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_terminal_summary(terminalreporter):
    lost = sum(
        NO_PUBLIC_FILES in str(report.longrepr) for report in terminalreporter.stats.get("skipped", [])
    )
    if lost:
        terminalreporter.write_line(f"Cases skipped for want of the published lab files: {lost}.")


@pytest.fixture(scope="session")
def chromium():
    if shutil.which("chromium") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("browser tests need chromium on the PATH")
    with launch_chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(chromium):
    with serve() as address:
        yield address


@pytest.fixture
def visitor(chromium, server):
    """A fresh browser profile, with nothing open yet."""
    with Visitor(chromium, server) as fresh:
        yield fresh


@pytest.fixture(scope="session")
def installed_wheel(tmp_path_factory):
    """The folder into which the built wheel is unpacked."""
    built, site = tmp_path_factory.mktemp("wheel"), tmp_path_factory.mktemp("site")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={built}"]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(built.glob("*.whl"))) as wheel:
        assert not [name for name in wheel.namelist() if name.endswith(".pyc")]
        wheel.extractall(site)
    return site
