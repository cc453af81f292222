"""Next month's file: where it is dropped, what is asked of it, and what it changed."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.ui.controls import checked_text
from pages.ui.history import current_history
from pages.ui.layout import folded
from pages.ui.long_work import read_soon
from pages.ui.notices import refuse
from pages.ui.sections import show
from pages.ui.state import current_project
from pages.ui.text import escape
from pages.ui.uploads import SHEET_MEGABYTES, take_files
from reliability_core.errors import DataError
from reliability_core.life.formatting import sentence_case
from reliability_core.project import DataSet, Study
from reliability_core.project.carried_answers import OF_ONE_FILE
from reliability_core.project.file import is_project_file
from reliability_core.project.newer_file import Query, as_before
from reliability_core.reading.options import Options
from reliability_core.reading.reader import File
from reliability_core.views import changes, wording
from reliability_core.views.blocks import Section

from .log_controls import edge, other_systems
from .overrides import as_of, changing, pick, runouts, units_on_test
from .work import Work, accept, open_newer, queries_about, revise

_ROUND = "data:newer-round"
_FIELDS: dict[str, Callable[[Work], None]] = {
    "as_of": partial(as_of, label="Date of observation for this file"),
    "units_on_test": partial(units_on_test, label="Units on test for this file"),
    "runouts": partial(runouts, label="Runouts in this file at"),
    "end": partial(edge, keyword="end", label="The end of this log"),
    "other_systems": other_systems,
}


def offer_to_replace(study: Study) -> None:
    whole = study.project.whole_of(study.data_set)
    if whole.example or whole.subset or study.is_stand_in:
        return
    # A new key empties the control, so that it keeps no second copy of the file.
    key = f"data:newer:{st.session_state.get(_ROUND, 0)}"
    with st.container(key="newer-file"):
        st.file_uploader(
            "Replace the data with a newer file",
            key=key,
            max_upload_size=SHEET_MEGABYTES,
            on_change=_uploaded,
            args=(key, whole),
            help="Your answers, subsets and choices stay, and blocks, priors and decisions follow.",
        )


def _uploaded(key: str, earlier: DataSet) -> None:
    if not (uploads := take_files(key)):
        return
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
    file = File(uploads[0].getvalue(), uploads[0].name)
    read_soon([file.name], lambda: _replace(earlier, file))


def _replace(earlier: DataSet, file: File) -> None:
    try:
        if is_project_file(file.name, file.content):
            raise DataError(f"“{file.name}” is a project file. Choose Open, beside the heading.")
        open_newer(earlier, file)
    except DataError as error:
        refuse(f"{error} Nothing has changed.")


def draw_queries(work: Work) -> None:
    """For a file that is to replace a data set's own."""
    if not (found := queries_about(work)):
        return
    st.caption(escape(f"Before “{work.file.name}” replaces the data of “{work.replaces}”"))
    for query in found:
        st.markdown(f"**{escape(query.text)}**")
        if query.keyword:
            with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
                _field(work, query)
                _offer(work, query)
    if data := work.reading.data:
        st.caption(escape(f"As it stands, it reads as {wording.totals(data)}."))
        st.button("Replace the data as it stands", work.key("accept"), on_click=accept, args=(work,))


def _offer(work: Work, query: Query) -> None:
    # The sheet's field lists them all, and an earlier end would set the new failures aside.
    is_stale = query.keyword == "end" and not str(query.earlier).startswith("last_")
    if query.keyword != "sheet" and not is_stale:
        label = f"Use {query.suggested}, with the new rows" if query.suggested else "It still holds"
        answer = {query.keyword: query.suggested or query.earlier}
        st.button(label, work.key(query.keyword), on_click=revise, args=(work,), kwargs=answer)


def _field(work: Work, query: Query) -> None:
    keyword, label = query.keyword, sentence_case(OF_ONE_FILE[query.keyword])

    def read(text: str) -> None:
        answer: dict[str, Any] = {keyword: text.strip() or None}
        Options.of(answer)
        revise(work, **answer)

    if keyword in _FIELDS:
        _FIELDS[keyword](work)
    elif keyword in ("sheet", "stopped"):
        options = (
            {name: name for name in work.reading.sheets} if keyword == "sheet" else {"time": "At a set time"}
        )
        pick(label, options, None, changing(work, f"newer:{keyword}", lambda value: {keyword: value}))
    else:
        checked_text(label, work.draft(f"newer:{keyword}"), "", read)


def draw_changes(study: Study) -> None:
    """For as long as Undo can reach the earlier file."""
    project = current_project()
    whole = project.whole_of(study.data_set)
    if (earlier := current_history().replaced(whole)) is None:
        return

    def kept(make: Callable[[Study, Study], Section]) -> Section:
        def compute() -> Section:
            before = as_before(project, whole.name, earlier)
            return make(Study(before, before.data_sets[study.data_set.name]), study)

        inputs = repr((project.choices, project.data_choices)), tuple(project.data_sets.values())
        return study.data_set.remember((make, earlier, inputs), compute)

    with st.container(border=True, gap="xsmall", key="changes"):
        st.caption(escape(f"What changed since “{earlier.data.source.name}”"))
        show(kept(changes.changes))
        folded("Every conclusion, before and now", lambda: show(kept(changes.conclusions)))
