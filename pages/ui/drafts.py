"""Input that is not in the project yet. It outlives its control, and the tab's storage keeps it too.

A draft is plain JSON under a name, which must say all that the draft is about.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from reliability_core.project.weights import weigh

T = TypeVar("T", str, bool)
Edits = dict[str, Any]

_KEY = "drafts"
_MOST_DRAFTS = 300
_MOST_BYTES = 60_000_000


@dataclass(frozen=True)
class _Control:
    key: str
    blank: object = None
    """What a field shows where there is no draft."""
    earlier: list[Edits] | None = None
    """For a table: the edits that it was drawn with."""


@dataclass
class _Drafts:
    values: dict[str, Any] = field(default_factory=dict)
    controls: dict[str, _Control] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    made: int = 0
    closed: dict[str, Any] = field(default_factory=dict)
    """Kept for Undo, and never in the tab's storage."""


def everything() -> dict[str, Any]:
    collect()
    return _drafts().values


def restore(values: dict[str, Any]) -> None:
    _drafts().values = values | everything()
    _drafts().controls.clear()


def close() -> None:
    drafts = _drafts()
    drafts.closed, drafts.values = everything(), {}
    drafts.controls.clear()


def reopen() -> None:
    restore(_drafts().closed)


def about(data_set: str, name: str) -> str:
    """The name of a draft that belongs to a data set, whose own name holds no line break."""
    return f"{name}\n{data_set}"


def follow_rename(old: str, new: str) -> None:
    """They stay under the old name too, for Undo."""
    was, now = about(old, ""), about(new, "")
    moved = {name.removesuffix(was) + now: v for name, v in everything().items() if name.endswith(was)}
    for name in [*(name for name in everything() if name.endswith(now)), *moved]:
        put(name, deepcopy(moved.get(name)))


def get(name: str, default: Any = None) -> Any:
    return everything().get(name, default)


def put(name: str, value: object) -> None:
    """None drops it. Its control starts afresh."""
    _drafts().controls.pop(name, None)
    _set(name, value)


def keep_refused(name: str, typed: object, problem: str, over: str) -> None:
    """An entry that was refused, and the value that is in use instead, as its field writes it."""
    put(name, {"typed": typed, "problem": problem, "over": over})


def refused(name: str, over: str) -> dict[str, Any] | None:
    """It lapses when the value in use changes."""
    found: dict[str, Any] | None = get(name)
    if found and found["over"] != over:
        put(name, None)
        return None
    return found


def collect() -> None:
    """From the controls, while Streamlit still holds what is in them."""
    controls = _drafts().controls
    for name, control in list(controls.items()):
        if control.key not in st.session_state:
            continue
        entered = st.session_state[control.key]
        if control.earlier is None:
            _set(name, None if entered == control.blank else entered)
        else:
            edits = {part: deepcopy(changes) for part, changes in entered.items() if changes}
            _set(name, [*control.earlier, *filter(None, [edits])] or None)


def entry(
    widget: Callable[..., object],
    label: str,
    name: str,
    blank: T,
    *,
    on_change: Callable[[], object] = collect,
    **look: Any,
) -> None:
    """A text field or a tick box, which shows `blank` until it is changed."""
    draft = _drafts().values.get(name)
    shown = draft if isinstance(draft, type(blank)) else blank
    widget(label, value=shown, key=_control(name, blank=blank).key, on_change=on_change, **look)


def table(name: str, frame: pd.DataFrame, **look: Any) -> None:
    """An editable table. While it is on the page it is given the same cells, or it would lose its place."""
    control = _control(name, earlier=_drafts().values.get(name, []))
    st.data_editor(_with_edits(frame, control.earlier or []), key=control.key, on_change=collect, **look)


def edited(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    return _with_edits(frame, get(name, []))


def edited_cells(name: str) -> dict[int, dict[str, Any]]:
    """By the row's position and the column, for a table whose rows are fixed."""
    rows: dict[int, dict[str, Any]] = {}
    for edits in get(name, []):
        for position, cells in edits.get("edited_rows", {}).items():
            rows.setdefault(int(position), {}).update(cells)
    return rows


def _drafts() -> _Drafts:
    drafts: _Drafts = st.session_state.setdefault(_KEY, _Drafts())
    return drafts


def _set(name: str, value: object) -> None:
    values = _drafts().values
    if value is None:
        values.pop(name, None)
    elif values.get(name) != value:
        values.pop(name, None)
        values[name] = value
        if len(values) > _MOST_DRAFTS:
            del values[next(iter(values))]
            st.toast(f"The oldest unfinished entry was cleared: {_MOST_DRAFTS} are kept.")
        _make_room(name)


def _make_room(latest: str) -> None:
    """The largest go first, so that as few as can be are lost. The latest stays."""
    drafts = _drafts()
    drafts.sizes.pop(latest, None)
    sizes = drafts.sizes = {name: drafts.sizes.get(name) or weigh(v) for name, v in drafts.values.items()}
    for name in sorted(sizes.keys() - {latest}, key=sizes.__getitem__, reverse=True):
        if sum(sizes.values()) <= _MOST_BYTES or sizes[name] < _MOST_BYTES / _MOST_DRAFTS:
            return
        put(name, None)
        del sizes[name]
        st.toast(f"An earlier paste was cleared: unfinished input may take {_MOST_BYTES // 10**6} MB.")


def _control(name: str, blank: object = None, earlier: list[Edits] | None = None) -> _Control:
    """One that has been off the page comes back under a new key, so that no old edit is made twice."""
    drafts = _drafts()
    if name not in drafts.controls or drafts.controls[name].key not in st.session_state:
        drafts.controls = {n: one for n, one in drafts.controls.items() if one.key in st.session_state}
        drafts.made += 1
        drafts.controls[name] = _Control(f"draft:{drafts.made}:{name}", blank, earlier)
    return drafts.controls[name]


def _with_edits(frame: pd.DataFrame, sittings: list[Edits]) -> pd.DataFrame:
    if not sittings:
        return frame
    rows, blank = frame.to_dict("records"), {c: False if frame[c].dtype == bool else "" for c in frame}
    for edits in sittings:
        for position, cells in edits.get("edited_rows", {}).items():
            if int(position) < len(rows):
                rows[int(position)].update(cells)
        deleted = set(edits.get("deleted_rows", ()))
        rows = [row for position, row in enumerate(rows) if position not in deleted]
        rows += map(dict, edits.get("added_rows", ()))
    index = frame.index
    if isinstance(index, pd.RangeIndex):
        index = pd.RangeIndex(index.start, index.start + len(rows), name=index.name)
    cells = [[row.get(column) or empty for column, empty in blank.items()] for row in rows]
    return pd.DataFrame(cells, index, frame.columns).astype(frame.dtypes.to_dict())
