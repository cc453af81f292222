"""Slow work says so, never leaves an old answer looking current, and can be stopped."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from playwright.sync_api import expect

import reliability_core as rc
from pages.ui.server_load import in_turn
from reliability_core.numerics.stopping import stoppable
from tests.published import BULBS

_OPACITY = "e => { let o = 1; for (; e; e = e.parentElement) o *= getComputedStyle(e).opacity; return o; }"


def test_stopped_work_leaves_nothing_half_made():
    expected, fit = rc.fit(BULBS, "gamma").b_life(10), rc.fit(BULBS, "gamma")
    calls = iter(range(3))
    with pytest.raises(KeyboardInterrupt), stoppable(lambda: next(calls, None) is not None or _interrupt()):
        fit.b_life(10)
    assert fit.b_life(10) == expected


def _interrupt():
    raise KeyboardInterrupt


def test_a_slow_page_in_the_browser(visitor):
    starts = np.random.default_rng(1).weibull(2, 80_000) * 1000
    files = {
        "slow": "From,To\n" + "\n".join(f"{t:.3f},{t + 100:.3f}" for t in starts),
        "quick": "Hours\n5\n9\n14",
    }
    page = visitor.page
    visitor.open()
    for name, text in files.items():
        file = {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.locator("input[type=file]").first.set_input_files(file)
        expect(page.locator(".st-key-heading")).to_contain_text(name)
        visitor.settle()
    visitor.go_to("Failure modes")
    page.get_by_role("combobox", name="Data set in use").click()
    page.get_by_role("option", name="slow").click()

    expect(page.get_by_test_id("stSpinner")).to_contain_text("Working")
    expect(page.get_by_test_id("stStatusWidget").get_by_test_id("stStatusWidgetRunningIcon")).to_have_count(1)
    page.wait_for_function(f"({_OPACITY})(document.querySelector('.st-key-answer p')) < 0.4")
    page.wait_for_function(f"({_OPACITY})(document.querySelector('.js-plotly-plot')) < 0.4")
    page.locator(".st-key-stopped").wait_for(state="attached")
    expect(page.get_by_text("Stopped, so")).to_be_hidden()
    page.get_by_role("button", name="Stop").click()

    expect(page.get_by_text("Stopped, so")).to_be_visible()
    expect(visitor.answer).to_be_hidden()
    expect(page.get_by_test_id("stSpinner")).to_be_hidden()
    page.get_by_role("button", name="Go on").click()
    expect(page.get_by_test_id("stSpinner")).to_be_visible()
    page.get_by_role("button", name="Stop").click()


def test_a_download_says_that_it_is_being_prepared(visitor):
    visitor.open("/report")
    with visitor.page.expect_download():
        visitor.page.get_by_role("button", name="Word (docx)").click()
        visitor.page.wait_for_function(
            "[...document.querySelectorAll('.stDownloadButton')]"
            ".some(e => getComputedStyle(e, '::after').content.includes('Preparing'))"
        )


def test_slow_pages_do_not_hold_up_the_next():
    all_in = threading.Barrier(5)

    def slow_page(_):
        with in_turn():
            return all_in.wait(timeout=60)

    with ThreadPoolExecutor(5) as pool:
        assert sorted(pool.map(slow_page, range(5))) == list(range(5))


@pytest.fixture(scope="module")
def slow_workbook():
    """A web page saved as xls, which is read a cell at a time."""
    rows = "".join(f"<tr><td>{n % 997 + 1}</td><td>Failed</td></tr>" for n in range(120_000))
    content = f"<table><tr><td>Hours</td><td>Status</td></tr>{rows}</table>".encode()
    return {"name": "fleet.xls", "mimeType": "application/vnd.ms-excel", "buffer": content}


def test_an_upload_outlives_stop_and_a_change_of_page(visitor, slow_workbook):
    page = visitor.page
    visitor.open()
    page.locator("input[type=file]").first.set_input_files(slow_workbook)
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped while reading “fleet.xls”")).to_be_visible()
    page.get_by_role("button", name="Leave it unread").click()
    expect(page.locator(".st-key-heading")).to_contain_text("No data is loaded")
    visitor.settle()

    small = [{"name": f"{name}.csv", "mimeType": "text/csv", "buffer": b"Hours\n5\n9\n14"} for name in "ab"]
    page.locator("input[type=file]").first.set_input_files([*small, slow_workbook])
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    visitor.go_to("Weibull plot")
    expect(page.locator(".st-key-reading")).to_contain_text("120,000 units")
    page.get_by_role("combobox", name="Data set in use").click()
    expect(page.get_by_role("option")).to_have_text(["a", "b", "fleet"])
