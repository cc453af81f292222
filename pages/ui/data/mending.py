"""A file that does not read yet: its question, its bad cells, or why it was refused."""

from typing import Any

import streamlit as st

from pages.ui import drafts
from pages.ui.history import undo
from pages.ui.state import current_project
from pages.ui.text import escape
from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted, sentence_case
from reliability_core.project.kinds import LIVES, READINGS
from reliability_core.reading.log.bad_cells import BadCell, BadCellsError
from reliability_core.reading.log.doubts import OtherKind

from .by_hand import offer_by_hand
from .log_controls import edge, readings_start
from .overrides import as_of, runouts, units_on_test
from .replacing import draw_queries
from .sheet import draw_sheet
from .work import (
    Work,
    accept,
    discard,
    earlier_for,
    follows_an_answer,
    lack_of_room,
    queries_about,
    refuses_long_cells,
    revise,
    waiting,
)

_MOST_FIELDS, _MOST_BUTTONS = 25, 20
_INSIST, _AS_S_N = ("kind", "lives"), ("kind", "fatigue")


def draw_waiting(work: Work) -> None:
    error = work.reading.error
    with st.container(border=True):
        has_sheet = work.reading.grid is not None
        left, right = st.columns([1.15, 1], gap="medium") if has_sheet else (st.container(), st.container())
        with left:
            if why := lack_of_room(work):
                st.error(escape(f"“{work.file.name}” is not open yet. {why}"), icon=":material/error:")
            elif queries_about(work):
                draw_queries(work)
            elif work.reading.data is not None:
                label = escape(f"Open “{work.file.name}”")
                st.button(label, work.key("accept"), type="primary", on_click=accept, args=(work,))
            if kind := work.other_kind:
                _other_kind(work, kind)
            elif isinstance(error, AmbiguousDataError):
                _ask(work, error)
            elif isinstance(error, BadCellsError):
                _mend(work, error)
            elif error:
                read_as = "" if work.kind is LIVES else f" as {work.kind.noun}"
                st.error(
                    escape(f"“{work.file.name}” cannot be read{read_as}. {error}"), icon=":material/error:"
                )
            if not kind:
                _offer_kind(work, "Or read it")
            _other_ways(work)
            if kind and isinstance(error, AmbiguousDataError):
                _insist(work, kind, error)
        with right:
            draw_sheet(work, "waiting")


def _other_ways(work: Work) -> None:
    kept = current_project().active
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if follows_an_answer(work):
            st.button("Take back my last answer", icon=":material/undo:", key=work.key("back"), on_click=undo)
        offer_by_hand(work)
        label = "Keep the earlier reading" if work.replaces else "Dismiss"
        label = "Keep the earlier data" if earlier_for(work) else label
        st.button(label, key=work.key("discard"), on_click=discard, args=(work,))
    notes = [f"“{kept}” is still in use, unchanged."] if kept else []
    if work.withdrawn:
        notes = [f"“{work.withdrawn.name}” is out of use until this is settled. Its choices are kept."]
    notes += [f"Waiting: {counted(len(waiting()) - 1, 'more file')}."] if len(waiting()) > 1 else []
    if notes:
        st.caption(escape(" ".join(notes)))


def _other_kind(work: Work, kind: OtherKind) -> None:
    error = work.reading.error
    st.caption(escape(f"“{work.file.name}” has not been fitted"))
    with st.container(key="other-kind"):
        asks = isinstance(error, AmbiguousDataError)
        st.warning(escape(kind.finding if asks else str(error)), icon=":material/warning:")
    if kind.kind == "claims":
        st.markdown("Upload the sales with it: both files at once, or two sheets of one workbook.")
    _offer_kind(work, "Read it", type="primary")
    if isinstance(error, AmbiguousDataError):
        _choices(work, error, [answer for answer in error.choices if (error.keyword, answer) != _INSIST])


def _offer_kind(work: Work, words: str, **look: Any) -> None:
    if kind := work.likely_kind:
        answer = {"kind": kind.key}
        label = f"{words} as {kind.noun}"
        st.button(
            label, work.key("kind"), on_click=revise, args=(work,), kwargs=answer, width="stretch", **look
        )


def _insist(work: Work, kind: OtherKind, error: AmbiguousDataError) -> None:
    keyword, answer = _INSIST
    if error.keyword == keyword and answer in error.choices:
        with st.container(key="insist", gap=None):
            st.caption(escape(kind.question))
            label = escape(error.choices[answer])
            st.button(label, type="tertiary", on_click=revise, args=(work,), kwargs={keyword: answer})


