"""Controls for what each column is, and what each status word means."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from reliability_core.errors import DataError
from reliability_core.project.kinds import table_options
from reliability_core.reading.options import MEANINGS
from reliability_core.reading.result import TableReading

from .overrides import changing, in_pairs, pick
from .work import Work

_MOST_SHOWN = 10


def draw_roles(work: Work) -> None:
    if not (columns := _columns(work)):
        return
    shown = list(columns)
    if len(columns) > _MOST_SHOWN:
        shown = [name for name, (_, role) in columns.items() if role not in ("ignore", None)][:_MOST_SHOWN]
    controls: list[Callable[[], object]] = [partial(_role, work, name, *columns[name]) for name in shown]
    st.markdown("**What each column is**")
    in_pairs(controls)
    if rest := {name: label for name, (label, _) in columns.items() if name not in shown}:
        left, right = st.columns(2, gap="xsmall")
        name = left.selectbox(
            f"{'Another' if shown else 'A'} column, of {len(rest):,}",
            list(rest),
            None,
            rest.__getitem__,
            key=work.key("another"),
            placeholder="Choose, or type its header",
        )
        if name is not None:
            with right:
                _role(work, name, *columns[name])
    if (found := work.reading.table) and found.statuses:
        st.markdown("**What each status means**")
        in_pairs([partial(_status, work, found, *each) for each in found.statuses.items()])


def _columns(work: Work) -> dict[str, tuple[str, str | None]]:
    """By letter: the label, and the role. Where no table was found, the sheet's own columns."""
    if found := work.reading.table:
        return {
            c.name: (f"{c.name}: {c.title[:40] or _first(c.texts)}", c.chosen or role)
            for c, role in found.roles.items()
        }
    if (grid := work.reading.grid) is None:
        return {}
    options = table_options(work.options)
    try:
        grid = grid.within(*options.cell_range) if options.cell_range else grid
    except DataError:
        return {}
    tops = {grid.column_name(n): cells[cells.filled.argmax()] for n, cells in enumerate(grid.cells)}
    return {name: (f"{name}: {_first([top])}", options.chosen_roles.get(name)) for name, top in tops.items()}


def _first(texts: list[str]) -> str:
    return f"{texts[0][:30]}, …" if texts else "(empty)"


def _role(work: Work, name: str, label: str, role: str | None) -> None:
    control = changing(work, f"role:{name}", partial(_giving, work, name))
    names = {key: meaning.capitalize() for key, meaning in work.kind.roles.items()}
    pick(label, names, role, control | {"placeholder": "Choose its role"})


def _giving(work: Work, name: str, role: str | None) -> dict[str, Any]:
    """Another column gives up a role that only one can have, and its status words go with it."""
    chosen, found = table_options(work.options).chosen_roles, work.reading.table
    if found:  # Earlier answers may name a column by its header.
        chosen = {column.name: column.chosen for column in found.body.columns if column.chosen}
    shared = work.kind.options.SHARED_ROLES
    kept = {n: r for n, r in chosen.items() if n != name and (r != role or role in shared)}
    changes = {"columns": kept | ({name: role} if role else {}), "time": None}
    return changes | ({"status": None} if "status" in (role, _columns(work)[name][1]) else {})


def _status(work: Work, found: TableReading, word: str, meaning: str) -> None:
    options = {key: words.capitalize() for key, words in MEANINGS.items()}
    given = dict(found.body.options.status or {})
    control = changing(work, f"status:{word}", lambda new: {"status": given | {word: new}})
    pick(f"“{word[:40]}” means", options, meaning, control)
