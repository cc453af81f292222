"""In Chromium: a changed control, 10,000 inspection intervals, and a million rows from upload to plot."""

import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
from streamlit.proto.ForwardMsg_pb2 import ForwardMsgList

from reliability_core.project.catalogue import PAGES
from tests.browser import ROOT, Visitor, launch_chromium, serve, server_process

from .light_visitor import visit
from .release import first_release
from .scaling import fleet_csv
from .start import BARE_PAGE
from .timing import Result

_CHANGES = 7
_REPLAYED_PAGE = Path(__file__).with_name("replayed_page.py")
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
  const what = {subtree: true, childList: true, characterData: true, attributeFilter: ["srcdoc"]};
  window.watch.observe(main, what);
}"""
_SETTLED = """() => window.changed > window.pressed && performance.now() - window.changed > 700
  && document.querySelector('[data-test-script-state="notRunning"]')"""


def change(visitor: Any, label: str, value: float) -> float:
    page = visitor.page
    field = page.get_by_label(label).and_(page.locator("input")).first
    field.fill(f"{value:g}")
    page.wait_for_timeout(200)
    page.evaluate(_WATCH)
    page.keyboard.press("Enter")
    return _waited(page)


def _waited(page: Any) -> float:
    page.wait_for_function(_SETTLED, polling=100)
    return page.evaluate("(window.changed - window.pressed) / 1000")


def measure() -> list[Result]:
    with launch_chromium() as browser:
        return [*_controls(browser), *_many_intervals(browser), *_million_rows(browser)]


def _controls(browser: Any) -> Iterator[Result]:
    with (
        tempfile.TemporaryDirectory() as folder,
        server_process(*BARE_PAGE) as (bare_address, _),
        server_process(_REPLAYED_PAGE, "--", str(sent := Path(folder, "sent"))) as (replay_address, _),
        Visitor(browser, bare_address) as bare,
        serve() as address,
        serve() as recorded,  # Apart, so that recording fills no cache of the one that is timed.
    ):
        bare.open("/")
        for turn, (key, (label, first, step)) in enumerate(_CONTROLS.items()):
            values = [first + n * step for n in range(1, _CHANGES + 1)]
            runs, tries = list(_recording(recorded, key, label, values)), []
            with Visitor(browser, address) as visitor, Visitor(browser, replay_address) as replay:
                sent.write_bytes(runs[0])
                visitor.open(f"/{key}")
                replay.open("/")
                for n, value in enumerate(values, 1):
                    sent.write_bytes(runs[n])
                    waits = [change(each, label, value) for each in (visitor, replay)]
                    tries.append((*waits, change(bare, _LEVEL[0], turn * 10 + n)))
                if replay.text != visitor.text:
                    raise RuntimeError(f"The replay of the {key} page does not say what the page says.")
            ours, replayed, least = map(statistics.median, zip(*tries, strict=True))
            work = f"A changed control: {PAGES[key].title} (replayed: {replayed / least:.1f} times)"
            yield Result(work, ours, "a bare page", least, 2 * least, "within 2 times")


def _recording(address: str, key: str, label: str, values: list[float]) -> Iterator[bytes]:
    """What the page sends as it opens, and then for each value."""
    with visit(address) as visitor:
        visitor.open(key)
        for value in [None, *values]:
            if value is not None:
                visitor.type_into(key, label, value)
            yield ForwardMsgList(messages=visitor.messages).SerializeToString()


def intervals_csv(rows: int) -> bytes:
    """Each unit is inspected at a period and a phase of its own."""
    generator = np.random.default_rng(rows)
    period = generator.uniform(50, 300, rows)
    lower = 1000 * generator.weibull(1.8, rows) - generator.uniform(0, period)
    ends = {"Last good (h)": np.maximum(lower, 0), "Found failed (h)": lower + period}
    return pd.DataFrame(ends).round(2).to_csv(index=False).encode()


def _upload(visitor: Any, file: Path, units: int) -> None:
    visitor.page.locator('[data-testid="stMain"] input[type=file]').first.set_input_files(file)
    said = f"document.querySelector('.st-key-answer')?.innerText.includes('{units:,} units')"
    visitor.page.wait_for_function(said, polling=20)


def _follow(visitor: Any, title: str) -> float:
    visitor.page.evaluate(_WATCH)
    visitor.page.get_by_test_id("stSidebar").get_by_role("link", name=title).press("Enter")
    return _waited(visitor.page)


def _many_intervals(browser: Any) -> Iterator[Result]:
    """Each page is the first that its visitor opens, so it reuses no result."""
    waits = {}
    with tempfile.TemporaryDirectory() as folder, serve() as address:
        file = Path(folder) / "inspections.csv"
        file.write_bytes(intervals_csv(10_000))
        for key in ("plot", "compare", "bayes", "modes", "decisions", "report"):
            tries = []
            for _ in range(3):
                with Visitor(browser, address) as visitor:
                    visitor.open()
                    _upload(visitor, file, 10_000)
                    visitor.settle()
                    tries.append(_follow(visitor, PAGES[key].title))
            waits[key] = statistics.median(tries)
    plot = waits.pop("plot")
    for key, wait in waits.items():
        work = f"10,000 distinct intervals: {PAGES[key].title}"
        yield Result(work, wait, "the Weibull plot", plot, 3 * plot, "within 3 times")


def _million_rows(browser: Any) -> Iterator[Result]:
    """A small file shows what the two pages take with next to nothing to read or fit."""
    with tempfile.TemporaryDirectory() as folder, first_release() as released:
        runs = [(ROOT / "app.py", 1_000_000), (released, 1_000_000), (ROOT / "app.py", 100)]
        files = {rows: Path(folder) / f"fleet{rows}.csv" for _, rows in runs}
        for rows, file in files.items():
            file.write_bytes(fleet_csv(rows))
        tries = [[_to_plot(browser, app, files[rows], rows) for app, rows in runs] for _ in range(3)]
    (took, memory), (took_before, memory_before), (small, _) = np.median(tries, axis=0)
    work, peer = "A CSV of 1,000,000 rows, upload to plot", "the first release"
    timed = f"{work} (100 rows: {small:.2f} s)"
    yield Result(timed, took, peer, took_before, took_before / 2, "2 times faster")
    yield Result(f"{work}: the server's peak memory", memory, peer, memory_before, 1000, "under 1 GB", "MB")


def _to_plot(browser: Any, app: Path, file: Path, rows: int) -> tuple[float, float]:
    """Seconds and megabytes."""
    with server_process(app) as (address, process), Visitor(browser, address) as visitor:
        visitor.open("/plot")
        visitor.go_to("Data")
        memory, done = [0.0], threading.Event()

        def watch_memory() -> None:
            while not done.wait(0.02):
                memory.append(psutil.Process(process.pid).memory_info().rss / 1e6)

        threading.Thread(target=watch_memory, daemon=True).start()
        page, start = visitor.page, time.perf_counter()
        _upload(visitor, file, rows)
        page.get_by_test_id("stSidebar").get_by_role("link", name="Weibull plot").click()
        page.wait_for_function(
            "[...document.querySelectorAll('.legendtext')].some(e => e.textContent == 'B10 life')", polling=20
        )
        done.set()
        return time.perf_counter() - start, max(memory)
