"""Which profile each row of the results had, and in which of its steps the row ended."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.reading.cells import words
from reliability_core.reading.layouts.stresses import stress_levels
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import UnlistedSurvivors
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.other_kinds.sheet import Sheet

from .schedule import Steps, profile_names, step_key


def profiles_of(sheet: Sheet, known: list[str], at: Indices) -> list[str]:
    column = sheet.get("profile") or (sheet.get("group") if len(known) > 1 else None)
    if len(known) == 1 and not (column and column.varies):
        return known * len(at)
    if column is None and not sheet.body.table.sections:
        raise DataError(
            f"There are several profiles, {quoted(known)}, and no column says which each unit had."
        )
    labels = profile_names(sheet.giving("profile", column) if column else sheet)
    names = {label: _named(label, known) for label in set(labels)}
    unknown = np.array([names[label] is None for label in labels]) & np.isin(np.arange(len(sheet)), at)
    fault = f"the profile is not {quoted(known, 'or')}".replace("{", "(").replace("}", ")")
    (column or sheet.body.columns[0]).refuse(sheet.log, unknown, fault)
    stop_if_bad(sheet.log)
    return [names[labels[row]] or "" for row in at]


def _named(label: str, known: list[str]) -> str | None:
    """ "B" and "Profile B" are one."""
    own = set(words.tokens(label))
    same = [name for name in known if words.key(name) == words.key(label)]
    alike = [
        name for name in known if own and (own <= set(words.tokens(name)) or own >= set(words.tokens(name)))
    ]
    return same[0] if same else alike[0] if len(alike) == 1 else None


def last_steps(sheet: Sheet, at: Indices, profiles: list[Steps]) -> tuple[Floats, Floats]:
    """The start and end of each row's last step, by its number or its stress. NaN where it has neither."""
    step, stress = sheet.get("step"), sheet.get("stress")
    column, edges = step or stress, np.full((len(at), 2), np.nan)
    if column is None:
        return edges[:, 0], edges[:, 1]
    levels = stress_levels(sheet.shared, sheet.log, column)[0] if step is None else None
    unknown = np.zeros(len(sheet), dtype=bool)
    listed = len(at) - bool(sheet.log.of(UnlistedSurvivors))
    for n, (row, steps) in enumerate(zip(at[:listed], profiles, strict=False)):
        if words.is_nothing(text := column.cells[row]):
            continue
        same = (
            np.array(steps.labels) == step_key(text)
            if levels is None
            else np.isclose(steps.stresses, levels[row])
        )
        unknown[row] = not same.any()
        if same.sum() == 1:
            edges[n] = steps.starts[same][0], steps.ends[same][0]
    column.refuse(sheet.log, unknown, f"the profile has no step {'' if step else 'at '}“{{}}”")
    stop_if_bad(sheet.log)
    return edges[:, 0], edges[:, 1]
