"""A project with two data sets and a system, through a file, a reload and a link."""

from playwright.sync_api import expect

from reliability_core.project.file import read_project
from tests.browser import Visitor
from tests.project.projects import VERSION_1, contents, version_1


def open_project(visitor, path):
    visitor.page.locator(".st-key-toolbar").get_by_role("button", name="Open").click()
    visitor.page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(path)


def test_a_project_survives_a_file_a_reload_and_a_link(visitor, chromium, server, tmp_path):
    page = visitor.page
    visitor.open("/system")
    open_project(visitor, VERSION_1)
    expect(visitor.answer).to_contain_text("200 hours")
    visitor.type_into("Level (%)", "80")
    expect(visitor.answer).to_contain_text("80%")
    answer = visitor.answer.inner_text()

    (damaged := tmp_path / "damaged.json").write_bytes(VERSION_1.read_bytes()[:500])
    open_project(visitor, damaged)
    expect(page.get_by_text("It stops before its end")).to_be_visible()

    page.reload()
    expect(visitor.answer).to_have_text(answer, use_inner_text=True)
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").click()
    expected = version_1()
    expected.choices["confidence"] = 80
    assert contents(read_project(saved.value.path().read_bytes())) == contents(expected)

    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_text("The link holds the data itself")).to_be_visible()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    link = page.get_by_label("Link", exact=True).input_value()
    with Visitor(chromium, server) as other:
        other.page.goto(link)
        expect(other.answer).to_have_text(answer, use_inner_text=True)
