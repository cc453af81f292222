"""What our styles and scripts lean on in Streamlit's page, which no release of it promises to keep."""

import re

from playwright.sync_api import expect

from tests.shared_files import ROOT

SOURCES = "\n".join(
    path.read_text(encoding="utf-8")
    for path in (ROOT / "pages").rglob("*")
    if path.suffix in (".css", ".js", ".html", ".py")
)

# tests/test_long_work.py finds these.
WHILE_SLOW = {"stSpinner", "stSpinnerIcon", "stStatusWidget", "stStatusWidgetRunningIcon"}


def named(pattern):
    found = set(re.findall(pattern, SOURCES))
    assert found, f"nothing in pages/ matches {pattern}"
    return sorted(found)


def test_all_that_our_styles_and_scripts_name_is_in_the_page(visitor):
    visitor.open("/plot")
    page = visitor.page
    page.locator(".js-plotly-plot").first.wait_for()
    page.locator(".st-key-toolbar").get_by_role("button", name="Open").click()
    page.get_by_text("Open a project file").wait_for()
    visitor.settle()
    selectors = [
        *(f'[data-testid="{name}"]' for name in set(named(r"""data-testid=["']?([\w-]+)""")) - WHILE_SLOW),
        *(f"[{attribute}]" for attribute in named(r"\bdata-(?:test-[\w-]+|stale)\b")),
        ".st-key-answer",
    ]
    assert [selector for selector in selectors if not page.locator(selector).count()] == []
    for function in named(r"\bwindow\.Plotly\.(\w+)"):
        assert page.evaluate("name => typeof window.Plotly?.[name]", function) == "function", function
    expect(page.locator('[data-test-connection-state="CONNECTED"]')).to_have_count(1)
