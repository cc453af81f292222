"""A qualification test: the failure rate in use from one level, and how it moves with what was assumed."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reliability_core.inference.accelerated.qualification import as_time_on_test
from reliability_core.inference.accelerated.relations import (
    ARRHENIUS,
    RELATIONS,
    Relation,
    from_celsius,
    written,
)
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood.power_sum import log_exposure
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.formatting import latex, number
from reliability_core.numerics.arrays import Floats, Numbers
from reliability_core.project import Study
from reliability_core.project.choices import accelerated as choices
from reliability_core.project.choices.accelerated import RATE_CONFIDENCE, SERVICE_TIME, STRESS, USE
from reliability_core.reading.cells.measures import HOURS_IN_YEAR, Measure, known_as
from reliability_core.views import cautions, wording
from reliability_core.views.at_stress import AtStress, guessed_use, slope_title
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figure,
    Figures,
    Note,
    ResultTable,
    Section,
    Step,
    working,
)
from reliability_core.views.charts import style

from .forms import against_one_stress
from .steps import factor_step
from .summary import unit_assumed

_TITLE = "Failure rate in use"
_USUAL_SLOPES = {"arrhenius": np.arange(3, 12) / 10, "power": np.arange(1.0, 9.0)}
_USUAL_CELSIUS = (25, 40, 55, 70, 85, 105, 125)


@dataclass(frozen=True)
class _Test:
    """A rate in use is the rate on test over the acceleration factor, and so are its bounds."""

    study: Study

    @cached_property
    def on_test(self) -> Fit:
        data = self.study.data
        return self.study.data_set.remember("rate on test", lambda: fit(as_time_on_test(data), "exponential"))

    @property
    def relation(self) -> Relation:
        return RELATIONS[self.study.get(choices.RELATION)]

    @property
    def confidence(self) -> float:
        return self.study.get(RATE_CONFIDENCE) / 100

    @property
    def levels(self) -> list[float]:
        """The one chosen, then the other that makers quote."""
        return [self.confidence, 0.6 if self.confidence == 0.9 else 0.9]

    @property
    def slope(self) -> float | None:
        """None until there is all that a factor takes."""
        return choices.known_slope(self.study) if choices.has_stress(self.study) else None

    @property
    def hours(self) -> float | None:
        """In one of the data's units of time."""
        return Measure(known_as(self.study.unit)).factor("hours")

    @property
    def rate_unit(self) -> str:
        return "FIT" if self.hours else formatting.per(self.study.unit)

    @property
    def time_on_test(self) -> float:
        return float(np.exp(log_exposure(self.on_test.data, 1.0)))

    def rate(self, confidence: float | None = None) -> Estimate:
        """On test, in the `rate_unit`."""
        found = self.on_test.hazard(1, confidence=confidence or self.confidence, sides="upper")
        scale = 1e9 / self.hours if self.hours else 1.0
        return replace(found, value=found.value and scale * found.value, upper=scale * found.upper)

    def factor(self, slope: Numbers, use: Numbers = None) -> Numbers:
        study, unit = self.study, STRESS.unit(self.study)
        stresses = study.get(USE) if use is None else use, choices.level_tested(study)
        at_use, on_test = (self.relation.x(stress, unit) for stress in stresses)
        return np.exp(np.clip(slope * (at_use - on_test), -300, 300))

    def slopes(self) -> Floats:
        """Those worth trying. There are none without a level, or a scale for the slope."""
        slope, usual = self.slope, _USUAL_SLOPES.get(self.relation.name)
        if usual is not None and choices.has_stress(self.study):
            return usual if slope is None else np.union1d(usual, [slope])
        return np.array([]) if not slope else np.sort(slope * np.arange(2, 7) / 4)

    def seen(self) -> str:
        """ "No failure in 231,000 unit-hours at 125 °C"."""
        study, level = self.study, choices.level_tested(self.study)
        failures = formatting.counted(study.data.failures, "failure") if study.data.failures else "No failure"
        where = "" if level is None else f" at {written(level, STRESS.unit(study))}"
        return f"{failures} in {number(self.time_on_test, 4)} {self.unit_time}{where}"

    @property
    def unit_time(self) -> str:
        unit = self.study.unit
        return f"{unit} on test" if " " in unit else f"unit-{unit}"

    def at_most(self, factor: float) -> str:
        bound = number(self.rate().upper / factor)
        return f"at most {bound} {self.rate_unit} ({formatting.level(self.confidence)} upper bound)"


