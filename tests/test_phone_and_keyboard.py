"""The dashboard at a phone's width, and by keyboard."""

from playwright.sync_api import expect

_OVERFLOW = "e => e.scrollWidth - e.clientWidth"


def test_the_menu_keeps_off_the_page_and_nothing_is_cut_off(visitor):
    page = visitor.page
    page.set_viewport_size({"width": 390, "height": 844})
    visitor.open()
    for title in ("Weibull plot", "Report"):
        page.get_by_test_id("stExpandSidebarButton").click()
        visitor.go_to(title)
        expect(page.get_by_test_id("stSidebar")).not_to_be_in_viewport(timeout=10_000)
        assert page.get_by_test_id("stMain").evaluate(_OVERFLOW) == 0
        expect(page.get_by_role("button", name="Copy link")).to_be_in_viewport(ratio=1, timeout=10_000)
        if title == "Weibull plot":
            box = page.locator(".annotation-text", has_text="median ranks")
            box.wait_for(state="attached")
            expect(box).to_be_hidden()
            first, second = (page.get_by_test_id("stMetric").nth(n).bounding_box() for n in range(2))
            assert first["x"] < second["x"]
    assert page.frame_locator(".st-key-paper iframe").locator("html").evaluate(_OVERFLOW) == 0


def test_tab_goes_into_a_popover_and_back_to_its_button(visitor):
    visitor.open("/plot")
    page = visitor.page
    button = page.get_by_role("button", name="Axes and overlays")
    button.press("Enter")
    first = page.get_by_label("Time from")
    first.wait_for()
    for _ in range(2):
        page.keyboard.press("Tab")
        expect(first).to_be_focused()
        page.keyboard.press("Shift+Tab")
        expect(button).to_be_focused()
    page.get_by_label("Failed to").press("Tab")
    expect(button).to_be_focused()
    page.keyboard.press("Escape")
    expect(first).to_be_hidden()


def test_formulas_wrap_and_a_wide_table_and_a_grid_of_plots_keep_their_shape(visitor):
    page = visitor.page
    page.set_viewport_size({"width": 390, "height": 844})
    visitor.open("/compare")
    visitor.click("How this was computed")
    formulas = page.locator(".katex-display")
    formulas.first.wait_for()
    assert max(formula.evaluate(_OVERFLOW) for formula in formulas.all()) <= 2
    visitor.open_tab("All models")
    assert page.get_by_role("row", name="Two-parameter exponential").bounding_box()["height"] < 150
    grid = page.get_by_test_id("stElementContainer").filter(has=page.locator(".subplot.x2y2"))
    assert grid.evaluate("e => (e.scrollLeft = 1000, e.scrollLeft)") > 400
    assert page.get_by_test_id("stMain").evaluate(_OVERFLOW) == 0
