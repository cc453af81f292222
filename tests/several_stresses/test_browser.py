from playwright.sync_api import expect

from tests.shared_files import DATA


def test_a_damp_heat_file_goes_from_upload_to_a_life_in_use_and_a_warranty(visitor):
    page = visitor.page
    visitor.open()
    page.locator("input[type=file]").first.set_input_files(DATA / "other-files" / "regression_damp_heat.csv")
    page.get_by_role("button", name="As a further stress").click()
    visitor.click("Go to Accelerated life")
    expect(visitor.answer).to_contain_text("At a guessed 40 °C and 50% RH")
    chart = page.locator(".js-plotly-plot").first.bounding_box()
    assert chart["y"] + chart["height"] < 768
    visitor.type_into("Temp in use (°C)", "55")
    visitor.go_to("Warranty and plans")
    visitor.type_into("RH in use (%)", "40")
    expect(page.get_by_text("Life at the use condition, 55 °C and 40% RH").first).to_be_attached()
