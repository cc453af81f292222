"""Signs that pandas took a file apart wrongly before the frame came here."""

from __future__ import annotations

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.reading.cells.headers import is_value
from reliability_core.reading.files.frame_names import FrameNames
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.options import Options
from reliability_core.reading.tables.table import Table

from .evidence import Evidence


def check_labels(table: Table, options: Options) -> None:
    """Column labels are read as a unit only on the user's word."""
    grid, names = table.grid, table.grid.names
    if not isinstance(names, FrameNames) or not (grid.transposed or grid.rows[table.rows[0]] < names.top):
        return
    if options.header_row is None and not grid.transposed:
        labels = [label for label in grid.row(table.rows[0]) if label]
        raise AmbiguousDataError(
            f"The column labels, {quoted(labels[:4])}, look like a row of data, as when pandas reads a table "
            "that has no header. Are they?",
            "header_row",
            {0: "Yes: there is no header", names.top: "No: they are labels"},
        )
    for label in names.labels:
        if isinstance(label, str) and is_value(label) and f"{label}.1" in names.labels:
            raise DataError(
                f"The label “{label}.1” may be pandas' name for a second “{label}”. "
                "Read the table again with header=None."
            )


def index_from_data(evidence: Evidence) -> Doubt | None:
    """Where rows have more cells than the header, pandas makes the first the index and shifts the rest."""
    body, life = evidence.table.body, evidence.life
    names = body.grid.names
    if not isinstance(names, FrameNames) or life is None or life.chosen or not names.top:
        return None
    last = body.columns[-1]
    if len(names.labels) == 1 and last.is_whole and last.values.max() < 100:
        sign, cure = f"{last.label} could be its decimals", 'sep=";", decimal=","'
    elif not last.cells.filled.any():
        sign, cure = f"the last column, {last.label}, is empty", "index_col=False"
    else:
        return None
    if not names.index_may_be_data:
        return None
    return Doubt(
        f"The index has no name and looks like data, and {sign}. If pandas shifted the columns, read the "
        f"table again with {cure}.",
        "They were read as they are labelled.",
        f"Does {life.label} hold the times?",
        "columns",
        {evidence.answer(life, "time"): "Yes"},
    )
