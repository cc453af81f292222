"""The wheel holds a whole dashboard, which runs from any folder."""

import os
import subprocess
import sys

from benchmarks.light_visitor import visit
from tests.browser import free_port, wait_until_served


def test_the_installed_command_opens_a_file_from_elsewhere(installed_wheel, tmp_path):
    site, work = installed_wheel, tmp_path
    assert [path.name for path in site.iterdir() if "dist-info" not in path.name] == ["reliability_core"]

    (work / "pages").mkdir(parents=True)
    (work / "pages" / "__init__.py").write_text("raise ImportError('a folder of the user\\'s own')")
    (work / "streamlit.py").write_text("raise ImportError('a script of the user\\'s own')")
    (work / "bulbs.csv").write_text("Hours\n52\n71\n89\n108\n130\n149\n167\n186\n205\n223\n")
    port = free_port()
    command = [sys.executable, "-m", "reliability_core.cli", "bulbs.csv", f"--port={port}", "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(site)}
    with subprocess.Popen(command, cwd=work, env=environment, stdout=subprocess.DEVNULL) as server:
        try:
            wait_until_served(address := f"http://127.0.0.1:{port}", server)
            with visit(address) as visitor:
                visitor.open("plot")
                assert "One unit in ten fails by 69.6 hours" in visitor.text
        finally:
            server.kill()
