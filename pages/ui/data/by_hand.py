"""Setting a file's reading by hand, beside its cells."""

import streamlit as st

from pages.ui.sections import show_blocks
from pages.ui.text import escape
from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.project.kinds import READINGS, REPAIRS
from reliability_core.reading.log.bad_cells import BadCellsError
from reliability_core.views import wording
from reliability_core.views.blocks import Caution
from reliability_core.views.reading import in_one_line

from .answers import ANSWERS
from .log_controls import draw_log_controls, readings_start
from .overrides import draw_table_controls
from .roles import draw_roles
from .sheet import draw_sheet
from .work import Work, revise, set_by_hand


def offer_by_hand(work: Work) -> None:
    st.button("Change how it is read", icon=":material/tune:", on_click=set_by_hand, args=(work.file,))


def draw_by_hand(work: Work) -> None:
    if work.differs:
        offer_to_read_again(work)
        st.button("Keep the saved rows", on_click=set_by_hand, args=(None,))
        draw_sheet(work, "by-hand")
        return
    _outcome(work)
    left, right = st.columns([1, 1.45], gap="medium")
    with left, st.container(gap="xsmall"):
        draw_table_controls(work)
        draw_roles(work)
        if work.kind is REPAIRS:
            draw_log_controls(work)
        elif work.kind is READINGS and work.reading.table and "date" in work.reading.table.roles.values():
            readings_start(work)
    with right:
        draw_sheet(work, "by-hand")
        if work.reading.data and (warnings := work.reading.data.source.warnings):
            show_blocks(list(map(Caution, warnings)))


def offer_to_read_again(work: Work) -> None:
    """For saved rows that today's reader would not give, or not without a question."""
    data, error, doubts = work.reading.data, work.reading.error, work.doubts
    if data is None:
        today = f"does not read it without help. {getattr(error, 'question', error)}"
    elif work.differs:
        today = f"reads it differently, as {wording.totals(data)}."
    elif doubts:
        today = f"would ask about it. {doubts[0].finding}"
    else:
        return
    told = f"The rows saved from “{work.file.name}” are in use. This version of Weibull Lab {today}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(escape(told), icon=":material/history:")
        st.button("Read the file again", on_click=_read_again, args=(work,))


def _read_again(work: Work) -> None:
    set_by_hand(None)
    revise(work)


def _outcome(work: Work) -> None:
    """What the file gives as it is now set, and the ways on."""
    data, error = work.reading.data, work.reading.error
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if data is not None:
            st.info(escape(in_one_line(data)), icon=":material/table_view:")
            onward = "Done"
        elif isinstance(error, AmbiguousDataError):
            st.warning(escape(error.question), icon=":material/help:")
            onward = "Answer that"
        elif isinstance(error, BadCellsError):
            total = counted(error.total, "cell")
            st.error(escape(f"{total} cannot be read. {error.cells[0]}"), icon=":material/error:")
            onward = "Mend the cells"
        else:
            st.error(escape(str(error)), icon=":material/error:")
            onward = "Back"
        st.button(
            onward, type="secondary" if onward == "Back" else "primary", on_click=set_by_hand, args=(None,)
        )
        st.button(
            "Forget my answers",
            type="tertiary",
            disabled=work.options.keys().isdisjoint(ANSWERS[work.kind]),
            on_click=revise,
            args=(work,),
            kwargs=dict.fromkeys(ANSWERS[work.kind]),
        )
    if data is not None:
        offer_to_read_again(work)
