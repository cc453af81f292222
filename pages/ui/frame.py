"""The one call that every page opens with."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st
from starlette.formparsers import MultiPartParser

from reliability_core.project import Study
from reliability_core.project.catalogue import HOME, PAGES, Page
from reliability_core.views import table_html

from . import drafts, history, sharing
from .components import component
from .data.work import waiting, work_by_hand
from .layout import attempt
from .long_work import long_work, read_uploads
from .other_kind import draw_other_kind
from .reading_line import draw_reading
from .room import take_back_excess
from .server_load import collect_soon, in_turn
from .sidebar import draw_sidebar
from .state import PAGE, STUDY, current_project
from .text import escape

_HERE = Path(__file__).parent
_SHEETS = "".join((_HERE / name).read_text(encoding="utf-8") for name in ("style.css", "sharing/style.css"))
_STYLE = f"<style>{_SHEETS}{table_html.STYLE}</style>"
_LOGO, _ICON = ((_HERE / name).read_text(encoding="utf-8") for name in ("logo.svg", "icon.svg"))
_GUARDS = {name: component(_HERE / f"{name}.js") for name in ("single_click", "table_keys", "menus")}


@contextmanager
def page(key: str) -> Iterator[Study]:
    """Set the page up and yield its study: on the data set in use, or on the page's example.

    A ReliabilityError from the body is shown as it is, with the ways on from it. Pages never
    call `st.stop`, which would cut off what follows the body. With data of another kind,
    the body is not run.
    """
    entry = st.session_state[PAGE] = PAGES[key]
    st.set_page_config(f"{entry.title} · Weibull Lab", _ICON, layout="wide", initial_sidebar_state=250)
    st.html(_STYLE)
    st.logo(_LOGO, icon_image=_ICON)
    read_uploads()
    drafts.collect()
    take_back_excess()
    history.record()
    sharing.arrive(key)
    take_back_excess()
    history.record()
    sharing.restore_from_tab()
    with st.container(key="unseen-guards"):
        for name, guard in _GUARDS.items():
            guard(key=name)
    study = st.session_state[STUDY] = current_project().study(entry.example)
    draw_sidebar(study)
    top = st.container(gap="xsmall")
    with top:
        with st.container(horizontal=True, vertical_alignment="bottom", key="heading"):
            st.title(entry.title, anchor=False, width="content")
            st.caption(escape(_subject(entry, study)) if entry.uses_data else "", width="stretch")
            sharing.draw_toolbar(entry, study)
        draw_reading(entry, study)
        sharing.show_notice(key)
        if entry is not HOME:
            sharing.point_to_questions()
        # At once, so that a reload need not wait for a slow page. New data is packed after the answer.
        if is_kept := sharing.is_quick_to_keep():
            sharing.keep_in_tab()
    if is_suited := entry.takes(study):
        with long_work(), in_turn(), attempt():
            yield study
    else:
        draw_other_kind(entry, study)
    history.absorb()
    collect_soon()
    if not is_kept:
        with top:
            sharing.keep_in_tab()
    current_project().release_results()
    if not is_suited:
        st.stop()  # The one way for a context manager to skip its body.


def _subject(entry: Page, study: Study) -> str:
    if entry is HOME and (work := work_by_hand(study.data_set)):
        return f"How “{work.file.name}” is read"
    if entry is HOME and waiting() and study.is_stand_in:
        return "No data is loaded yet."
    if not study.is_stand_in:
        return study.data_set.name
    return f"No data is loaded yet, so this is the built-in example “{study.data_set.name}”."


# The server would pass an upload of over 1 MB through a temporary file. It ends up in memory in any case,
# and Streamlit cuts off one that is over the limit as it arrives.
MultiPartParser.spool_max_size = 0

# Setting aside what the imports made, before any visitor's data exists, shortens every collection of garbage.
gc.freeze()