def _ask(work: Work, error: AmbiguousDataError) -> None:
    read_as = "" if work.kind is LIVES else f", read as {work.kind.noun}"
    st.caption(escape(f"A question about “{work.file.name}”{read_as}"))
    st.markdown(f"**{escape(error.question)}**")
    _choices(work, error, list(error.choices))
    if error.keyword == "as_of":
        as_of(work, "Or another date")
    elif error.keyword == "units_on_test":
        units_on_test(work, "Or this many")
    elif error.keyword == "runouts":
        runouts(work, "Or runouts at another time")
    elif error.keyword == "start" and work.kind is READINGS:
        readings_start(work, "Or ageing began on")
    elif error.keyword in ("start", "end"):
        edge(work, error.keyword, f"Or another {error.keyword}")


def _choices(work: Work, error: AmbiguousDataError, answers: list[object]) -> None:
    shown, rest = answers[:_MOST_BUTTONS], answers[_MOST_BUTTONS:]
    with st.container(gap="xsmall"):
        for number, answer in enumerate(shown):
            st.button(
                escape(error.choices[answer]),
                key=work.key(f"answer:{number}"),
                on_click=revise,
                args=(work,),
                kwargs={error.keyword: answer},
                type="primary" if (error.keyword, answer) == _AS_S_N else "secondary",
                width="stretch",
            )
        if rest:
            key = work.key("answer:more")
            st.selectbox(
                f"Or one of {len(rest):,} more",
                rest,
                index=None,
                format_func=error.choices.__getitem__,
                key=key,
                on_change=lambda: revise(work, **{error.keyword: st.session_state[key]}),
            )


def _mend(work: Work, error: BadCellsError) -> None:
    total = counted(error.total, "cell")
    st.error(escape(f"In “{work.file.name}”, {total} cannot be read."), icon=":material/error:")
    cells = error.cells[:_MOST_FIELDS]
    with st.container():
        with st.container(height=230 if len(error.cells) > 4 else "content", border=False, gap="xsmall"):
            for cell in cells:
                _fields(work, cell)
            if rest := error.cells[_MOST_FIELDS:]:
                more = f"\nAnd {error.total - len(error.cells):,} more." * (error.total > len(error.cells))
                st.text("\n".join(map(str, rest)) + more)
        hint = "Optional. Reports list it."
        drafts.entry(st.text_input, "Reason for leaving out", work.draft("reason"), "", placeholder=hint)
        with st.container(horizontal=True):
            st.button(
                "Apply", key=work.key("apply"), type="primary", on_click=_apply, args=(work, cells, False)
            )
            if len(error.cells) > 1:
                label = f"Leave out all {len(error.cells)}"
                st.button(label, key=work.key("leave-all"), on_click=_apply, args=(work, error.cells, True))


def _fields(work: Work, cell: BadCell) -> None:
    fault, field, box = st.columns([2.2, 1.2, 1], gap="xsmall", vertical_alignment="center")
    fault.markdown(f"**{cell.address}**: {escape(cell.fault)}")
    drafts.entry(
        field.text_input,
        f"Correct {cell.address}",
        work.draft(f"text:{cell.address}"),
        "",
        placeholder="Correct to",
        label_visibility="collapsed",
    )
    drafts.entry(box.checkbox, "Leave out", work.draft(f"out:{cell.address}"), False)


def _apply(work: Work, cells: list[BadCell], leave_all: bool) -> None:
    corrections = dict(work.options.get("corrections", {}))
    leave_out = dict(work.options.get("leave_out", {}))
    reason = drafts.get(work.draft("reason"), "").strip()
    typed = [drafts.get(work.draft(f"text:{cell.address}"), "").strip() for cell in cells]
    if refuses_long_cells([reason, *typed]):
        return
    for cell, text in zip(cells, typed, strict=True):
        if text:
            corrections[cell.address] = text
        if drafts.get(work.draft(f"out:{cell.address}")) or (leave_all and not text):
            leave_out[cell.address if cell.alone else str(cell.place[0] + 1)] = reason or sentence_case(
                cell.fault
            )
    if (corrections, leave_out) == (work.options.get("corrections", {}), work.options.get("leave_out", {})):
        st.toast("There is nothing new to apply. Type a correction, or tick “Leave out”.")
    else:
        revise(work, corrections=corrections, leave_out=leave_out)
