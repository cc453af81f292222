"""The keywords of any table."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from reliability_core.errors import DataError
from reliability_core.reading.cells import units
from reliability_core.reading.options import Options, _pairs

OF_ANY_TABLE = (
    *("sheet", "header_row", "cell_range", "decimal", "date_order", "unit"),
    *("separator", "encoding", "corrections", "leave_out"),
)


def checked_table(
    keywords: Mapping[str, Any], known: Collection[str], roles: Collection[str], noun: str
) -> Options:
    """Those about the table, with `columns`. Any that is not `known` is refused."""
    given = {name: value for name, value in keywords.items() if value is not None}
    for name in given.keys() - set(known):
        raise DataError(f"{name} is not a keyword for {noun}. These are: {', '.join(known)}.")
    table = Options.of({name: given.get(name) for name in OF_ANY_TABLE})
    return replace(table, columns=_pairs("columns", given.get("columns", {}), roles), strict=True)


def unit_of(text: str | None) -> str | None:
    return (units.unit_named(text) or text.strip() or None) if text else None