def summary(study: Study) -> Section:
    test = _Test(study)
    found = [*against_one_stress(study), *cautions.from_the_reader(study.data)]
    found += [*unit_assumed(study), *_on_the_data(test)]
    if (slope := test.slope) is None:
        answer = f"{test.seen()}: the failure rate on test is {test.at_most(1.0)}."
        needed = [f"the {test.relation.slope_label}"] * (choices.known_slope(study) is None)
        needed = ["the test's stress"] * (not choices.has_stress(study)) + needed
        asked = Caution(f"That is not the rate in use, which needs {formatting.listed(needed)}.", leads=True)
        return Section(_TITLE, answer, [asked, *_chart(test), *found], role="conclusion")
    choices.life_at_use(study)  # It refuses a factor that cannot be written down.
    factor = float(test.factor(slope))
    answer = (
        f"At {STRESS.words(study)}, the failure rate is {test.at_most(factor)}. That rests on "
        f"{test.seen().replace('No', 'no', 1)}, and an assumed {choices.slope_words(study, slope)}, which "
        f"gives an acceleration factor of {number(factor)}."
    )
    found = [*guessed_use(study, STRESS), *model_cautions(study), *found]
    return Section(_TITLE, answer, [*_chart(test), _figures(test, factor), *found], role="conclusion")


def model_cautions(study: Study) -> list[Caution]:
    """What the assumptions are worth. A page that borrows the model says these too."""
    test = _Test(study)
    if not choices.asks_rate(study) or (slope := test.slope) is None:
        return []
    factor = float(test.factor(slope))
    lower, change = (
        (round(slope - 0.1, 10), "0.1 eV less")
        if test.relation is ARRHENIUS
        else (0.8 * slope, "a fifth less")
    )
    assumed = (
        f"The {test.relation.slope_label} is assumed, not measured, and the bound takes it as certain. With "
        f"{change}, the rate would be {number(factor / test.factor(lower), 2)} times as high."
    )
    constant = (
        f"The rate is taken as constant. Each unit's test stands for at most {_covered(test, factor)} in "
        "use, so it says nothing of wear-out after that, or of failures that this stress does not hasten."
    )
    found = [Caution(assumed), Caution(constant)]
    if factor < 1:
        text = "The factor is below 1, which makes use harsher than the test. Check both stresses."
        found.append(Caution(text, leads=True))
    return found


def by_slope(study: Study) -> Section:
    test = _Test(study)
    label, slopes = test.relation.slope_label, test.slopes()
    title = f"With another {label}"
    if not len(slopes):
        return Section(title, blocks=[Note(f"This needs the test's stress and the {label}.")])
    heading = slope_title(test.relation, STRESS.unit(study))
    caption = f"At {STRESS.words(study)}. Each failure mechanism has its own {label}."
    table = _table(test, title, {heading: slopes}, test.factor(slopes), slopes == test.slope, caption)
    return Section(title, blocks=[table])


def by_use(study: Study) -> Section:
    test, title, level = _Test(study), "At other use stresses", choices.level_tested(study)
    if (slope := test.slope) is None or level is None:
        return Section(
            title, blocks=[Note(f"This needs the test's stress and the {test.relation.slope_label}.")]
        )
    use = study.get(USE)
    usual: Iterable[float] = (float(f"{s:.3g}") for s in np.linspace(use, level, 5)[1:-1])
    if test.relation is ARRHENIUS:
        usual = (round(from_celsius(each, STRESS.unit(study) or "°C"), 2) for each in _USUAL_CELSIUS)
    stresses = np.union1d([each for each in usual if each < level], [use, level])
    caption = f"With an assumed {choices.slope_words(study, slope)}."
    first = {STRESS.title(study, "use"): stresses}
    return Section(
        title, blocks=[_table(test, title, first, test.factor(slope, stresses), stresses == use, caption)]
    )


def in_service(study: Study) -> Section:
    test, title, time = _Test(study), "Over a time in use", study.get(SERVICE_TIME)
    failed = choices.life_at_use(study).unreliability(time, confidence=test.confidence, sides="upper")
    answer = (
        f"At {STRESS.words(study)}, at most {formatting.percent(failed.upper)} of units, or "
        f"{number(1e6 * failed.upper)} in a million, fail in {formatting.typed(time)} {study.unit} "
        f"({formatting.level(test.confidence)} upper bound)."
    )
    return Section(title, answer, beyond_the_test(study, "That time", time))


def beyond_the_test(study: Study, what: str, time: float | None) -> list[Caution]:
    """For an answer that reaches to this time in use. `what` opens the sentence: "The warranty period"."""
    test = _Test(study)
    if time is None or not choices.asks_rate(study) or test.slope is None:
        return []
    factor = float(test.factor(test.slope))
    text = (
        f"{what} is past the {_covered(test, factor)} in use that the test stands for. The answer holds only "
        "if nothing wears out by then, which the test cannot show."
    )
    return [Caution(text, leads=True)] if time > factor * study.data.longest_time else []


