"""Two months' routine in Chromium."""

from playwright.sync_api import expect

from reliability_core.project.file import project_bytes

from .fleets import CASES, case, opened


def test_the_second_month_takes_two_actions_and_can_be_undone(visitor, tmp_path):
    saved, page = tmp_path / "fleet.weibull.json", visitor.page
    saved.write_bytes(project_bytes(opened(case("returns-august.csv"))[0]))
    visitor.open()
    page.locator("input[type=file]").first.set_input_files(saved)
    expect(visitor.answer).to_contain_text("240 units: 8 failed")
    visitor.settle()
    page.locator(".st-key-newer-file input[type=file]").set_input_files(CASES / "returns-september.csv")
    expect(page.locator(".st-key-changes")).to_contain_text("9 failures came among the 232 units")
    visitor.settle()

    visitor.click("Take a subset")
    page.get_by_label("Labels").first.click()
    page.get_by_role("option", name="Jun 2010").click()
    visitor.settle()
    visitor.click("Use this subset")
    expect(visitor.answer).to_contain_text("100 units: 11 failed")
    expect(page.locator(".st-key-changes")).to_contain_text("5 failures came among the 94 units")

    for totals in ("390 units: 21 failed", "240 units: 8 failed"):
        page.get_by_role("button", name="Undo").first.click()
        expect(visitor.answer).to_contain_text(totals)
        visitor.settle()
    expect(page.locator(".st-key-changes")).to_have_count(0)
