"""A dashboard on loopback, and a person using it in Chromium."""

import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 90_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until_served(address, process):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(6000):
        if process.poll() is not None:
            break
        try:
            direct.open(f"{address}/_stcore/health", timeout=2).close()
            return
        except OSError:
            time.sleep(0.02)
    raise RuntimeError("the dashboard did not start")


@contextmanager
def serve(script=ROOT / "app.py"):
    """Yields the address."""
    with server_process(script) as (address, _):
        yield address


@contextmanager
def server_process(script=ROOT / "app.py", *options):
    port = free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(script), f"--server.port={port}"]
    home = next(folder for folder in Path(script).parents if (folder / ".streamlit").is_dir())
    command += ["--server.headless=true", *options]
    process = subprocess.Popen(command, cwd=home, stdout=subprocess.DEVNULL)
    try:
        wait_until_served(address := f"http://127.0.0.1:{port}", process)
        yield address, process
    finally:
        process.kill()
        process.wait()


@contextmanager
def launch_chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        yield browser
        browser.close()


class Visitor:
    """`page` is Playwright's. The methods wait until the dashboard has finished answering."""

    def __init__(self, browser, address, *, dark=False, height=768):
        self.address = address
        self.context = browser.new_context(
            viewport={"width": 1366, "height": height}, color_scheme="dark" if dark else "light"
        )
        self.context.set_default_timeout(PATIENCE)
        self.page = self.context.new_page()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.context.close()

    def open(self, path="/"):
        self.page.goto(self.address + path)
        self.page.locator("h1").first.wait_for()
        self.settle()

    def go_to(self, title):
        self.page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
        self.page.get_by_role("heading", name=title, level=1).wait_for()
        self.settle()

    def type_into(self, label, text):
        field = self.page.get_by_label(label).and_(self.page.locator("input, textarea")).first
        field.fill(text)
        field.press("Control+Enter" if field.evaluate("e => e.tagName") == "TEXTAREA" else "Enter")
        self.settle()

    def open_tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def click(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        self.settle()

    def settle(self):
        for _ in range(2):
            self.page.wait_for_timeout(200)
            self.page.locator('[data-test-script-state="notRunning"]').wait_for()
        self.page.wait_for_function("!document.querySelector('[data-testid=stSkeleton]')")
        assert not self.page.get_by_test_id("stException").count(), "the page raised an exception"

    @property
    def answer(self):
        """The page's main sentence, as a locator for `expect`."""
        return self.page.locator(".st-key-answer")

    @property
    def text(self):
        return self.page.get_by_test_id("stMain").inner_text().replace("\u2060", "")
