"""A subset's parent, conditions and account as plain JSON, and back. docs/project.md states the format."""

from typing import Any

from reliability_core.errors import DataError
from reliability_core.life import checks

from .conditions import Condition, Labels, Range
from .fields import Fields, filled, place
from .subset import Subset


def write_subset(subset: Subset) -> dict[str, Any]:
    return filled(
        parent=subset.parent,
        conditions=list(map(write_condition, subset.conditions)),
        stopped=subset.stopped,
        out_of=subset.out_of,
        blank=subset.blank,
        warnings=list(subset.warnings),
        outdated=subset.outdated,
    )


def read_subset(value: object) -> Subset:
    fields = Fields(value, ("parent", "conditions", "stopped", "out_of", "blank", "warnings", "outdated"))
    conditions = []
    for number, entry in enumerate(fields.get("conditions", list), 1):
        with place(f"Condition {number}"):
            conditions.append(read_condition(entry))
    if not conditions:
        raise DataError("It needs at least one condition.")
    if not fields.get("parent", str):
        raise DataError("The name of its parent is empty.")
    return Subset(
        fields.get("parent", str),
        tuple(conditions),
        checks.one_of("stopped", fields.get("stopped", str, None), ("failure", "time", None)),
        fields.get("out_of", int, 0),
        fields.get("blank", int, 0),
        fields.texts("warnings"),
        fields.get("outdated", str, ""),
    )


def write_condition(condition: Condition) -> dict[str, Any]:
    if isinstance(condition, Labels):
        return {"column": condition.column, "is_not" if condition.excluded else "is": list(condition.labels)}
    ends = {"from": condition.least, "to": condition.most}
    return {"column": condition.column} | {key: end for key, end in ends.items() if end is not None}


def read_condition(entry: Any) -> Condition:
    fields = Fields(entry, ("column", "is", "is_not", "from", "to"))
    column = fields.get("column", str)
    match [key for key in ("is", "is_not", "from", "to") if key in fields]:
        case [("is" | "is_not") as key]:
            return Labels(column, fields.texts(key), excluded=key == "is_not")
        case ["from"] | ["to"] | ["from", "to"]:
            return Range(column, entry.get("from"), entry.get("to"))
    raise DataError("It needs “is”, or “is_not”, or a range with “from” and “to”.")
