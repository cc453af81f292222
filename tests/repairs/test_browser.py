"""A planner's three questions in Chromium."""

from playwright.sync_api import expect

from tests.shared_files import DATA


def test_all_three_answers_are_on_the_first_screen(visitor):
    page = visitor.page
    visitor.open()
    page.locator("input[type=file]").first.set_input_files(DATA / "other-files" / "repairs_work_orders.csv")
    visitor.click("Read it as a repair log")
    visitor.click("Go to Repairs")
    expect(visitor.answer).to_contain_text("No trend is shown")
    visitor.settle()
    for label, value in (("Worst machine", "P-204"), ("Failures in 365 more days", "15")):
        figure = page.get_by_test_id("stMetric").filter(has_text=label)
        expect(figure).to_contain_text(value)
        expect(figure).to_be_in_viewport()
