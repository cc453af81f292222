"""The Report page."""

from functools import partial

import streamlit as st

from pages import ui
from pages.ui.downloads import file_stem
from reliability_core.analyses.report.choices import (
    AUTHOR,
    DETAILS,
    INCLUDE,
    NOTES,
    TITLE,
    WORKING,
    reportable_pages,
)
from reliability_core.project import Study
from reliability_core.report.contents import Report, gather
from reliability_core.report.page import report_html
from reliability_core.report.workbook import report_workbook


def options(study: Study) -> None:
    ui.control(study, TITLE)
    ui.control(study, AUTHOR)
    ui.control(study, NOTES, look="area", placeholder="What was tested, how, and why")
    st.caption("Analyses in the report")
    with st.container(horizontal=True, gap="xxsmall"):
        for page in reportable_pages():
            with st.container(width=145):
                ui.control(study, INCLUDE[page.key])
    with st.container(gap="xxsmall"):
        ui.control(study, DETAILS)
        ui.control(study, WORKING)


def gathered(study: Study) -> Report:
    progress = st.empty()
    report = gather(study, lambda page, done: progress.progress(done, f"Working on: {page.title}"))
    progress.empty()
    return report


def downloads(report: Report, html: str) -> None:
    stem = file_stem(report.title)
    st.download_button(
        "Download report",
        lambda: html.encode(errors="replace"),
        f"{stem}.html",
        "text/html",
        help="One HTML file that opens offline. Print it from a browser for a PDF.",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )
    st.download_button(
        "Tables (xlsx)",
        partial(report_workbook, report),
        f"{stem}.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        help="Every result table, and the data, unrounded.",
        on_click="ignore",
    )


with ui.page("report") as study:
    left, right = st.columns([1, 2.25], gap="small")
    with left, st.container(gap="xsmall"):
        buttons = st.container(horizontal=True, gap="xsmall")
        options(study)
    with right:
        report = gathered(study)
        html = report_html(report)
        with st.container(key="paper"):
            st.iframe(html, height=630, alt="Preview of the report")
    with buttons:
        downloads(report, html)
