"""The stress, the test's further stresses and conditions, and what an S-N test's stress measures."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.life.columns import Values
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import loads, numbers, units, words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.log import Log, cautions, notes
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.facts import RoleGiven
from reliability_core.reading.roles.assignment import Listing, Roles
from reliability_core.reading.roles.fatigue import counts_cycles, load_columns
from reliability_core.reading.tables.columns import Column

from .kept import kept_names, with_values
from .labels import labels_of
from .load_ratios import load_ratios, rounded_ratios
from .rows import Rows
from .values.decimals import decimal_mark

_WORKED_OUT = "Load ratio (worked out)"


def with_stress(roles: Roles, log: Log, column: Column, rows: Rows, source: NDArray[np.intp]) -> Rows:
    values, written = _levels(roles, log, column)
    stress = values[source][rows.at]
    if len(written) < 2 and not np.isnan(stress).any():
        unit = written.pop() if written else units.stress_unit_in(column.header)
        return replace(rows, stress_unit=unit).adding(stress=stress)
    bad = np.isnan(values[source]) & np.isin(np.arange(len(values)), rows.at)
    usually_given = bad.mean() <= 0.25  # Otherwise it may apply to some units only.
    if bad.any() and (column.chosen or (roles.options.strict and usually_given)):
        column.refuse(log, bad & ~column.cells.filled, "the stress is missing")
        column.refuse(log, bad, "the stress “{}” is not a number")
        return rows
    why = f"{column.address(bad.argmax())} has no number" if bad.any() else "its cells are in different units"
    log.add(cautions.StressNotRead(column.label, why), RoleGiven(column.index, "ignore", "unread_stress"))
    if not usually_given:
        return rows
    answers = {"stress": "As the stress, once it is mended"} if bad.any() else {"group": "As groups"}
    asked = roles.question(column, "How should {} be used?", answers | {"ignore": "Not at all"})
    finding = f"{column.label} seems to be a stress, but {why}."
    log.add(Doubt(finding, "It was not used, so its levels are pooled.", *asked.args))
    return rows


def stress_levels(roles: Roles, log: Log, column: Column) -> tuple[Floats, str | None]:
    """Each cell's number, with NaN for any other cell, and their one unit."""
    values, written = _levels(roles, log, column)
    if len(written) > 1:
        raise DataError(f"The cells of {column.label} are in different units. Write them all in one.")
    return values, written.pop() if written else units.stress_unit_in(column.title)


def _levels(roles: Roles, log: Log, column: Column) -> tuple[Floats, set[str | None]]:
    """Each cell's number, and the units that are written beside them."""
    texts, codes = column.cells.distinct
    decimal = "." if column.cells.native.any() else decimal_mark(roles, log, column)
    found = [re.fullmatch(rf"\+?(-?{numbers.NUMBER})\s*(\D*)", text.replace("−", "-")) for text in texts]
    values = np.array([numbers.to_number(match[1], decimal) if match else np.nan for match in found])
    written = {units.stress_unit_in(f"({match[2]})") for match in found if match and match[2]}
    return values[codes], written


def with_conditions(listing: Listing, log: Log, rows: Rows, source: Callable[[Column], Indices]) -> Rows:
    """Keeps each as the numbers or the labels that a fit takes. `source` gives the cell of each row."""
    names, stress = kept_names(listing), listing.get("stress") if "stress" in rows.extras else None
    measure = _measure(listing, log, stress) if stress else ""
    conditions: dict[str, Values] = {}
    for column in listing.having("condition"):
        if column in names and len(set(values := _condition(listing, log, column, source(column)))) > 1:
            ratios = _ratios(column, values, stress, rows) if measure and stress else None
            conditions |= {names[column]: values} if ratios is None else {_WORKED_OUT: ratios}
            log.add(*([] if ratios is None else [notes.RatioWorkedOut(column.label, _WORKED_OUT)]))
    key = names.get(stress, "") if stress else ""
    kept = with_values(rows.kept, conditions | ({key: rows.extras["stress"]} if key else {}))
    unit = rows.unit or (_unit_of_n(listing) if measure else None)
    found = replace(rows, kept=kept, unit=unit)
    return replace(found, stress_column=key, conditions=tuple(conditions), stress_measure=measure)


def _condition(listing: Listing, log: Log, column: Column, source: Indices) -> Values:
    texts, codes = column.cells.distinct
    used = np.isin(np.arange(len(codes)), source)
    missing = np.array([words.is_nothing(t) and not t.isalpha() for t in texts])[codes]  # "None" is a grease.
    column.refuse(log, missing & used, "the condition is missing")
    if column.kind == "number" or all(re.match(r"[-−+]?\d", text) for text in column.texts):
        values, written = _levels(listing.roles, log, column)
        if len(written) < 2 and not (bad := np.isnan(values) & used & ~missing).any():
            return values[source]
        why = "its cells are in different units" if len(written) > 1 else None
        log.add(
            cautions.ConditionAsLabels(column.label, why or f"{column.address(bad.argmax())} has no number")
        )
    return labels_of(column)[source]


def _ratios(column: Column, values: Values, stress: Column, rows: Rows) -> Floats | None:
    """Where the condition is a second measure of the load, and it was their ratio that the test held."""
    measures = load_columns([stress, column])
    if values.dtype.kind != "f" or "ratio" in measures.values():
        return None
    ratios = load_ratios(stress, rows.extras["stress"], column, values)
    rounded = None if ratios is None else rounded_ratios(ratios)
    return rounded if rounded is not None and 1 < len(set(rounded)) < len(set(values)) else None


def _measure(listing: Listing, log: Log, stress: Column) -> str:
    """Empty unless this is an S-N test."""
    measures = {c: m for c, m in load_columns(listing.columns).items() if m in loads.SIZES}
    lives = listing.having("time", "lower", "upper", "failures", "suspensions")
    in_cycles = any(map(counts_cycles, lives)) or listing.options.unit == "cycles"
    if listing.options.kind != "fatigue" and not (stress in measures and in_cycles):
        return ""
    return tell_measure(log, stress, listing.having("ignore", "group", "condition"))


def tell_measure(log: Log, stress: Column, unused: list[Column]) -> str:
    """Says which measure of the load is the stress, and which others were passed over."""
    measures = {c: m for c, m in load_columns(dict.fromkeys([stress, *unused])).items() if m in loads.SIZES}
    measure = measures.pop(stress, "unstated")
    log.add(notes.StressMeasure(stress.label, measure, [column.label for column in measures]))
    return measure


def _unit_of_n(listing: Listing) -> str | None:
    """In an S-N table, N counts cycles and 2N reversals."""
    life = next(filter(counts_cycles, listing.having("time")), None)
    return None if life is None else "reversals" if life.header.startswith("2") else "cycles"
