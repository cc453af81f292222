"""Cells that call a specimen invalid. Whatever broke, it was not the life that the test measures."""

from __future__ import annotations

import re
from collections.abc import Iterable

from reliability_core.life.formatting import counted
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.log import Log, notes
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.roles.fatigue import load_columns
from reliability_core.reading.tables.columns import Column

_CLAUSE = re.compile(r"[,;:()\[\]]|\s[-–—]|[-–—]\s")


def invalid_texts(roles: Roles, column: Column, texts: Iterable[str]) -> list[str]:
    if roles.options.invalid == "as_written":
        return []
    if column.tells_validity:
        return [text for text in texts if words.is_word(text, "no") or _says(text, "invalid")]
    found = {text: "invalid" if _says(text, "invalid") else _says(text, "misplaced") for text in texts}
    # Elsewhere a grip is a part, and may well fail.
    is_of_specimens = any(found.values()) and bool(load_columns(roles.having("stress")))
    return [text for text, sign in found.items() if sign == "invalid" or (sign and is_of_specimens)]


def _says(text: str, tag: str) -> bool:
    clauses = [clause for clause in _CLAUSE.split(text) if tag in words.lexicon("validity").tags(clause)]
    denied = tag == "misplaced" and any(re.search(r"(?i)\b(no|not|away|nicht)\b", c) for c in clauses)
    return bool(clauses) and not denied


def tell_of_invalid(roles: Roles, log: Log, column: Column, positions: Indices) -> None:
    if not len(positions):
        return
    answer = roles.options.invalid
    log.add(notes.InvalidSpecimens([column.address(n) for n in positions], answer == "running"))
    if answer:
        return
    first, several = positions[0], len(positions) > 1
    them = "them" if several else "it"
    choices = {"leave_out": f"Leave {them} out", "running": f"Take {them} as still running when stopped"}
    if roles[column] != "status":
        choices["as_written"] = f"Pass over {column.label}: the test was valid"
    log.add(
        Doubt(
            f"{column.label} says “{column.cells[first][:60]}” at {column.address(first)}, so "
            f"{counted(len(positions), 'specimen')} {'seem' if several else 'seems'} invalid.",
            f"{'They were' if several else 'It was'} left out.",
            f"What should be done with {them}?",
            "invalid",
            choices,
        )
    )
