"""The rules that give each column its role, in the order in which they apply.

A rule is a function from one assignment to the next. The log keeps each change under its rule's name.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from reliability_core.reading.log import Log
from reliability_core.reading.log.facts import RoleGiven
from reliability_core.reading.tables.body import Body

from . import bounds, counts, extras, fatigue, lists, single, spans, status, tallies, times
from .assignment import Roles

Rule = Callable[[Roles], Roles]
Condition = Callable[[Roles], bool]


def _always(roles: Roles) -> bool:
    return True


def _one_list(roles: Roles) -> bool:
    return not roles.lists


def _life_is_open(roles: Roles) -> bool:
    return not roles.lists and not roles.has_life


# A rule is passed over unless the condition of its group holds.
RULES: tuple[tuple[Condition, tuple[Rule, ...]], ...] = (
    (
        _always,
        (
            single.own_header_and_cells,
            single.letters_are_names,
            single.factors_of_a_design,
            single.symbols_of_a_wide_table,
            tallies.event_table,
            tallies.censors_are_counted,
            tallies.running_total_of_removals,
            tallies.entering_is_a_count,
            single.users_choices,
            times.temperature_beside_a_time,
            times.symbol_over_flags,
            times.time_to_rupture,
            counts.counts_within_a_specimen,
            fatigue.stress_of_a_fatigue_test,
            counts.count_or_row_number,
        ),
    ),
    (
        lists.may_be_found,
        (
            lists.chosen_lists,
            lists.failures_beside_suspensions,
            lists.repeated_columns,
            lists.column_for_each_group,
            lists.counts_for_each_group,
        ),
    ),
    (
        _life_is_open,
        (
            bounds.bounds_by_last_letter,
            bounds.limits_of_the_test,
            bounds.sides_of_the_unit,
            bounds.paired_bounds,
            bounds.lone_bound,
            spans.chosen_start,
            spans.start_and_reading_at_failure,
            spans.meter_readings,
            spans.undated_start_and_end,
            spans.start_and_end_dates,
            times.lone_end_is_the_time,
            times.failure_date_is_the_status,
            times.no_span,
            times.times_that_fill_the_gaps,
            times.failure_time_or_time_reached,
            times.plainest_time,
            times.time_from_the_rest,
        ),
    ),
    (
        _one_list,
        (
            counts.shares_are_no_counts,
            counts.letter_over_measurements,
            counts.fractions_are_times,
            counts.flags_are_tallies,
            counts.count_beside_failures_is_tested,
            counts.no_tallies_among_units,
            counts.count_beside_tallies,
            counts.tested_alone,
            counts.lone_tally_is_a_status,
            counts.measure_of_the_unit,
            counts.one_count,
            status.two_labels_are_groups,
            status.one_status,
            counts.unknown_tally,
            counts.numbered_groups,
            counts.unknown_count,
        ),
    ),
    (
        _always,
        (
            single.rest_is_unused,
            extras.truncation_not_read,
            extras.label_for_each_unit,
            extras.one_of_each,
            counts.count_at_inspections,
            bounds.classes_of_a_life_table,
            bounds.bounds_as_start_and_end,
            bounds.start_and_end_as_bounds,
        ),
    ),
)


def assign_roles(body: Body, log: Log) -> Roles:
    roles = Roles(body, dict.fromkeys(body.columns, "ignore"))
    if body.table.found_by:
        return _apply(single.as_the_layout_found, roles, log)
    for condition, rules in RULES:
        for rule in rules:
            if condition(roles):
                roles = _apply(rule, roles, log)
    return roles


def _apply(rule: Rule, before: Roles, log: Log) -> Roles:
    after = rule(before)
    if after is before:
        return before
    log.add(*(RoleGiven(c.index, after[c], rule.__name__) for c in after.columns if after[c] != before[c]))
    log.add(*after.decisions)
    return replace(after, decisions=())
