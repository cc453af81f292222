"""The parts of the portable zip that need no Windows. windows/smoke.py tries the whole under Wine."""

import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from importlib import metadata

import pytest

from benchmarks.light_visitor import visit
from tests.browser import ROOT
from windows import build
from windows.bundled import start

# The browser is a stand-in that prints what it is asked to open.
START = """
import sys, webbrowser
from windows.bundled import start
webbrowser.open = lambda address: print("Opened", address, flush=True)
start.main(sys.argv[1:])
"""


def test_a_dropped_file_is_served_on_a_free_port_and_kept_from_others(tmp_path):
    (file := tmp_path / "Zoë's fans.csv").write_text("Hours\n10\n25\n31\n")
    with ExitStack() as stack:
        with suppress(OSError):  # Something else keeps it busy.
            stack.enter_context(socket.create_server(("127.0.0.1", 8501)))
        command = [sys.executable, "-c", START, file]
        server = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True))
        stack.callback(server.kill)
        opened = next(line for line in server.stdout if line.startswith("Opened"))
        address = re.search(r"(http://127.0.0.1:\d+)/\?key=\S{22}", opened)[1]
        assert not address.endswith(":8501")
        with visit(address) as someone_else:
            someone_else.open("")
            assert "No data is loaded yet" in someone_else.text


@pytest.mark.parametrize(("dropped", "told"), [(["a", "b"], "Drop one file"), (["lost"], 'no file "lost"')])
def test_a_drop_that_cannot_be_opened(monkeypatch, dropped, told):
    monkeypatch.setattr(os, "environ", {})
    assert told in start.main(dropped)


def test_a_wheels_licence_is_gathered(tmp_path):
    build.add_licences(tmp_path, {"wheels": [build.wheel_part(metadata.distribution("jinja2"))]})
    assert re.fullmatch(r"Jinja2==[\d.]+  # BSD.*\n", (tmp_path / "wheels.txt").read_text())
    assert "Redistribution and use" in next(tmp_path.glob("Jinja2/*.txt")).read_text()


def test_a_package_with_no_licence_text_stops_the_build(tmp_path):
    with pytest.raises(SystemExit, match="bare comes with no licence text"):
        build.add_licences(tmp_path, {"wheels": [build.Part("bare", "1", "MIT", [])]})


def test_the_launcher_has_the_line_ends_that_cmd_needs(tmp_path):
    (tmp_path / "python").mkdir()
    build.add_launcher(tmp_path)
    launcher = (tmp_path / "Weibull Lab.cmd").read_bytes()
    assert launcher.count(b"\n") == launcher.count(b"\r\n") == launcher.count(b"\r") > 0
