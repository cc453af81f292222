"""What a subset asks of one column: some of its labels, or a range of its numbers or dates."""

from dataclasses import dataclass
from datetime import date
from typing import Any, TypeAlias

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.columns import Values, as_labels, label_of
from reliability_core.life.formatting import listed, typed
from reliability_core.numerics.arrays import Mask

from .kinds import Data

_ROLES = {
    "group": "Group",
    "mode": "Failure mode",
    "stress": "Stress",
    "system": "System",
    "specimen": "Specimen",
}
_MOST_NAMED = 4


@dataclass(frozen=True)
class Labels:
    column: str
    labels: tuple[str, ...]
    """An empty one stands for a blank."""
    excluded: bool = False
    """The rows with any other label. A blank is no label, so its row is not among them."""

    def __post_init__(self) -> None:
        if not self.labels:
            raise DataError(f"Choose at least one label of “{self.column}”.")

    def values(self, data: Data) -> Values:
        return as_labels(column_of(data, self.column))

    def holds(self, values: Values) -> Mask:
        wanted = set(self.labels)
        among = np.fromiter((value in wanted for value in values), bool, len(values))
        return ~among & ~is_blank(values) if self.excluded else among

    def __str__(self) -> str:
        names = [label or "blank" for label in self.labels]
        if len(names) > _MOST_NAMED + 1:
            names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED:,} more"]
        return f"{self.column} is {'not ' * self.excluded}{listed(names, 'or')}"


@dataclass(frozen=True)
class Range:
    """Both ends are in it, and either may be open. A date, such as "2025-06-30", is that whole day."""

    column: str
    least: float | str | None = None
    most: float | str | None = None

    def __post_init__(self) -> None:
        ends = [end for end in (self.least, self.most) if end is not None]
        if not ends:
            raise DataError(f"Give at least one end of the range of “{self.column}”.")
        if not all(map(_is_day if self.of_dates else _is_number, ends)):
            raise DataError(f"The ends of “{self.column}” must be numbers, or dates such as 2025-06-30.")
        if ends != sorted(ends):
            raise DataError(f"The range of “{self.column}” ends before it starts.")

    @property
    def of_dates(self) -> bool:
        return isinstance(self.least, str) or isinstance(self.most, str)

    def values(self, data: Data) -> Values:
        values = ordered_column(data, self.column)
        if values is None or (values.dtype.kind == "M") != self.of_dates:
            kind = "dates" if self.of_dates else "numbers"
            raise DataError(f"The column “{self.column}” holds something other than {kind}.")
        return values

    def holds(self, values: Values) -> Mask:
        inside = ~is_blank(values)
        values = values.astype("datetime64[D]") if self.of_dates else values
        if self.least is not None:
            inside &= values >= np.array(self.least, values.dtype)
        if self.most is not None:
            inside &= values <= np.array(self.most, values.dtype)
        return inside

    def __str__(self) -> str:
        least, most = (e if e is None or isinstance(e, str) else typed(e) for e in (self.least, self.most))
        if least and most:
            return (
                f"{self.column} is {least}" if least == most else f"{self.column} is from {least} to {most}"
            )
        if self.of_dates:
            return f"{self.column} is {least} or later" if least else f"{self.column} is {most} or earlier"
        return f"{self.column} is at least {least}" if least else f"{self.column} is at most {most}"


Condition: TypeAlias = Labels | Range


def column_names(data: Data) -> list[str]:
    """All that a condition can name, the group or the system first."""
    return list(dict.fromkeys([*_with_a_role(data), *data.columns]))


def roles_of(data: Data, name: str) -> set[str]:
    """What the reader used this column for."""
    return {role for role, label in data.source.roles if label.startswith(f"“{name[:60]}” (")}


def labels_in(data: Data, name: str) -> list[str]:
    """In the order of the column's values."""
    return list(map(label_of, np.unique(column_of(data, name))))


def role_column(data: Data, role: str) -> str | None:
    """What conditions call the data's own array, such as its "group": its header, if any."""
    if getattr(data, role, None) is None:
        return None
    labels = [label for each, label in data.source.roles if each == role]
    if len(labels) == 1 and (title := labels[0][1:].rpartition("” (")[0]):
        return title
    return f"{_ROLES[role]} (as analysed)" if _ROLES[role] in data.columns else _ROLES[role]


def column_of(data: Data, name: str) -> Values:
    if role := _with_a_role(data).get(name):
        return np.asarray(getattr(data, role))
    if name not in data.columns:
        raise DataError(f"The data has no column “{name}”.")
    return data.columns[name]


def ordered_column(data: Data, name: str) -> Values | None:
    """Its numbers or dates. A group is text, though its column may be of either."""
    found = (column_of(data, name), data.columns.get(name))
    return next((values for values in found if values is not None and values.dtype.kind in "fM"), None)


def is_blank(values: Values) -> Mask:
    return np.asarray(np.isnan(values) if values.dtype.kind in "fM" else values == "")


def exclude_each_other(one: Condition, other: Condition) -> bool:
    """Whether no row of any data could meet both."""
    if one.column != other.column:
        return False
    if isinstance(one, Labels) and isinstance(other, Labels):
        named, rest = sorted((one, other), key=lambda each: each.excluded)
        return not named.excluded and not rest.holds(np.array(named.labels, dtype=object)).any()
    if isinstance(one, Range) and isinstance(other, Range) and one.of_dates == other.of_dates:
        gaps: list[tuple[Any, Any]] = [(one.most, other.least), (other.most, one.least)]
        return any(end is not None and start is not None and end < start for end, start in gaps)
    return False


def _with_a_role(data: Data) -> dict[str, str]:
    return {name: role for role in _ROLES if (name := role_column(data, role))}


def _is_number(end: Any) -> bool:
    return isinstance(end, int | float) and not isinstance(end, bool) and abs(end) < 1e308


def _is_day(end: Any) -> bool:
    try:
        return isinstance(end, str) and date.fromisoformat(end).isoformat() == end
    except ValueError:
        return False
