"""Phrases that several analyses share, so that one thing is always said one way."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import Any

import pandas as pd

from reliability_core.engineering.requirement import RequirementCheck
from reliability_core.life import formatting
from reliability_core.life.distributions import Distribution
from reliability_core.life.distributions.names import parameter_name
from reliability_core.life.estimate import Estimate, Side, Sides
from reliability_core.life.formatting import sentence_case
from reliability_core.life.readings import Readings
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.staircase import StaircaseTest
from reliability_core.life.step_stress import StepStressTest
from reliability_core.project.kinds import Data

from .blocks import Figure

Writer = Callable[[float | None, int], str]

_METHODS = {
    "fisher": "Fisher",
    "likelihood": "likelihood-ratio",
    "modified_likelihood": "modified-likelihood",
}
VERDICTS = {
    "shown": "demonstrated",
    "not yet shown": "not demonstrated",
    "contradicted": "not demonstrated, and contradicted by the data",
}
"""A `RequirementCheck`'s verdict, as it is displayed."""
_STOPS = {"failure": "at a failure", "time": "at a set time"}
_ONE_IN = {1: "a hundred", 2: "fifty", 5: "twenty", 10: "ten", 20: "five", 0.1: "a thousand"}


def totals(data: Data) -> str:
    """ "23 units: 19 failed, 4 still running (suspensions)", or "48 failures on 41 machines"."""
    if isinstance(data, RepairLog):
        machines = formatting.counted(len(data.names), "machine")
        return f"{formatting.counted(data.failures, 'failure')} on {machines}"
    if isinstance(data, Readings):
        return (
            f"{formatting.counted(len(data), 'reading')} of {formatting.counted(data.specimens, 'specimen')}"
        )
    if isinstance(data, StaircaseTest):
        specimens = formatting.counted(len(data), "specimen")
        return f"{specimens}: {data.failures:,} failed, {len(data) - data.failures:,} ran out"
    data = data.lives if isinstance(data, StepStressTest) else data
    term = "a suspension" if data.suspensions == 1 else "suspensions"
    running = f", {data.suspensions:,} still running ({term})" if data.suspensions else ""
    return f"{formatting.counted(data.units, 'unit')}: {data.failures:,} failed{running}"


def share_fails(percent: float) -> str:
    """The opening of a sentence: "One unit in ten fails"."""
    if percent in _ONE_IN:
        return f"One unit in {_ONE_IN[percent]} fails"
    return "Half of the units fail" if percent == 50 else f"{formatting.typed(percent)}% of units fail"


def parameter_label(family: type[Distribution], name: str, unit: str) -> str:
    return sentence_case(parameter_name(family, name)) + _unit_of(family, name, unit)


def parameter_column(family: type[Distribution], name: str, unit: str) -> str:
    """In a table's frame and its download. `parameter_headings` has what stands over it."""
    return sentence_case(name) + _unit_of(family, name, unit)


def parameter_headings(family: type[Distribution], unit: str) -> dict[str, str]:
    return {
        parameter_column(family, k, unit): parameter_label(family, k, unit) for k in family.parameter_names
    }


def _unit_of(family: type[Distribution], name: str, unit: str) -> str:
    return f" ({unit})" if name in family.time_parameters else ""


def method_name(method: str) -> str:
    return _METHODS.get(method, method)


def bounds_name(*estimates: Estimate) -> str:
    """Level, sides and method: "90% two-sided conditional bounds"."""
    first = estimates[0]
    methods = dict.fromkeys(method_name(e.method) for e in estimates if e.method != "fixed")
    sides = "two-sided" if first.sides == "two" else "one-sided"
    return f"{formatting.level(first.confidence)} {sides} {formatting.listed(methods or ['exact'])} bounds"


def band_name(confidence: float, sides: Sides) -> str:
    """For a legend: "90% bounds"."""
    return f"{formatting.level(confidence)} {'bounds' if sides == 'two' else 'bound'}"


def expected_count(value: float | None, _digits: int = 3) -> str:
    """A `Writer` for failures to come: "7.7", or from 10 on a whole number."""
    return formatting.number(value, 2) if value is None or value < 10 else f"{round(value):,}"


def bounds_in_full(*estimates: Estimate) -> str:
    """With what they assume: "90% two-sided conditional bounds, for a test stopped at a failure"."""
    return bounds_name(*estimates) + stop_assumed(*estimates)


def bounds_of_each(estimates: Mapping[str, Estimate]) -> str:
    """In full, and which has which: "90% two-sided conditional bounds (modified-likelihood for MTTF)"."""
    bounded = {name: e for name, e in estimates.items() if e.method != "fixed"} or estimates
    usual, *others = (method for method, _ in Counter(e.method for e in bounded.values()).most_common())
    exceptions = "; ".join(
        f"{method_name(method)} for {formatting.listed(k for k, e in bounded.items() if e.method == method)}"
        for method in others
    )
    named = bounds_name(*(e for e in bounded.values() if e.method == usual))
    return named + (f" ({exceptions})" if others else "") + stop_assumed(*estimates.values())


def stop_assumed(*estimates: Estimate) -> str:
    stops = [_STOPS[stop] for stop in dict.fromkeys(e.stopped for e in estimates) if stop]
    tests = "tests" if len(stops) > 1 else "a test"
    return f", for {tests} stopped {formatting.listed(stops, 'or')}" if stops else ""


def safely_rounded(life: Estimate) -> Estimate:
    """For a lower bound that will be promised: rounded down once, so that it reads the same everywhere."""
    if life.method == "fixed" or life.lower is None or not 0 < life.lower < inf:
        return life
    return replace(life, lower=formatting.rounded_down(life.lower, _digits(life, 3)))


