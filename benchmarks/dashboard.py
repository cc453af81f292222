"""In Chromium: from a changed control to the new page, and from a million-row upload to its plot."""

import statistics
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import pandas as pd
import psutil

from reliability_core.project.catalogue import PAGES
from tests.browser import Visitor, launch_chromium, serve, server_process

from .scaling import fleet_csv
from .timing import Result, in_turn

_CHANGES = 7
_LEVEL = ("Level (%)", 90.0, 0.5)
# Each control's label, and a first value and step, so that no change is answered from a cache.
_CONTROLS = dict.fromkeys(
    (
        "plot",
        "compare",
        "bayes",
        "groups",
        "modes",
        "repairs",
        "accelerated",
        "degradation",
        "fatigue",
        "decisions",
        "report",
    ),
    _LEVEL,
) | {
    "system": ("Reliability", 0.8, 0.01),
    "sampling": ("Units on test", 6, 1),
}
# The time from the key press to the last change in the page, charts included.
_WATCH = """() => {
  window.watch?.disconnect();
  window.pressed = window.changed = undefined;
  const press = () => { window.pressed = performance.now(); };
  document.addEventListener("keydown", press, {once: true, capture: true});
  window.watch = new MutationObserver(() => { window.changed = performance.now(); });
  const main = document.querySelector("[data-testid=stMain]");
  window.watch.observe(main, {subtree: true, childList: true, characterData: true});
}"""
_IGNORING = """() => window.changed > window.pressed && performance.now() - window.changed > 700
  && document.querySelector('[data-test-script-state="notRunning"]')"""


def change(visitor: Any, label: str, value: float) -> float:
    page = visitor.page
    field = page.get_by_label(label).and_(page.locator("input")).first
    field.fill(f"{value:g}")
    page.wait_for_timeout(200)
    page.evaluate(_WATCH)
    page.keyboard.press("Enter")
    page.wait_for_function(_IGNORING, polling=100)
    return page.evaluate("(window.changed - window.pressed) / 1000")


def measure() -> list[Result]:
    results = []
    with launch_chromium() as browser, serve(Path(__file__).with_name("bare_page.py")) as bare_address:
        with Visitor(browser, bare_address) as bare, serve() as address:
            bare.open("/")
            for turn, (key, (label, first, step)) in enumerate(_CONTROLS.items()):
                with Visitor(browser, address) as visitor:
                    visitor.open(f"/{key}")
                    pairs = [
                        (change(visitor, label, first + n * step), change(bare, _LEVEL[0], turn * 10 + n))
                        for n in range(1, _CHANGES + 1)
                    ]
                ours, least = map(statistics.median, zip(*pairs, strict=True))
                results.append(
                    Result(
                        f"A changed control: {PAGES[key].title}",
                        ours,
                        "a bare page",
                        least,
                        2 * least,
                        "within 2 times",
                    )
                )
        return results + _million_rows(browser, statistics.median(result.peer for result in results))


def _million_rows(browser: Any, bare_page: float) -> list[Result]:
    with (
        tempfile.TemporaryDirectory() as folder,
        server_process() as (address, process),
        Visitor(browser, address) as visitor,
    ):
        file = Path(folder) / "fleet.csv"
        file.write_bytes(fleet_csv(1_000_000))
        (reading,) = in_turn(lambda: pd.read_csv(file), rounds=3)
        visitor.open("/plot")
        visitor.go_to("Data")
        memory, done = [0.0], threading.Event()

        def watch_memory() -> None:
            while not done.wait(0.02):
                memory.append(psutil.Process(process.pid).memory_info().rss / 1e6)

        threading.Thread(target=watch_memory, daemon=True).start()
        page, start = visitor.page, time.perf_counter()
        page.locator('[data-testid="stMain"] input[type=file]').first.set_input_files(file)
        page.wait_for_function(
            "document.querySelector('.st-key-answer')?.innerText.includes('1,000,000 units')", polling=20
        )
        page.get_by_test_id("stSidebar").get_by_role("link", name="Weibull plot").click()
        page.wait_for_function(
            "[...document.querySelectorAll('.legendtext')].some(e => e.textContent == 'B10 life')", polling=20
        )
        took = time.perf_counter() - start
        done.set()
    work = "A CSV of 1,000,000 rows, upload to plot"
    return [
        Result(
            work,
            took,
            "pandas.read_csv",
            reading,
            10 * reading + bare_page,
            "within 10 times, plus the bare page",
        ),
        Result(
            f"{work}: the server's peak memory",
            max(memory),
            "before the upload",
            memory[1],
            1000,
            "under 1 GB",
            "MB",
        ),
    ]
