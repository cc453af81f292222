"""Some of a data set's rows, and what must be said of how they were chosen."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from reliability_core.errors import DataError
from reliability_core.inference.groups.comparison import own_test
from reliability_core.life.columns import Values
from reliability_core.life.data import LifeData, Stop
from reliability_core.life.formatting import counted
from reliability_core.life.readings import Readings
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.staircase import StaircaseTest
from reliability_core.life.step_stress import StepStressTest
from reliability_core.numerics.arrays import Mask

from .conditions import Condition, column_names, is_blank, ordered_column, role_column, roles_of
from .kinds import Data, kind_of
from .log_subset import choose, log_columns

_BY_CHANCE = 0.001
_FEWEST_IN_ORDER, _IN_ORDER = 8, 0.98
_OUTCOME_ROLES = ("end", "failed_on", "last_seen", "time", "status")
_RESULTS = ("reading", "status", "outcome")


@dataclass(frozen=True)
class Subset:
    """The data set that has this holds the rows themselves, so it stands without its parent."""

    parent: str
    """The name of the data set that it is taken from, which need not be open."""
    conditions: tuple[Condition, ...]
    stopped: Stop | None = None
    """Where the user has said how the test of these units stopped."""
    out_of: int = 0
    """How many the parent has of what its kind is counted in."""
    blank: int = 0
    """Those that are out only for a blank in a condition's column."""
    warnings: tuple[str, ...] = ()
    outdated: str = ""
    """Why it could not follow its parent's last change, and so still holds the earlier rows."""

    def __str__(self) -> str:
        return " and ".join(map(str, self.conditions))


def columns_to_choose_by(data: Data) -> list[str]:
    return log_columns(data) if isinstance(data, RepairLog) else column_names(data)


def divides(data: Data) -> bool:
    """Whether it has a column to choose by. A serial number or a failure mode alone is none."""
    names = set(columns_to_choose_by(data)) - {role_column(data, "mode")}
    return any("id" not in roles_of(data, name) for name in names)


def take(subset: Subset, data: Data) -> tuple[Subset, Data]:
    """From the parent's data: the subset with its account brought up to date, and its rows."""
    if not subset.conditions:
        raise DataError("A subset needs at least one condition.")
    if isinstance(data, RepairLog):
        chosen = choose(data, subset.conditions)
        account = Subset(subset.parent, subset.conditions, None, data.failures, chosen.blank, chosen.warnings)
        return account, chosen.log
    columns = [(condition, condition.values(data)) for condition in subset.conditions]
    kept = np.all([condition.holds(values) for condition, values in columns], axis=0)
    unknown = ~kept & np.all([c.holds(values) | is_blank(values) for c, values in columns], axis=0)
    if not isinstance(data, LifeData):
        return _of_a_test(subset, data, kept, unknown)
    counts = np.where(data.is_suspension & (data.lower == 0), 0, data.count)
    if not counts @ kept:
        raise DataError(f"There is no unit where {subset}.")
    warnings = [text for c, values in columns for text in _on_the_outcome(data, counts, c, values)]
    rows = data.select(kept)
    told = replace(
        subset,
        out_of=data.units,
        blank=int(counts @ unknown),
        warnings=tuple(dict.fromkeys(warnings)),
        outdated="",
    )
    return told, rows.replace(stopped=subset.stopped) if subset.stopped else own_test(rows)


def _of_a_test(
    subset: Subset, data: Readings | StaircaseTest | StepStressTest, kept: Mask, unknown: Mask
) -> tuple[Subset, Data]:
    if not kept.any():
        raise DataError(f"There is no {kind_of(data).counted_in} where {subset}.")
    if isinstance(data, StepStressTest):
        return take(subset, data.lives)[0], data.only(kept)
    outcomes = [c.column for c in subset.conditions if not roles_of(data, c.column).isdisjoint(_RESULTS)]
    warnings = [
        f"“{name}” is the result of the test. Choosing by it keeps or drops specimens for what became of "
        "them, so the figures are not those of any population."
        for name in dict.fromkeys(outcomes)
    ]
    told = replace(subset, out_of=len(data), blank=int(unknown.sum()), warnings=tuple(warnings), outdated="")
    return told, data.only(kept)


