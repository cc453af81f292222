"""How the data was read, as it stands beside every answer."""

from collections.abc import Sequence

from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.repair_log import RepairLog
from reliability_core.project import DataSet
from reliability_core.project.kinds import Data, Kind, kind_of
from reliability_core.reading.options import TALLY_ROLES

from . import subsets, wording

_ENDS = ("end", "failed_on", "last_seen")
_MOST_NAMED = 2


def in_one_line(data: Data) -> str:
    """Which column is the life, which the status, and the totals. Only those, if no file was read."""
    totals = wording.totals(data)
    if not data.source.roles:
        return f"{totals}."
    if isinstance(data, RepairLog):
        return _of_log(data)
    if not isinstance(data, LifeData):
        return _of_a_test(data)
    if status := _status(data):
        return f"{_life(data)}. {status}. {totals}."
    units = "the one unit" if data.units == 1 else f"all {data.units:,} units"
    return f"{_life(data)}. No status column, so {units} failed."


def of_data_set(data_set: DataSet) -> str:
    """The same, after the subset that it is."""
    return subsets.named(data_set) + in_one_line(data_set.data)


def doubts(data_sets: Sequence[DataSet], *, insisted: bool = True) -> list[str]:
    """Each under its data set's name, where there are several. With `insisted`, those overruled too."""
    return [
        f"In “{data_set.name}”: {doubt}" if len(data_sets) > 1 else doubt
        for data_set in data_sets
        for doubt in (*data_set.data.source.doubts, data_set.data.source.insisted * insisted)
        if doubt
    ]


def why_not(data_set: DataSet, needed: Kind) -> str:
    """For a page that analyses another kind of data."""
    kind = data_set.kind
    return f"“{data_set.name}” is {kind.noun}, and this page needs {needed.noun}. {kind.holds}"


def _of_log(log: RepairLog) -> str:
    named = {
        "Machine": _columns(log, "system"),
        "Time": _columns(log, "age", "meter", "gap") or _columns(log, "date", "period", "exposure"),
        "Failures": _columns(log, "count", "total") or _columns(log, "event"),
    }
    said = "".join(f"{name}: {columns}. " for name, columns in named.items() if columns)
    aside = len(log.source.left_out)
    return f"{said}{wording.totals(log)}" + (
        f", with {formatting.counted(aside, 'row')} set aside." if aside else "."
    )


def _of_a_test(data: Data) -> str:
    meanings, used = kind_of(data).roles, dict(data.source.roles)
    named = (f"{formatting.sentence_case(meanings[r])}: {_columns(data, r)}. " for r in meanings if r in used)
    return f"{''.join(named)}{wording.totals(data)}."


def _life(data: LifeData) -> str:
    if (failures := _columns(data, "failures")) and _columns(data, "suspensions"):
        return f"Failures: {failures}"
    if times := _columns(data, "time", "failures", "suspensions"):
        return f"Life: {times}"
    lower, upper, start, end = (_columns(data, *r) for r in (["lower"], ["upper"], ["start"], _ENDS))
    if lower and upper:
        return f"Life: between {lower} and {upper}"
    if start and end:
        return f"Life: from {start} to {_columns(data, *_ENDS, last='or')}"
    if start:
        return f"Life: the time since {start}"
    return f"Life: {lower or upper or end or 'the times in the headers'}"


def _status(data: LifeData) -> str:
    """Empty where every unit failed for want of one."""
    if status := _columns(data, "status"):
        return f"Status: {status}"
    if tallies := _columns(data, *TALLY_ROLES):
        return f"Status: counted in {tallies}"
    if running := _columns(data, "suspensions"):
        return f"Suspensions: {running}"
    if _columns(data, "failed_on"):
        return "Failed: those with a failure date"
    return "Status: from the times or your answers" if data.suspensions else ""


def _columns(data: Data, *roles: str, last: str = "and") -> str:
    labels = [label for role, label in data.source.roles if role in roles]
    if len(labels) > _MOST_NAMED:
        labels = [labels[0], f"{len(labels) - 1:,} more"]
    return formatting.listed(labels, last) if labels else ""
