"""Where a set of life data came from."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class LeftOut:
    """A row of the file that is not in the data."""

    row: Any
    """Its number as a spreadsheet shows it, or its label in a DataFrame's index."""
    reason: str
    cells: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    """The file, how it was read, what to beware of, and the rows left out."""

    name: str = ""
    sha256: str = ""
    reading: tuple[str, ...] = ()
    """One sentence for each decision: the sheet, each column's role, each status word."""
    warnings: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    credit: str = ""
    doubts: tuple[str, ...] = ()
    """Where the file could be read another way, which would change the answer."""
    roles: tuple[tuple[str, str], ...] = ()
    """The role and the label of each column that was used, such as ("time", "“Hours” (column B)")."""
    insisted: str = ""
    """What the table seems to be, where the user had it read as lives all the same."""
    returns_at: str = ""
    """Where returns were counted by period, how they were read: "interval" or "period_end"."""
    stress_column: str = ""
    """The key in the data's `columns` of its `stress`, where one column gave that."""
    conditions: tuple[str, ...] = ()
    """The keys in the data's `columns` of the test's further stresses and conditions."""
    stress_measure: str = ""
    """Only of an S-N test: whether its stress is the "amplitude", "range" or "maximum", or is "unstated"."""
