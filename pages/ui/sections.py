"""Drawing what an analysis returns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import streamlit as st

from reliability_core.reading.export import csv_bytes
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figures,
    Note,
    Picture,
    Pointer,
    ResultTable,
    Section,
    SectionBlock,
    Step,
)
from reliability_core.views.table_html import table_caption, table_html

from .charts import show_chart
from .controls import control
from .downloads import file_stem
from .links import page_link
from .state import STUDY
from .text import escape

_SHORT_STATEMENT = re.compile(
    r"(\\q?quad|(?<=,)\\ )\s*([\w\\ ]+ = -?\d(?:[\d.]|\{,\})*,?)(?=\s*(?:\\q?quad|\\ |$))"
)


def show(section: Section) -> None:
    """The answer, then each block. Charts that follow one another stand two abreast."""
    if section.answer:
        _say(section)
    show_blocks(section.leading)
    show_blocks(section.rest)


def show_answer(section: Section) -> None:
    """The page's one main sentence, set large, and the cautions that undermine it."""
    with st.container(key="answer"):
        _say(section)
    if section.leading:
        _leading(section.leading)


def show_lead(section: Section, beside: Callable[[], object] | None = None, *, is_main: bool = True) -> None:
    """The answer; the first chart, with the figures and `beside` to its right; then the rest.

    Only the page's main answer is set large.
    """
    if is_main:
        show_answer(section)
    else:
        show(replace(section, blocks=section.leading))
    chart = next((block for block in section.blocks if isinstance(block, Chart)), None)
    figures = next((block for block in section.blocks if isinstance(block, Figures)), None)
    left, right = st.columns([2.1, 1], gap="medium")
    if chart is not None:
        with left:
            show_chart(chart, titled=False)
    with right:
        if figures is not None:
            _figures(figures, across=2)
        if beside is not None:
            beside()
    show_blocks([block for block in section.rest if block is not chart and block is not figures])


def show_blocks(blocks: Sequence[SectionBlock]) -> None:
    for kind, run in groupby(blocks, type):
        alike = list(run)
        if kind is Chart and len(alike) > 1:
            for start in range(0, len(alike), 2):
                for column, chart in zip(st.columns(2, gap="medium"), alike[start : start + 2], strict=False):
                    with column:
                        show_block(chart)
        elif kind is Caution:
            _cautions([block for block in alike if isinstance(block, Caution)])
        else:
            for block in alike:
                show_block(block)


def show_block(block: SectionBlock) -> None:
    match block:
        case Note():
            (st.caption if block.small else st.markdown)(escape(block.text))
        case Caution():
            _cautions([block])
        case Pointer():
            page_link(block.page, block.text)
        case Figures():
            _figures(block, across=4 if len(block.items) != 5 else 5)
        case Chart():
            show_chart(block)
        case Picture():
            st.image(block.svg, escape(block.caption) or None)
        case ResultTable():
            _table(block)
        case Step():
            st.markdown(f"**{escape(block.title)}.** {escape(block.text)}")
            for formula in block.formulas:
                st.latex(_wrappable(formula))


def _wrappable(formula: str) -> str:
    """A narrow page then breaks the line before "r = 10", and not after its equals sign."""
    return _SHORT_STATEMENT.sub(r"\1\\allowbreak{\2}", formula)


def _say(section: Section) -> None:
    text = escape(section.answer)
    if section.verdict == "good":
        st.success(text, icon=":material/check_circle:")
    elif section.verdict == "bad":
        st.error(text, icon=":material/cancel:")
    elif section.verdict == "open":
        st.info(text, icon=":material/help:")
    else:
        st.markdown(text)


def _cautions(cautions: Sequence[Caution]) -> None:
    """In one box: a stack of them would bury the page."""
    _warn(cautions)
    if _has_ways_on(cautions):
        with st.container(horizontal=True, vertical_alignment="center"):
            _ways_on(cautions)


def _leading(cautions: Sequence[Caution]) -> None:
    """With the ways on beside them, so that the chart still fits the window."""
    if not _has_ways_on(cautions):
        _warn(cautions)
        return
    left, right = st.columns([2.1, 1], gap="medium", vertical_alignment="center")
    with left:
        _warn(cautions)
    with right, st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _ways_on(cautions)


def _warn(cautions: Sequence[Caution]) -> None:
    bullet = "- " if len(cautions) > 1 else ""
    st.warning("\n".join(bullet + escape(caution.text) for caution in cautions), icon=":material/warning:")


def _has_ways_on(cautions: Sequence[Caution]) -> bool:
    return any(caution.page or caution.remedies or caution.asks for caution in cautions)


def _ways_on(cautions: Sequence[Caution]) -> None:
    for ask in {(a.study.data_set, a.choice): a for caution in cautions for a in caution.asks}.values():
        place = f":asked:{ask.study.data_set.name}"
        with st.container(width=200):
            control(ask.study, ask.choice, label=ask.label, place=place, guessed=True)
    remedies = {remedy.label: remedy for caution in cautions for remedy in caution.remedies}
    for remedy in remedies.values():
        st.button(
            escape(remedy.label),
            key=f"remedy:{remedy.choice.key}:{remedy.label}",
            on_click=(remedy.study or st.session_state[STUDY]).set,
            args=(remedy.choice, remedy.value),
        )
    for key in dict.fromkeys(caution.page for caution in cautions if caution.page):
        page_link(key)


def _figures(figures: Figures, across: int) -> None:
    with st.container(gap="xsmall"):
        for start in range(0, len(figures.items), across):
            row = figures.items[start : start + across]
            # A long label then wraps upwards, and the values stay level.
            alike = len({bool(item.detail) for item in row}) == 1
            columns = st.columns(across, gap="xsmall", vertical_alignment="bottom" if alike else "top")
            for column, item in zip(columns, row, strict=False):
                with column, st.container(gap=None):
                    st.metric(escape(item.label), escape(item.value), help=escape(item.help) or None)
                    if item.detail:
                        st.caption(escape(item.detail))
        if figures.caption:
            st.caption(escape(figures.caption))


def _table(table: ResultTable) -> None:
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{escape(table.title)}**", width="content")
            st.download_button(
                "CSV",
                partial(csv_bytes, table.frame),
                f"{file_stem(table.title.lower())}.csv",
                "text/csv",
                key=f"table:{table.title}:{'|'.join(map(str, table.frame.columns))}",
                help="Download at full precision",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
        st.html(f'<div class="scrolling">{table_html(table)}</div>')
        if caption := table_caption(table):
            st.caption(escape(caption))
