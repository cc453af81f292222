"""The data set in use: its totals and lifetimes, and under them how it was read."""

import pandas as pd
import streamlit as st

from pages.ui.charts import show_chart
from pages.ui.downloads import XLSX, file_stem
from pages.ui.layout import tabs
from pages.ui.links import script_of
from pages.ui.sections import show_answer, show_blocks
from pages.ui.subset_menu import draw_subset_menu
from pages.ui.text import escape
from reliability_core.project import Study
from reliability_core.project.built_in import find_example
from reliability_core.project.catalogue import MODEL_PAGE
from reliability_core.project.choices.suited import own_page
from reliability_core.project.kinds import LIVES
from reliability_core.project.subset import divides
from reliability_core.reading.export import cleaned_table, csv_bytes, workbook_bytes
from reliability_core.reading.log.phrases import some
from reliability_core.reading.result import Reading
from reliability_core.views import subsets
from reliability_core.views.blocks import Caution, Chart, Pointer, ResultTable
from reliability_core.views.by_page import overview
from reliability_core.views.data import other_columns, with_other_columns
from reliability_core.views.rows import rows_table
from reliability_core.views.same_data import already_open

from .by_hand import offer_by_hand, offer_to_read_again
from .editing import draw_editor
from .intake import start_typing
from .replacing import draw_changes, offer_to_replace
from .returns import returns_at
from .settings import draw_settings, time_unit
from .sheet import draw_sheet
from .work import waiting, work_of

_MOST_SENTENCES, _MOST_SHOWN, _MOST_TYPED, _MOST_IN_WORKBOOK = 9, 1_000, 5_000, 200_000


def draw_loaded(study: Study) -> None:
    section, page = overview(study), own_page(study)
    show_answer(section)
    _subset(study)
    show_blocks([block for block in section.blocks if isinstance(block, Caution)] + already_open(study))
    left, right = st.columns([1.7, 1], gap="medium")
    with left:
        draw_changes(study)
        if chart := next((block for block in section.blocks if isinstance(block, Chart)), None):
            show_chart(chart, titled=False)
        show_blocks([block for block in section.blocks if isinstance(block, ResultTable)])
    with right, st.container(gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall"):
            onward = f"See the {page.title}" if page is MODEL_PAGE else f"Go to {page.title}"
            if st.button(onward, type="primary", icon=f":material/{page.icon}:"):
                st.switch_page(script_of(page.key))
            if not waiting() and (work := work_of(study.data_set)):
                offer_by_hand(work)
        show_blocks(
            [block for block in section.blocks if isinstance(block, Pointer) and block.page != page.key]
        )
        if study.data_set.data.unit is None:
            time_unit(study, ":lead")
        offer_to_replace(study)
        returns_at(study)
        _in_brief(study)
    parts = {"Cleaned table": lambda: _cleaned(study), "Settings": lambda: draw_settings(study)}
    if study.data_set.upload:
        parts = {"How it was read": lambda: _how(study), "Correct or leave out": lambda: _edit(study)} | parts
    tabs("data", parts)


def _subset(study: Study) -> None:
    if study.data_set.subset or divides(study.data_set.data):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="reading"):
            if named := subsets.named(study.data_set):
                st.caption(escape(named), width="content")
            draw_subset_menu(study)


def _in_brief(study: Study) -> None:
    source, example = study.data_set.data.source, study.data_set.example
    lines = [find_example(example).summary] if example else []
    work = work_of(study.data_set)
    # The sheet below shows the routine at a glance. What stays is what an engineer must check.
    told = list(source.reading)
    if work and not work.differs and isinstance(work.reading, Reading):
        told = [str(note) for note in work.reading.notes if not note.is_routine]
    elif work and not work.differs:
        roles = tuple(f"{meaning.capitalize()}: " for meaning in work.kind.roles.values())
        told = [line for line in told if not line.startswith(roles)]
    lines += told[:_MOST_SENTENCES]
    st.caption(escape("\n".join(filter(None, [*lines, source.credit]))))


def _how(study: Study) -> None:
    if work := work_of(study.data_set):
        offer_to_read_again(work)
        left, right = st.columns([1.7, 1], gap="medium")
        with left:
            draw_sheet(work, "in-use")
        right.markdown("\n".join(f"- {escape(line)}" for line in study.data_set.data.source.reading))


def _edit(study: Study) -> None:
    work = work_of(study.data_set)
    if work and work.differs:
        offer_to_read_again(work)
    elif work and work.reading.table:
        draw_editor(work, work.reading.table)


def _cleaned(study: Study) -> None:
    data, name = study.data_set.data, study.data_set.name
    lives = study.data if study.data_set.kind is LIVES else None
    whole = rows_table(data) if lives is None else with_other_columns(study.data_set)

    def table() -> pd.DataFrame:
        return rows_table(data) if whole is None else whole

    if whole is None and lives is not None and len(lives) > _MOST_SHOWN:
        first = cleaned_table(lives.select(lives.count.nonzero()[0][:_MOST_SHOWN]))
    else:
        first = table().head(_MOST_SHOWN)
    stem = file_stem(name)
    with st.container(horizontal=True, vertical_alignment="center"):
        icon = ":material/download:"
        st.download_button(
            "CSV",
            lambda: csv_bytes(table()),
            f"{stem}.csv",
            "text/csv",
            on_click="ignore",
            icon=icon,
        )
        if len(data) <= _MOST_IN_WORKBOOK:
            st.download_button(
                "Excel",
                lambda: workbook_bytes({"Data": table()}),
                f"{stem}.xlsx",
                XLSX,
                on_click="ignore",
                icon=icon,
            )
        if lives is not None and len(lives) <= _MOST_TYPED:
            st.button(
                "Edit a copy",
                icon=":material/edit:",
                on_click=lambda: start_typing(lives, name),
            )
        if len(data) > _MOST_SHOWN:
            st.caption(f"The first {_MOST_SHOWN:,} of {len(data):,} rows are shown.")
    st.dataframe(
        first, hide_index=True, placeholder="", width="content", height=min(320, 38 + 35 * len(first))
    )
    if whole is None and lives is not None and (others := other_columns(lives)):
        names = some(f"“{name}”" for name in others)
        st.caption(
            escape(f"Kept in the project, but not here, so that this table reads back the same: {names}.")
        )
