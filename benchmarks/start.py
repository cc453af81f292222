"""From the command to the first drawn plot in Chromium."""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from tests.browser import ROOT, Visitor, free_port, launch_chromium, wait_until_served

from .timing import Result

_OURS = ["reliability_core.cli", "--no-browser", "--port"]
# As Streamlit comes: our own settings turn this off.
BARE_PAGE = Path(__file__).with_name("bare_page.py"), "--runner.postScriptGC=true"
_BARE = ["streamlit", "run", *map(str, BARE_PAGE), "--server.headless=true", "--server.port"]


def to_first_plot(browser: Any, command: list[str], path: str) -> float:
    port = free_port()
    with Visitor(browser, f"http://127.0.0.1:{port}") as visitor:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-m", *command, str(port)], cwd=ROOT, stdout=subprocess.DEVNULL
        )
        try:
            wait_until_served(visitor.address, process)
            visitor.page.goto(visitor.address + path)
            visitor.page.wait_for_function("document.querySelector('.scatterlayer path')", polling=20)
            return time.perf_counter() - start
        finally:
            process.kill()
            process.wait()


def measure() -> list[Result]:
    with launch_chromium() as browser:
        pairs = [
            (to_first_plot(browser, _OURS, "/plot"), to_first_plot(browser, _BARE, "/")) for _ in range(6)
        ]
    ours, bare = map(statistics.median, zip(*pairs[1:], strict=True))
    return [Result("Command to first drawn plot", ours, "a bare page", bare, 1.5 * bare, "within 1.5 times")]
