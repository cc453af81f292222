"""From a file with no threshold to an answer, in Chromium."""

import re

from playwright.sync_api import expect

from tests.shared_files import DATA


def test_the_threshold_is_asked_for_and_the_answer_fits_the_window(visitor):
    page = visitor.page
    visitor.open()
    page.locator("input[type=file]").first.set_input_files(DATA / "hard-files" / "made" / "wear_readings.csv")
    page.get_by_role("button", name="Read it as").click()
    visitor.click("Go to Degradation")
    expect(visitor.answer).to_contain_text("At a guessed threshold")
    visitor.type_into("Threshold (mm)", "3")
    expect(visitor.answer).to_have_text(re.compile("^One unit in ten fails .* a rise to 3 mm"))
    expect(page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=1)
