"""The checks, in the order in which their questions are put."""

from __future__ import annotations

from collections.abc import Callable

from reliability_core.reading.log import Decision
from reliability_core.reading.log.doubts import Doubt, Insisted, OtherKind

from . import (
    conditions,
    counts,
    lives,
    measurements,
    named_life,
    plans,
    repairs,
    serials,
    steps,
    survivors,
    unused,
)
from .evidence import Evidence

# The first that is recognised says what the table is. Each also works where no rows could be read.
KINDS: tuple[Callable[[Evidence], OtherKind | None], ...] = (
    plans.named_logarithms,
    plans.staircase,
    steps.step_stress,
    measurements.reliability_curve,
    measurements.fitted_curve,
    repairs.times_between_failures,
    repairs.cumulative_times,
    measurements.degradation,
    measurements.table_of_a_function,
    repairs.failures_with_exposure,
    repairs.starts_and_ends,
    repairs.maintenance_log,
    serials.machines_that_fail_again,
    plans.claims_alone,
    plans.calendar_times,
    plans.logarithms,
    plans.noted_logarithms,
    plans.fatigue_limit,
)
RIVALS: tuple[Callable[[Evidence], Doubt | None], ...] = (
    lives.larger_table,
    lives.value_as_header,
    lives.setting_as_first_life,
    lives.more_lives,
    lives.lives_listed_twice,
    counts.unused_count,
    lives.second_life,
    named_life.life_in_logarithms,
    named_life.life_left_empty,
    named_life.life_beside_bounds,
    named_life.life_beside_readings,
    lives.second_end,
    serials.count_like_serials,
    counts.count_of_something_else,
    named_life.weakly_named_counts,
    named_life.weakly_named_truncation,
    survivors.unused_status,
    survivors.flag_against_the_times,
    survivors.unmarked_runouts,
    survivors.unlisted_units,
    serials.units_listed_again,
    lives.unused_entry,
    conditions.further_conditions,
)


def recognised_kind(evidence: Evidence) -> OtherKind | None:
    return next(filter(None, (recognise(evidence) for recognise in KINDS)), None)


def doubts_about(evidence: Evidence) -> list[Decision]:
    """With the warnings of what was not used, or was insisted on."""
    found: list[Decision] = []
    kind = recognised_kind(evidence)
    if kind and kind.kind not in ("fatigue", "staircase") and evidence.options.kind == "fatigue":
        found.append(Insisted(kind.finding))
    elif kind and not evidence.options.kind:
        found.append(kind)
    elif kind and evidence.options.kind == "lives":
        found.append(Insisted(kind.finding))
    found += filter(None, (check(evidence) for check in RIVALS))
    return found + list(unused.unused_columns(evidence))