def _on_the_outcome(data: LifeData, counts: Values, condition: Condition, values: Values) -> Iterator[str]:
    """A fit takes it that units were chosen without regard to what became of them."""
    name, kept = condition.column, condition.holds(values)
    if not counts @ ~kept:
        return
    failed, running = counts * ~data.is_suspension, counts * data.is_suspension
    filled = ~is_blank(values)
    if name == role_column(data, "mode"):
        yield (
            f"“{name}” is known only once a unit has failed. Choosing by it drops units that outlived these "
            "modes, so the figures are not the life of any population. The Failure modes page keeps them "
            "as suspensions."
        )
    elif _is_the_life(data, name):
        yield (
            f"“{name}” is, or follows from, the life itself. Choosing by it drops units for how long they "
            "lasted, so the figures are not the life of any population."
        )
    elif running.any() and failed.any() and (side := _filled_for(filled, failed, running)):
        yield (
            f"“{name}” is filled {side}. Choosing by it keeps or drops units for what became of them, so "
            "the figures are not the life of any population."
        )
    elif roles_of(data, name) or name in (role_column(data, "group"), role_column(data, "stress")):
        return  # Known from the start, and all may fail at one stress and none at another.
    elif _parts_failed_from_running(values, failed, running):
        yield (
            f"No label of “{name}” has both failed and running units, so it seems to be a status. Choosing "
            "by it keeps or drops units for what became of them, so the figures are not the life of any "
            "population."
        )
    elif running.any() and not running @ kept and _is_no_chance(kept, failed, running):
        yield (
            f"Every one of its units failed, though {counted(int(running.sum()), 'other')} did not. If "
            f"“{name}” is filled in after a failure, survivors were dropped, and the lives are far too short."
        )


def _is_no_chance(chosen: Mask, failed: Values, running: Values) -> bool:
    from scipy.stats import fisher_exact

    table = [[int(units @ chosen), int(units @ ~chosen)] for units in (failed, running)]
    return bool(fisher_exact(np.array(table)).pvalue < _BY_CHANCE)


def _filled_for(filled: Mask, failed: Values, running: Values) -> str:
    """Where a blank goes with the outcome more than chance explains."""
    all_failed, all_running = (
        counted(int(failed.sum()), "failure"),
        counted(int(running.sum()), "running unit"),
    )
    if not running @ filled:
        return f"only for failures, and blank for the {all_running}"
    if filled.all() or not _is_no_chance(filled, failed, running):
        return ""
    return f"for {failed @ filled:,} of {all_failed}, but for {running @ filled:,} of {all_running}"


def _parts_failed_from_running(values: Values, failed: Values, running: Values) -> bool:
    """Serial numbers do so too, but have a label for each row."""
    distinct, index = np.unique(values, return_inverse=True)
    has_failed, has_running = (np.bincount(index, units) > 0 for units in (failed, running))
    is_shared = 2 * len(distinct) <= len(values)
    return bool(is_shared and has_failed.any() and has_running.any() and not (has_failed & has_running).any())


def _is_the_life(data: LifeData, name: str) -> bool:
    """A column that the life was worked out from, or that rises with it, as days do with hours."""
    if roles := roles_of(data, name):
        return not roles.isdisjoint(_OUTCOME_ROLES)
    if (values := ordered_column(data, name)) is None:
        return False
    known = ~is_blank(values)
    own, lives = values[known].astype(float), np.where(data.is_suspension, data.lower, data.upper)[known]
    if min(len(np.unique(own)), len(np.unique(lives))) < _FEWEST_IN_ORDER:
        return len(own) > 2 and np.array_equal(own, lives)
    from scipy.stats import spearmanr  # Slow to import, and most subsets never get here.

    return bool(spearmanr(own, lives).statistic > _IN_ORDER)
