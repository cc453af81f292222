"""From a lab's file to a design stress, in Chromium."""

from playwright.sync_api import expect

from tests.shared_files import lab_file


def test_an_uploaded_s_n_test_reaches_a_design_stress_for_a_typed_life(visitor):
    visitor.open()
    visitor.page.locator("input[type=file]").first.set_input_files(
        lab_file("fatigue_sn_results.csv", "other-files")
    )
    visitor.page.get_by_role("button", name="Leave it out").click()
    visitor.settle()
    visitor.go_to("Fatigue")
    visitor.type_into("Design life (cycles)", "2e5")
    expect(visitor.answer).to_contain_text("For 200,000 cycles, the R90C90 design stress amplitude is")
    visitor.type_into("Stress in use (MPa)", "300")
    expect(visitor.page.get_by_text("At 300 MPa, the R90C90 design life").first).to_be_in_viewport()
    assert "12 failures and 3 runouts" in visitor.text
