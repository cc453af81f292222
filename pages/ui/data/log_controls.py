"""Controls for what only a log of repairs or readings has: its start and end, its fleet, its orders."""

from functools import partial
from typing import Any

import streamlit as st

from pages.ui.controls import checked_text
from reliability_core.errors import DataError
from reliability_core.project.kinds import read_file
from reliability_core.reading.repairs.options import BLANK_COUNTS, MEANINGS, NONE, LogOptions

from .overrides import AUTOMATIC, changing, in_pairs, pick
from .work import Work, revise

_MOST_WORDS = 12
_RULES = {"start": "new or first_failure", "end": "last_failure or last_row"}


def draw_log_controls(work: Work) -> None:
    st.markdown("**What was watched**")
    sheets = {
        name: name for name in work.reading.sheets if work.reading.grid and name != work.reading.grid.name
    }
    blanks = {key: meaning.capitalize() for key, meaning in BLANK_COUNTS.items()}
    in_pairs(
        [
            partial(edge, work, "start", "The log starts"),
            partial(edge, work, "end", "The log ends"),
            partial(other_systems, work),
            partial(
                _listed,
                work,
                "repeats",
                "Failures at one time",
                {"once": "Count once", "each": "Each counts"},
            ),
            partial(
                _listed, work, "downtime_unit", "Downtime in", {u: u for u in ("minutes", "hours", "days")}
            ),
            *[partial(_listed, work, "blank_counts", "An empty count is", blanks)]
            * ("blank_counts" in work.options),
            *[partial(_listed, work, "fleet", "Sheet of machines", sheets | {NONE: "None"})] * bool(sheets),
        ]
    )
    found = work.reading.table
    columns = [column for column, role in found.roles.items() if role in ("event", "state")] if found else []
    if words := list(dict.fromkeys(word for column in columns for word in column.texts))[:_MOST_WORDS]:
        st.markdown("**What each kind of order means**")
        in_pairs([partial(_meaning, work, word) for word in words])


def edge(work: Work, keyword: str, label: str) -> None:
    dated = work.reading.table and not {"age", "meter", "gap"} & set(work.reading.table.roles.values())
    _typed(
        work,
        keyword,
        label,
        placeholder="A date, as 2025-06-30" if dated else "An age or a reading",
        help=f"For machines whose {keyword} the file does not give. You may also type {_RULES[keyword]}.",
    )


def readings_start(work: Work, label: str = "Ageing began on") -> None:
    why = "For specimens with no date put in service. Times are counted from it."
    _typed(work, "start", label, placeholder="A date, as 2025-06-30", help=why)


def other_systems(work: Work, label: str = "Other systems, with no row") -> None:
    why = "Machines that never failed count too. Give their names, or how many."
    _typed(work, "other_systems", label, placeholder="Names, or a count", help=why)


def _typed(work: Work, keyword: str, label: str, **look: Any) -> None:
    def read(text: str) -> None:
        answer: dict[str, Any] = {keyword: text.strip() or None}
        error = read_file(work.file, {**work.options, **answer}).error
        if type(error) is DataError and str(error) != str(work.reading.error):
            raise error  # So that it stays in its field, beside the question.
        revise(work, **answer)

    given = work.options.get(keyword, "")
    shown = ", ".join(given) if isinstance(given, list) else str(given)
    checked_text(label, work.draft(f"{keyword}:{label}"), shown, read, **look)


def _listed(work: Work, keyword: str, label: str, options: dict[str, str]) -> None:
    control = changing(work, keyword, lambda value: {keyword: value})
    pick(label, {"": AUTOMATIC} | options, work.options.get(keyword, ""), control)


def _meaning(work: Work, word: str) -> None:
    given = dict(LogOptions.of({"events": work.options.get("events")}).events or {})
    options = {"": AUTOMATIC} | {key: words.capitalize() for key, words in MEANINGS.items()}

    def changes(new: str) -> dict[str, Any]:
        return {"events": {text: meaning for text, meaning in (given | {word: new}).items() if meaning}}

    pick(f"“{word[:40]}” means", options, given.get(word, ""), changing(work, f"event:{word}", changes))
