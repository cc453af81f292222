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
    for answer in ("The worst machine is P-204.", "failures on the 5 machines in the next 365 days"):
        expect(page.get_by_text(answer).first).to_be_in_viewport()