def from_zero(life: Estimate) -> Estimate:
    """Some models reach below time 0. No life does: those units have failed from the start."""
    value, lower, upper = (x if x is None else max(x, 0.0) for x in (life.value, life.lower, life.upper))
    return replace(life, value=value, lower=lower, upper=upper)


def life_figure(label: str, life: Estimate, digits: int = 3) -> Figure:
    """Rounded as a sentence rounds it. A life that the model puts below 0 is no figure to quote."""
    if life.value is not None and life.value < 0:
        return replace(no_life(label), estimate=life)
    return replace(figure(label, from_zero(life), digits=digits), estimate=life)


def no_life(label: str) -> Figure:
    return Figure(label, "None", "below 0 in this model")


def bound(estimate: Estimate, side: Side) -> str:
    """One bound, as `with_bounds` writes it."""
    return formatting.number(getattr(estimate, side), _digits(estimate, 3))


def limits(
    estimate: Estimate, write: Writer = formatting.number, digits: int = 3, *, against: float | None = None
) -> str:
    """ "3,220 to 9,560", "at least 3,910" or "at most 8,820". No bound is rounded onto `against`."""
    digits = _digits(estimate, digits, against)
    if estimate.upper is None or estimate.upper == float("inf"):
        return "no bound" if estimate.lower is None else f"at least {write(estimate.lower, digits)}"
    if estimate.lower is None or estimate.lower == -float("inf"):
        return f"at most {write(estimate.upper, digits)}"
    return f"{write(estimate.lower, digits)} to {write(estimate.upper, digits)}"


def with_bounds(
    estimate: Estimate,
    unit: str = "",
    write: Writer = formatting.number,
    *,
    digits: int = 3,
    against: float | None = None,
) -> str:
    """ "6,960 hours (90% interval: 3,220 to 9,560)". Or "at least 1,040 hours (90% lower bound)"."""
    level, digits = formatting.level(estimate.confidence), _digits(estimate, digits, against)
    suffix = f" {unit}" if unit else ""
    if estimate.value is None:
        kind = "two-sided" if estimate.sides == "two" else f"{estimate.sides} bound"
        return f"{limits(estimate, write, digits)}{suffix} ({level} {kind})"
    if estimate.sides == "two":
        bounds = f"interval: {limits(estimate, write, digits)}"
    else:
        bounds = f"{estimate.sides} bound: {write(getattr(estimate, estimate.sides), digits)}"
    return f"{write(estimate.value, digits)}{suffix} ({level} {bounds})"


def figure(
    label: str,
    estimate: Estimate,
    write: Writer = formatting.number,
    help: str = "",
    *,
    digits: int = 4,
    against: float | None = None,
) -> Figure:
    if estimate.value is None:
        return Figure(label, limits(estimate, write, against=against), "a bound only", help, estimate)
    detail = (
        "taken as known" if estimate.method == "fixed" else limits(estimate, write, digits, against=against)
    )
    return Figure(label, write(estimate.value, _digits(estimate, digits)), detail, help, estimate)


def estimate_frame(first_column: str, estimates: Mapping[str, Estimate]) -> pd.DataFrame:
    """A row for each: its name, the estimate, and the bounds that it has."""
    columns: dict[str, Sequence[Any]] = {first_column: list(estimates)}
    for title, part in (("Estimate", "value"), ("Lower bound", "lower"), ("Upper bound", "upper")):
        values = [getattr(estimate, part) for estimate in estimates.values()]
        if any(value is not None for value in values):
            columns[title] = values
    return pd.DataFrame(columns)


def bare_p_value(value: float, significance: float) -> str:
    """Under a label that names it: "0.021", "< 0.0001"."""
    return formatting.p_value(value, significance).removeprefix("p ").removeprefix("= ")


def digits_against(mark: float, figures: Iterable[float | None], digits: int = 3) -> int:
    """Enough that each figure reads on its own side of the `mark` that judges it."""
    return max(
        (formatting.digits_to_tell_apart([figure, mark], digits) for figure in figures), default=digits
    )


def _digits(estimate: Estimate, digits: int, against: float | None = None) -> int:
    """More where the bounds would read the same as the value. Percentages near 100 see to themselves."""
    figures = [estimate.value, estimate.lower, estimate.upper]
    if against is not None:
        digits = digits_against(against, [estimate.lower, estimate.upper], digits)
    if all(figure is None or 0.99 < figure <= 1 for figure in figures):
        return digits
    return formatting.digits_to_tell_apart(figures, digits)


def requirement_sentence(check: RequirementCheck, unit: str, known_shape: float | None = None) -> str:
    assumed = "" if known_shape is None else f", with β taken as {formatting.typed(known_shape)} (Weibayes)"
    digits = formatting.digits_to_tell_apart([check.lower, check.life, check.upper])
    lower, upper = (formatting.with_unit(max(end, 0), unit, digits) for end in (check.lower, check.upper))
    reasons = {
        "shown": f"the one-sided lower bound is {lower}",
        "not yet shown": f"the one-sided lower bound is only {lower}, though the data does not rule it out",
        "contradicted": f"even the one-sided upper bound is only {upper}",
    }
    return (
        f"The requirement, {formatting.b_name(check.percent)} at least {formatting.typed(check.life)} "
        f"{unit} at {formatting.level(check.confidence)} confidence, is {VERDICTS[check.verdict]}: "
        f"{reasons[check.verdict]}{assumed}."
    )