def steps(study: Study) -> Section:
    test, data = _Test(study), _Test(study).on_test.data
    found, factor = [], 1.0
    if test.slope is not None:
        model = choices.accelerated_fit(study)
        at, factor = AtStress(study, model, STRESS), float(test.factor(test.slope))
        found = [at.relation_step(), factor_step(model, at.x)]
    time, rate = test.time_on_test, test.rate()
    per_unit = rate.upper * (test.hours / 1e9 if test.hours else 1)
    freedom, stop = (
        (2 * data.failures, "2r") if data.stopped_at_failure else (2 * data.failures + 2, "2r + 2")
    )
    formula = (
        rf"\lambda \le \frac{{\chi^2_{{{test.confidence:g}}}({freedom})}}{{2\,T\,A}} = "
        rf"\frac{{{latex(2 * time * per_unit)}}}{{2 \times {latex(time, 6)} \times {latex(factor)}}} = "
        + latex(per_unit / factor)
    )
    text = (
        f"T is the time on test of all units together, in {study.unit}, and A the acceleration factor. With "
        f"r = {data.failures:,} failed, χ² has {stop} degrees of freedom{wording.stop_assumed(rate)}. "
        f"The rate is {formatting.per(study.unit)}."
    ) + " One FIT is one failure in 10⁹ unit-hours." * bool(test.hours)
    return working(*found, Step("Bound the rate", text, [formula] * (rate.method == "exact")))


def report_sections(study: Study) -> list[Section]:
    details = [by_slope, by_use, in_service] if _Test(study).slope is not None else []
    return [part(study) for part in (summary, *details, steps)]


def _on_the_data(test: _Test) -> list[Caution]:
    data, found = test.study.data, []
    if data.has_intervals:
        found.append(
            Caution("A unit found failed at a readout is credited with the time to its last good one.")
        )
    if data.stress is None and choices.has_stress(test.study):
        found.append(Caution("The test's stress was typed, and is not in the data."))
    if not data.unit:
        found.append(Caution("The times have no unit, so the rate cannot be given in FIT.", page="data"))
    return found


def _covered(test: _Test, factor: float) -> str:
    time = factor * test.study.data.longest_time
    years = time * (test.hours or 0) / HOURS_IN_YEAR
    also = f" ({number(years, 2)} years)" if years > 1 and test.hours != HOURS_IN_YEAR else ""
    return formatting.with_unit(time, test.study.unit) + also


def _in_use(rate: Estimate, factor: float) -> Estimate:
    return replace(rate, value=rate.value and rate.value / factor, upper=rate.upper / factor)


def _figures(test: _Test, factor: float) -> Figures:
    study, rates = test.study, [_in_use(test.rate(level), factor) for level in test.levels]
    mean = choices.life_at_use(study).mean_life(confidence=test.confidence, sides="lower")
    name = "FIT" if test.hours else f"Rate {test.rate_unit}"
    items = [
        Figure(f"{name} at {formatting.level(rate.confidence)}", number(rate.upper), "at most", estimate=rate)
        for rate in rates
    ]
    meaning = "One over the rate. It is no life: no unit need last that long."
    items += [
        Figure("Acceleration factor", number(factor), "assumed"),
        Figure(
            f"MTTF ({study.unit})",
            number(mean.lower),
            f"at least, at {formatting.level(mean.confidence)}",
            meaning,
            mean,
        ),
    ]
    caption = f"One-sided {'χ²' if mean.method == 'exact' else wording.method_name(mean.method)} bounds."
    if rates[0].value:
        caption += f" The estimate is {number(rates[0].value)} {test.rate_unit}."
    return Figures(items, caption + " One FIT is one failure in 10⁹ unit-hours." * bool(test.hours))


def _table(
    test: _Test, title: str, first: dict[str, Floats], factors: Floats, own: Any, caption: str
) -> ResultTable:
    columns = first | {"Acceleration factor": factors}
    for level in test.levels:
        columns[f"{formatting.level(level)} upper bound ({test.rate_unit})"] = (
            test.rate(level).upper / factors
        )
    columns[f"The test stands for ({test.study.unit})"] = factors * test.study.data.longest_time
    return ResultTable(title, pd.DataFrame(columns), caption, 3, strong_rows=np.flatnonzero(own).tolist())


def _chart(test: _Test) -> list[Chart]:
    study, slopes = test.study, test.slopes()
    if not len(slopes):
        return []
    grid = np.linspace(slopes[0], slopes[-1], 81)
    curves = {level: test.rate(level).upper / test.factor(grid) for level in test.levels}
    traces = [
        style.line(grid, rates, f"{formatting.level(level)} upper bound", dash=dash)
        for (level, rates), dash in zip(curves.items(), style.DASHES, strict=False)
    ]
    if test.slope is not None:
        rate = test.rate().upper / test.factor(test.slope)
        name = f"As assumed: {number(rate)} {test.rate_unit}"
        mark = style.points(test.slope, rate, name, style.RED, symbol="diamond")
        traces.append(mark | {"marker": mark["marker"] | {"size": 12}})
    low, high = np.min([*curves.values()]), np.max([*curves.values()])
    x_axis = style.axis(slope_title(test.relation, STRESS.unit(study)))
    y_axis = style.log_axis(
        f"Failure rate at {STRESS.words(study)} ({test.rate_unit})", low / 1.3, high * 1.3
    )
    title = f"The failure rate against the {test.relation.slope_label}"
    caption = f"A test at one level cannot show the {test.relation.slope_label}, so a range is drawn."
    return [Chart("accelerated.rate", title, style.figure(traces, x_axis, y_axis, height=350), caption)]
