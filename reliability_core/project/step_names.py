"""What a step of the history is called, from what differs before and after it."""

from typing import Any

from reliability_core.life.formatting import counted

from .choice_kinds import Flag, Option, Structured
from .choices.system import SYSTEM
from .choices.table import CHOICES
from .data_set import DataSet
from .state import State
from .system.design import Design

REPLACING = "replace the data with "
"""The start of the name that whoever does so gives to the step."""
_LONGEST_VALUE = 30
_SETTINGS = {"unit": "the time unit", "stopped": "how the test stopped"}
_MENDING = {"corrections": "the corrected cells", "leave_out": "what is left out"}


def name_of_step(before: State, after: State) -> str:
    """It completes "Undo: "."""
    return (
        _of_data_sets(before, after)
        or _of_unread(before, after)
        or _of_choices(before, after)
        or (f"switch to “{after.active}”" if after.active != before.active else "change the project")
    )


def _of_data_sets(before: State, after: State) -> str | None:
    gone = [one for one in before.data_sets if one not in after.data_sets]
    new = [one for one in after.data_sets if one not in before.data_sets]
    if len(gone) == len(new) > 1:  # The others are its subsets, which follow it.
        pairs = [(old, one) for old, one in zip(gone, new, strict=True) if not (old.subset and one.subset)]
        gone, new = ([pairs[0][0]], [pairs[0][1]]) if len(pairs) == 1 else (gone, new)
    if len(gone) == len(new) == 1 and (was := gone[0].subset) and (now := new[0].subset):
        if was.conditions != now.conditions:
            return f"change the subset to {now}"
    elif not gone and new and new[-1].subset and len(new) <= 2:
        return f"take the subset where {new[-1].subset}"
    if len(gone) == len(new) == 1 and gone[0].name == new[0].name:
        return f"change {_what_changed(gone[0], new[0])} in “{new[0].name}”"
    if len(gone) == len(new) == 1 and gone[0].data is new[0].data:
        return f"rename “{gone[0].name}” to “{new[0].name}”"
    if new:
        was_asked = len(new) == 1 and len(after.unread) < len(before.unread)
        return f"{'settle the reading of' if was_asked else 'open'} {_named([one.name for one in new])}"
    if gone:
        verb = "take back an answer about" if gone[0] in after.held else "remove"
        return f"{verb} {_named([one.name for one in gone])}"
    return None


def _what_changed(old: DataSet, new: DataSet) -> str:
    was, now = (one.upload.options if one.upload else {} for one in (old, new))
    changed = [words for keyword, words in _MENDING.items() if was.get(keyword) != now.get(keyword)]
    if not changed and old.has_rows_of(new.data):
        changed = [words for n, words in _SETTINGS.items() if getattr(old.data, n) != getattr(new.data, n)]
    return " and ".join(changed) or "the reading"


def _of_unread(before: State, after: State) -> str | None:
    gone = [file.upload.name for file in before.unread if file not in after.unread]
    new = [file for file in after.unread if file not in before.unread]
    if new:
        is_known = new[0].upload.name in gone or new[0].replaces
        return f"{'change the reading of' if is_known else 'open'} {_named([f.upload.name for f in new])}"
    return f"dismiss {_named(gone)}" if gone else None


def _of_choices(before: State, after: State) -> str | None:
    names = before.data_choices | after.data_choices
    pairs = [(before.choices, after.choices)]
    pairs += [(before.data_choices.get(name, {}), after.data_choices.get(name, {})) for name in names]
    changes = [
        _of_choice(key, old.get(key), new.get(key))
        for old, new in pairs
        for key in new | old
        if old.get(key) != new.get(key)
    ]
    if len(changes) > 1:
        return f"{changes[0]}, and {counted(len(changes) - 1, 'other change')}"
    return changes[0] if changes else None


def _of_choice(key: str, old: Any, new: Any) -> str:
    choice = CHOICES[key]
    if choice is SYSTEM:
        return _of_system(*(Design.from_json(stored or SYSTEM.default) for stored in (old, new)))
    if new is None:
        return f"reset “{choice.label}”"
    if isinstance(choice, Flag):
        return f"{'tick' if new else 'clear'} “{choice.label}”"
    if not isinstance(choice, Structured):
        written = choice.options[new] if isinstance(choice, Option) else choice.write(new)
        if 0 < len(written) <= _LONGEST_VALUE and "\n" not in written:
            return f"set “{choice.label}” to {written}"
    return f"change “{choice.label}”"


def _of_system(old: Design, new: Design) -> str:
    gone = [name for name in old.system.names if name not in new.system.names]
    added = [name for name in new.system.names if name not in old.system.names]
    revalued = [name for name in new.system.names if name not in added and old.value(name) != new.value(name)]
    if len(gone) == len(added) == 1 and old.value(gone[0]) == new.value(added[0]) and not revalued:
        return f"rename block “{gone[0]}” to “{added[0]}”"
    if (gone or added) and (revalued or (gone and added)):
        return "replace the system"
    if old.mission != new.mission and old.text == new.text:
        return "change the mission time"
    for verb, names in (("add", added), ("delete", gone), ("change", revalued)):
        if names:
            return f"{verb} block “{names[0]}”" if len(names) == 1 else f"{verb} {len(names):,} blocks"
    return "change the system"


def _named(names: list[str]) -> str:
    return f"“{names[0]}”" + (f" and {len(names) - 1:,} more" if len(names) > 1 else "")
