"""What a file does not say: the data set's name, the time unit, how the test stopped, and truncation."""

from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

import streamlit as st

from pages.ui import drafts
from pages.ui.controls import checked_text, is_edited, key_showing
from pages.ui.notices import refuse, tell
from pages.ui.state import current_project
from pages.ui.text import escape
from reliability_core.errors import DataError
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.rows import Rows
from reliability_core.project import DataSet, Study
from reliability_core.project.kinds import LIVES, Data
from reliability_core.project.system.design import LONGEST_UNIT
from reliability_core.project.typed_limits import LONGEST_NAME, check_length
from reliability_core.reading.options import Options
from reliability_core.views.scope import dependants

from .answers import changed
from .work import Work, revise, waiting, work_of

_UNITS = ("hours", "cycles", "days", "weeks", "months", "years", "minutes", "seconds", "km", "miles")
_STOPS = {"": "As the times suggest", "failure": "At a failure", "time": "At a set time"}
_WINDOW = {
    "truncated_below": (
        "Age at entry",
        "Units that failed younger than this could not have been in the data.",
    ),
    "truncated_above": (
        "Seen only if failed by",
        "Units that lasted longer could not have been in the data.",
    ),
}


def draw_settings(study: Study) -> None:
    name, unit, stop = st.columns(3)
    with name:
        called = study.data_set.name
        draft = drafts.about(called, "data:setting:name")
        checked_text("Name", draft, called, partial(_rename, called), disabled=study.is_stand_in)
    with unit:
        time_unit(study)
    if study.data_set.kind is LIVES:
        with stop:
            how_stopped(study)
        _truncation(study)
    _offer_to_remove(study)


def _truncation(study: Study) -> None:
    data = study.data
    for column, (keyword, (label, meaning)) in zip(st.columns(3), _WINDOW.items(), strict=False):
        edge = getattr(data, keyword)
        by_row = edge is not None and edge.min() < edge.max()
        column.number_input(
            escape(f"{label} ({study.unit})"),
            0.0,
            value=None,
            format="%g",
            placeholder="Given row by row" if by_row else "None",
            help=f"{meaning} For a value in each row, give the file a column “{label}”.",
            disabled=by_row,
            **_control(study, keyword, None if edge is None or by_row else float(edge[0])),
        )


def _offer_to_remove(study: Study) -> None:
    if needed := dependants(study):
        st.warning(
            escape(f"If you remove this data set, these lose their data: {'; '.join(needed)}."),
            icon=":material/link:",
        )
    if study.project.subsets_of(study.data_set.name):
        st.caption("If you remove this data set, its subsets keep their rows, but can no longer be changed.")
    if not study.is_stand_in:
        # Keyed by its target, so that a late click cannot fall on the next data set.
        key = f"data:remove:{study.data_set.name}"
        st.button(
            "Remove this data set", key, icon=":material/delete:", on_click=_remove, args=(study.data_set,)
        )


def _remove(data_set: DataSet) -> None:
    if current_project().data_sets.get(data_set.name) is data_set:
        current_project().remove(data_set.name)
        waiting()[:] = [work for work in waiting() if work.replaces != data_set.name]
        tell(f"“{data_set.name}” was removed. Undo brings it back.")


def how_stopped(study: Study) -> None:
    st.selectbox(
        "The test was stopped",
        _STOPS,
        format_func=_STOPS.__getitem__,
        help="The default bounds depend on it. Say so if survivors were logged after the last failure.",
        **_control(study, "stopped", study.data.stopped or ""),
    )


def time_unit(study: Study, place: str = "") -> None:
    data = study.data_set.data
    unit = data.unit
    st.selectbox(
        "Time unit",
        dict.fromkeys([*_UNITS, *([unit] if unit else [])]),
        index=None,
        accept_new_options=True,
        placeholder="Choose or type one",
        help="A label for the times. They are not converted.",
        disabled=isinstance(data, RepairLog) and data.clock != "meter",  # The calendar has set it.
        **_control(study, "unit", unit, place),
    )


def _control(study: Study, name: str, value: Any, place: str = "") -> dict[str, Any]:
    key = key_showing(f"data:setting:{name}{place}", value)
    st.session_state.setdefault(key, value)

    def apply() -> None:
        if is_edited(key, value):
            _set(study, name, st.session_state[key] or None)

    return {"key": key, "on_change": apply}


def _set(study: Study, name: str, value: Any) -> None:
    own, whole = study.data_set, study.project.whole_of(study.data_set)
    try:
        if name == "unit" and value:
            check_length("Time unit", value, LONGEST_UNIT)
        if own.subset and whole is not own and name == "stopped":
            current_project().change_subset(own, replace(own.subset, stopped=value))
        elif whole is not own:  # A unit or a window is that of all the data.
            _set(Study(study.project, whole), name, value)
            study.project.active = own.name
        elif (work := work_of(study.data_set)) and _reads_the_same(work, own.data):
            revise(work, **{name: value})
        else:
            study.project.update(_changed(study.data_set, name, value))
    except DataError as error:
        refuse(str(error))


def _rename(name: str, typed: str) -> None:
    """A new reading that waits for an answer must still take this data set's place."""
    renamed = current_project().rename(name, check_length("Name", typed, LONGEST_NAME))
    drafts.follow_rename(name, renamed)
    waiting()[:] = [replace(work, replaces=renamed) if work.replaces == name else work for work in waiting()]


def _reads_the_same(work: Work, data: Data) -> bool:
    """Otherwise a setting must not read the file again: that would ask, or replace the saved rows."""
    labels = attrgetter(*work.kind.settings)
    return not (work.differs or work.doubts) and labels(work.reading.data) == labels(data)


def _changed(data_set: DataSet, name: str, value: Any) -> DataSet:
    """An example that is changed is no longer the built-in one."""
    upload = data_set.upload
    if isinstance(rows := data_set.data, Rows):
        upload = upload and replace(upload, options=changed(upload.options, {name: value}))
        own = {"downtime_unit": None} if isinstance(rows, RepairLog) and rows.downtime is None else {}
        return replace(data_set, data=rows.changed({name: value} | own), upload=upload, example=None)
    data = data_set.life_data.replace(**{name: value})
    if upload:
        from reliability_core.reading.sentences import settings_of  # It brings the whole reader.

        options = changed(upload.options, {name: value})
        old, new = (list(map(str, settings_of(Options.of(each)))) for each in (upload.options, options))
        told = (*(line for line in data.source.reading if line not in old), *new)
        data, upload = (
            data.replace(source=replace(data.source, reading=told)),
            replace(upload, options=options),
        )
    return replace(data_set, data=data, upload=upload, example=None)
