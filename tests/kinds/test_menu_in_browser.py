"""The menu, in a window 768 pixels high."""

from reliability_core.project.catalogue import PAGES
from tests.shared_files import DATA


def test_the_menu_needs_no_scrolling_and_marks_what_needs_other_data(visitor):
    visitor.open()
    visitor.page.locator("input[type=file]").first.set_input_files(DATA / "cases" / "snubber.csv")
    visitor.page.get_by_text("Grey pages need other data").wait_for()
    visitor.settle()
    sidebar = visitor.page.get_by_test_id("stSidebarContent")
    assert sidebar.evaluate("e => e.scrollHeight <= e.clientHeight && innerHeight == 768")
    links = sidebar.get_by_test_id("stPageLink-NavLink")
    assert links.count() == len(PAGES)
    for link, title in zip(
        links.all(), ("Data", "Weibull plot", "Compare models", "Bayes", "System"), strict=False
    ):
        assert link.inner_text().strip().endswith(title)
    marked = sidebar.get_by_role("link", name="does not apply")
    assert marked.count() == 4 and marked.first.locator("> *").last.evaluate(
        "e => getComputedStyle(e).opacity < 1"
    )
