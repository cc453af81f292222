"""Build the zip and use it under Wine: python -m pytest windows/smoke.py. Too slow for CI."""

import os
import shutil
import socket
import time
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import docx
import openpyxl
import psutil
import pytest
from playwright.sync_api import Browser, expect

from reliability_core.project.catalogue import PAGES
from tests.browser import Visitor, launch_chromium

from .build import ROOT, build
from .wine import Wine, new_prefix

LAUNCHER = "Weibull Lab.cmd"
BULBS = [52, 71, 89, 108, 130, 149, 167, 186, 205, 223]
B10 = "One unit in ten fails by 69.6 hours"


@pytest.fixture(scope="module")
def wine(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Wine]:
    with new_prefix(tmp_path_factory.mktemp("wine")) as prefix:
        yield prefix


@pytest.fixture(scope="module")
def home(wine: Wine) -> Path:
    (folder := wine.drive / "users" / "Łukasz and Zoë").mkdir()
    book = openpyxl.Workbook()
    for cell in ["Hours", *BULBS]:
        book.worksheets[0].append([cell])
    book.save(folder / "Żarówki 灯泡 (2).xlsx")
    return folder


@pytest.fixture(scope="module")
def bulbs(home: Path) -> Path:
    return next(home.glob("*.xlsx"))


@pytest.fixture(scope="module")
def launcher(home: Path) -> Path:
    with zipfile.ZipFile(os.environ.get("WEIBULL_LAB_ZIP") or build(ROOT / "dist")) as archive:
        archive.extractall(folder := home / "weibull-lab (1)")
    return folder / LAUNCHER


@pytest.fixture(scope="module")
def chromium() -> Iterator[Browser]:
    with launch_chromium() as browser:
        yield browser


def listening_on(port: int | None) -> set[str]:
    sockets = [each for each in psutil.net_connections("tcp") if each.status == psutil.CONN_LISTEN]
    return {each.laddr.ip for each in sockets if each.laddr and each.laddr.port == port}


def is_freed(port: int | None) -> bool:
    deadline = time.monotonic() + 10
    while listening_on(port) and time.monotonic() < deadline:
        time.sleep(0.1)
    return not listening_on(port)


def download(visitor: Any, button: str, target: Path) -> Path:
    with visitor.page.expect_download() as started:
        visitor.page.get_by_role("button", name=button).click()
    started.value.save_as(target)
    return target


def word_text(file: Path) -> str:
    document = docx.Document(str(file))
    assert len(document.inline_shapes), "The report has no chart."
    return " ".join(paragraph.text for paragraph in document.paragraphs).replace("\xa0", " ")


def test_double_click_upload_plot_report_and_every_page(
    wine: Wine, launcher: Path, bulbs: Path, chromium: Browser, tmp_path: Path
) -> None:
    with wine.launch(launcher) as window:
        shown = window.wait_for(r"http://\S+(?=\s)")
        assert wine.take_browser_address() == shown
        assert listening_on(urlsplit(shown).port) == {"127.0.0.1"}
        with Visitor(chromium, shown.rstrip("/")) as visitor:
            page, asked = visitor.page, set[str]()
            page.on("request", lambda request: asked.add(urlsplit(request.url).netloc))
            visitor.open()
            page.get_by_test_id("stMain").locator("input[type=file][multiple]").set_input_files(bulbs)
            expect(page.locator(".st-key-heading")).to_contain_text(bulbs.stem)
            visitor.go_to("Weibull plot")
            expect(visitor.answer).to_contain_text(B10)
            page.locator(".js-plotly-plot .point").first.wait_for()
            (ROOT / "dist").mkdir(exist_ok=True)
            page.screenshot(path=ROOT / "dist" / "wine.png")
            visitor.go_to("Report")
            assert B10 in download(visitor, "Download report", tmp_path / "r.html").read_text("utf-8")
            assert B10 in word_text(download(visitor, "Word (docx)", tmp_path / "r.docx"))
        # With no data, each page computes on an example that suits it.
        with Visitor(chromium, shown.rstrip("/")) as visitor:
            visitor.page.on("request", lambda request: asked.add(urlsplit(request.url).netloc))
            visitor.open()
            for entry in PAGES.values():
                visitor.go_to(entry.title)
                assert not visitor.page.get_by_test_id("stAlertContentError").count(), visitor.text
                for tab in visitor.page.get_by_role("tab").all_inner_texts()[1:]:
                    visitor.page.get_by_role("tab", name=tab, exact=True).click()
                    visitor.settle()
        assert asked - {""} == {urlsplit(shown).netloc}
    assert window.text.strip().endswith("Close it to stop."), window.text


def test_a_dropped_file_with_the_port_busy(
    wine: Wine, launcher: Path, bulbs: Path, chromium: Browser
) -> None:
    with ExitStack() as stack:
        is_freed(8501)  # The last test's server may take a moment.
        with suppress(OSError):  # Something else keeps it busy.
            stack.enter_context(socket.create_server(("127.0.0.1", 8501)))
        window = stack.enter_context(wine.launch(launcher, wine.path(bulbs)))
        shown = window.wait_for(r"http://\S+(?=\s)")
        assert wine.take_browser_address() == shown
        address = urlsplit(shown)
        assert address.port != 8501
        with Visitor(chromium, f"http://{address.netloc}") as visitor:
            visitor.open(f"/?{address.query}")
            expect(visitor.page.locator(".st-key-heading")).to_contain_text(bulbs.stem)
            assert "key" not in visitor.page.url
            visitor.open("/plot")
            expect(visitor.answer).to_contain_text(B10)
        with Visitor(chromium, f"http://{address.netloc}") as someone_else:
            someone_else.open("/plot")
            assert "No data is loaded yet" in someone_else.text


def test_the_server_ends_with_its_launcher(wine: Wine, launcher: Path) -> None:
    with wine.launch(launcher) as window:
        window.wait_for("Close it to stop")
        port = urlsplit(wine.take_browser_address()).port
        assert listening_on(port)
    assert is_freed(port), "The server has outlived its launcher."


def test_reports_from_the_command_line(wine: Wine, launcher: Path, bulbs: Path, home: Path) -> None:
    reports = home / "Sprawozdania z prób"
    # A text file goes through other libraries than a workbook.
    (home / "próba.csv").write_text("\n".join(map(str, ["Hours", *BULBS])))
    files = [wine.path(home / pattern) for pattern in ("*.xlsx", "*.csv")]
    with wine.launch(launcher, "report", *files, "-o", wine.path(reports), "--format", "docx") as window:
        window.wait_for("Wrote 2 of 2")
        assert window.process.wait(30) == 0
    for name in (bulbs.stem, "próba"):
        assert B10 in word_text(reports / f"{name}.docx")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("inside the zip", "Extract All"),
        ("half extracted", "No module named 'scipy'"),
        ("no such file", "There is no file"),
    ],
)
def test_a_failure_stays_on_the_screen(
    wine: Wine, launcher: Path, home: Path, fault: str, message: str
) -> None:
    with ExitStack() as stack:
        if fault == "inside the zip":
            # Explorer then unpacks the launcher alone, to a temporary folder.
            launcher = Path(shutil.copy(launcher, home))
        elif fault == "half extracted":
            scipy = launcher.parent / "python/Lib/site-packages/scipy"
            stack.callback(scipy.rename(home / "scipy").rename, scipy)
        window = stack.enter_context(wine.launch(launcher, *["lost.xlsx"] * (fault == "no such file")))
        window.wait_for(message)
        window.wait_for("Press any key")
        assert window.press_enter() == 1
