"""The Report page."""

from collections.abc import Callable
from threading import Lock

import streamlit as st

from pages import ui
from pages.ui.downloads import DOCX, XLSX, after_last_edit, file_stem
from pages.ui.uploads import SHEET_MEGABYTES, take_files
from reliability_core.errors import DataError
from reliability_core.project import Study
from reliability_core.project.choices.report import (
    AUTHOR,
    COMPANY,
    DETAILS,
    INCLUDE,
    LENGTH,
    LOGO,
    NOTES,
    NUMBER,
    REVISION,
    SIGNATURES,
    TITLE,
    WORKING,
    reportable_pages,
)
from reliability_core.project.logo import MOST_MEGABYTES, stored_logo
from reliability_core.views.report.contents import Length, Report, gather
from reliability_core.views.report.page import report_html
from reliability_core.views.report.standard import report_file
from reliability_core.views.report.workbook import report_workbook

LOGOS_TRIED, LOGO_PROBLEM = "report:logos-tried", "report:logo-problem"


def options(study: Study) -> None:
    ui.control(study, LENGTH, look="buttons")
    ui.control(study, TITLE)
    ui.control(study, AUTHOR)
    ui.control(study, NOTES, look="area", placeholder="What was tested, how, and why")
    ui.folded("Logo, company and sign-off", lambda: header_options(study))
    st.caption("Analyses in the report")
    with st.container(horizontal=True, gap="xxsmall"):
        for page in (each for each in reportable_pages() if each.takes(study)):
            with st.container(width=145):
                ui.control(study, INCLUDE[page.key])
    if study.get(LENGTH) == "full":
        with st.container(gap="xxsmall"):
            ui.control(study, DETAILS)
            ui.control(study, WORKING)


def header_options(study: Study) -> None:
    logo_field(study)
    ui.control(study, COMPANY)
    ui.controls(study, NUMBER, REVISION, across=2)
    for choice in SIGNATURES:
        ui.control(study, choice)


def logo_field(study: Study) -> None:
    if study.get(LOGO):
        st.button("Remove logo", on_click=study.set, args=(LOGO, None), icon=":material/hide_image:")
        return
    # A new key empties the control. Any file is let in, so that a refusal can say what would do.
    key = f"report:logo:{st.session_state.get(LOGOS_TRIED, 0)}"
    label = f"Logo (PNG or JPEG, up to {MOST_MEGABYTES} MB)"
    with st.container(key="logo"):
        st.file_uploader(
            label, key=key, max_upload_size=SHEET_MEGABYTES, on_change=take_logo, args=(study, key)
        )
    if problem := st.session_state.pop(LOGO_PROBLEM, None):
        st.error(ui.escape(problem))


def take_logo(study: Study, key: str) -> None:
    if not (files := take_files(key)):
        return
    st.session_state[LOGOS_TRIED] = st.session_state.get(LOGOS_TRIED, 0) + 1
    try:
        study.set(LOGO, stored_logo(files[0].getvalue()))
    except DataError as error:
        st.session_state[LOGO_PROBLEM] = f"“{files[0].name}” was not used. {error}"


def gathered(
    study: Study,
    lock: Lock,
    progress: Callable[[float], object] = lambda done: None,
    *,
    for_workbook: bool = False,
) -> Report:
    """A download is built on another thread, from the project as it then stands."""
    with lock:
        length: Length = "short" if study.get(LENGTH) == "short" else "full"
        return gather(study, progress, length=length, for_workbook=for_workbook)


def downloads(study: Study, lock: Lock) -> None:
    stem = file_stem(study.get(TITLE))
    st.download_button(
        "Download report",
        after_last_edit(lambda: report_file(gathered(study, lock), ".html")),
        f"{stem}.html",
        "text/html",
        help="One HTML file that opens offline. Print it from a browser for a PDF.",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        width="stretch",
    )
    others = st.container(horizontal=True, gap="xsmall")
    others.download_button(
        "Word (docx)",
        after_last_edit(lambda: report_file(gathered(study, lock), ".docx")),
        f"{stem}.docx",
        DOCX,
        help="The same report, to edit.",
        width="stretch",
        on_click="ignore",
    )
    others.download_button(
        "Tables (xlsx)",
        after_last_edit(lambda: report_workbook(gathered(study, lock, for_workbook=True))),
        f"{stem}.xlsx",
        XLSX,
        help="Every result table, and the data, unrounded.",
        width="stretch",
        on_click="ignore",
    )


with ui.page("report") as study:
    lock = st.session_state.setdefault("report:lock", Lock())
    left, right = st.columns([1, 2.25], gap="small")
    with left, st.container(gap="xsmall"):
        downloads(study, lock)
        options(study)
    with right:
        with ui.progress("Writing the report") as show:
            report = gathered(study, lock, show)
            html = report_html(report, is_preview=True)
        ui.show_blocks(report.open_doubts)
        if refused := " ".join(chapter.refusal for chapter in report.chapters if chapter.refusal):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                ui.offer_mending(study, refused, "")
        with st.container(key="paper"):
            st.iframe(html, height=605, alt="Preview of the report")
