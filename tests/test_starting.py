"""weibull-lab and run.py start from any folder, as one process that leaves no server behind."""

import os
import socket
import subprocess
import sys
import sysconfig
import venv
from contextlib import contextmanager
from pathlib import Path

import pytest

import run
from tests.browser import ROOT, free_port, wait_until_served

INSTALLED_RUN_PY = (
    "import run, sys; run.PYTHON = sys.executable; run.install = lambda extra: None; run.main(sys.argv[1:])"
)


@contextmanager
def started(*command, **streams):
    port = free_port()
    command = [sys.executable, *command, f"--port={port}", "--no-browser"]
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(ROOT)}, **streams) as launcher:
        try:
            wait_until_served(f"http://127.0.0.1:{port}", launcher)
            yield port
        finally:
            launcher.kill()


@pytest.mark.skipif(os.name == "nt", reason="windows/smoke.py allows for the moment that it takes there")
@pytest.mark.parametrize(
    "command", [("-m", "reliability_core.cli"), ("-c", INSTALLED_RUN_PY)], ids=["cli", "run.py"]
)
def test_the_server_ends_with_a_launcher_that_is_killed(command):
    with started(*command) as port:
        pass
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port)).close()


def test_the_library_is_imported_by_the_process_that_serves(tmp_path):
    # The flag is not passed on to a child, so the log is of the launcher's own imports.
    log = tmp_path / "imports"
    with log.open("w") as stream, started("-X", "importtime", "-m", "reliability_core.cli", stderr=stream):
        pass
    imported = {line.rpartition("|")[2].strip() for line in log.read_text().splitlines()}
    assert {"reliability_core", "uvicorn"} <= imported


def test_the_plot_of_an_example_does_not_wait_for_the_reader():
    code = "import sys; from tests.pages_in_process import *; open_page('plot'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "reliability_core.views.plot" in loaded
    assert not {"reliability_core.reading.reader", "matplotlib", "scipy.stats"} & set(loaded)


@pytest.mark.parametrize("is_older", [False, True], ids=["new", "left by an older release"])
def test_a_checkout_in_a_folder_with_accents(tmp_path, monkeypatch, is_older):
    root = tmp_path / "Łukasz and Zoë's"
    environment = root / ".venv"
    venv.create(environment, symlinks=os.name != "nt")
    python = environment / run.PYTHON.relative_to(run.ENVIRONMENT)
    for name in ("requirements.txt", "pyproject.toml", "in_the_checkout.py"):
        (root / name).touch()
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(environment)}))
    note = packages / "_editable_impl_weibull_lab.pth"
    # As on Windows: file names are Unicode, and the locale's encoding is not UTF-8.
    locale = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "1"}

    def pip(*_, **__):
        subprocess.run([python, "-c", "pass"], env=locale, check=True)
        note.write_text(str(root), encoding="utf-8")

    if is_older:
        pip()
    for name, value in {"ROOT": root, "ENVIRONMENT": environment, "PYTHON": python}.items():
        monkeypatch.setattr(run, name, value)
    monkeypatch.setattr(subprocess, "call", pip)
    run.install("")
    subprocess.run([python, "-c", "import in_the_checkout"], env=locale, cwd=tmp_path, check=True)
