"""The life to the threshold, the paths that lead to it, and what the readings hold."""

from dataclasses import replace
from math import inf

from reliability_core.inference.accelerated.relations import ARRHENIUS, written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.checking import residuals
from reliability_core.inference.degradation.model import METHODS
from reliability_core.inference.degradation.paths import first_reading, last_reading
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.readings import Readings
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Note, Section
from reliability_core.views.charts.probability import Mark

from .arrivals import in_service_words
from .charts import paths_chart, readings_chart
from .doubts import guesses, model_cautions, slope_of
from .phrases import at_condition, b_name, titled, totals
from .rivals import b_life, b_value, other_method, other_paths

# More than this above the chart would push it out of the window. The others follow it.
_MOST_LEADING = 2
_NEXT_PATH = "Of the other paths, the one that fits the readings best."
_SHORT_NAMES = {"pseudo_times": "pseudo-times", "random_slope": "random slope"}


def summary(study: Study) -> Section:
    model = choices.life_in_use(study)
    life, use = b_life(study, model), choices.stress_words(study) if model.relation else ""
    figure, caption = paths_chart(
        model, Mark(study.get(PERCENT), life), use, choices.threshold_is_guessed(study)
    )
    return Section(
        "Degradation",
        _answer(study, model, life),
        [
            Chart("degradation.paths", "Paths to the threshold", figure, caption),
            _figures(study, model, life),
            *_ranked(study, model_cautions(study)),
            *_open_bounds(life),
        ],
        role="conclusion",
    )


def overview(study: Study) -> Section:
    """For the Data page."""
    readings = choices.measured_readings(study)
    span = formatting.with_unit(float(readings.time.max()), study.unit, 4)
    kind = "Degradation readings" if readings.has_paths else "A destructive degradation test"
    answer = f"{kind}: {totals(readings)}, over {span}"
    if 0 < len(levels := readings.levels) <= 6:
        answer += f", at {formatting.listed(written(level, readings.stress_unit) for level in levels)}"
    elif len(levels):
        answer += f", at {len(levels):,} stresses"
    ends = first_reading(readings), last_reading(readings)
    digits = formatting.digits_to_tell_apart(ends)
    first, last = (choices.reading_words(float(f"{end:.{digits}g}"), readings.reading_unit) for end in ends)
    answer += f". The median reading goes from {first} to {last}."
    threshold = _known_threshold(study) if choices.is_as_measured(study) else readings.threshold
    if threshold is None:
        answer += " No threshold is stated."
    return Section(
        "The data", answer, [_readings_block(readings, threshold), *map(Caution, readings.source.warnings)]
    )


def without_a_model(study: Study) -> Section:
    """What can still be shown where nothing fits."""
    threshold = _known_threshold(study)
    guess = Note("No threshold is given, so one was guessed. Type the reading at which a unit has failed.")
    chart = _readings_block(choices.readings_of(study), threshold)
    return Section("The readings", blocks=[guess, chart] if threshold is None else [chart])


def _known_threshold(study: Study) -> float | None:
    return None if choices.threshold_is_guessed(study) else study.get(choices.THRESHOLD)


def _readings_block(readings: Readings, threshold: float | None) -> Chart:
    return Chart("degradation.readings", "The readings", *readings_chart(readings, threshold))


def slope_title(study: Study, model: DegradationFit) -> str:
    assert model.relation is not None
    per = f"per {choices.stress_unit(study) or 'unit of stress'}" * (model.relation.name == "exponential")
    return titled(
        formatting.sentence_case(model.relation.slope_label), "eV" if model.relation is ARRHENIUS else per
    )


def shown_slope(study: Study, model: DegradationFit) -> Estimate:
    """With no bound on a side that is open."""
    slope = slope_of(study, model)
    return replace(slope, lower=None) if slope.lower == -inf else slope


def _answer(study: Study, model: DegradationFit, life: Estimate) -> str:
    percent, criterion, name = study.get(PERCENT), model.criterion, b_name(study)
    if life.value == inf:
        told = f"Fewer than {formatting.typed(percent)}% of units ever fail."
        if life.lower not in (None, inf):
            bound = wording.with_bounds(replace(life, value=None, upper=None), study.unit)
            told += f" The {name} life is {bound}."
    elif not life.value:
        share = formatting.percent(float(model.distribution.unreliability(0.0)), 2)
        told = f"There is no {name} life: {share} of units start out failed."
    else:
        told = f"{wording.share_fails(percent)} by {wording.with_bounds(life, study.unit)}."
    move = "rise" if criterion.direction == "rising" else "fall"
    threshold = choices.reading_words(criterion.threshold, model.readings.reading_unit)
    if choices.threshold_is_guessed(study):
        threshold = "it"
    path = f"{'an' if criterion.path.name == 'exponential' else 'a'} {criterion.path.label} path"
    told += f" Failure is a {move} to {threshold}, on {path}."
    return at_condition(study, f"{told} {in_service_words(study, model)}".rstrip())


def _figures(study: Study, model: DegradationFit, life: Estimate) -> Figures:
    name = b_name(study)
    estimates = {titled(f"{name} life", study.unit): life}
    if study.get(PERCENT) != 50:
        estimates[titled("Median life", study.unit)] = model.b_life(50, **study.bounds)
    items = [wording.figure(label, estimate, digits=3) for label, estimate in estimates.items()]
    if model.relation:
        items.append(wording.figure(slope_title(study, model), shown_slope(study, model), digits=3))
    elif isinstance(other := other_method(study), DegradationFit):
        items.append(
            wording.figure(f"{name} by {_SHORT_NAMES[other.method]}", b_life(study, other), digits=3)
        )
    for closest in other_paths(study)[:1]:
        own, theirs = residuals(model), closest.residuals
        fit = "fits worse" if own.is_clearly_less(theirs) else "fits about as well"
        fit = "fits better" if theirs.is_clearly_less(own) else "fit unchecked" if theirs.sd is None else fit
        life_there = formatting.number(b_value(study, closest.model))
        items.append(Figure(f"{name} if {closest.label}", life_there, fit, _NEXT_PATH))
    basis = METHODS[model.method]
    if model.method == "pseudo_times":
        basis = f"{model.family.label} {basis}"
    elif model.method == "random_slope" and study.get(choices.METHOD) == "auto":
        basis += ", since noise blurs the specimens' own rates"
    ranges = wording.bounds_name(*estimates.values())
    return Figures(items, f"By {basis}. Ranges are {ranges}, if the path is right.")


def _ranked(study: Study, found: list[Caution]) -> list[Caution]:
    """While a figure is only a guess, asking for it comes before any doubt about what follows from it."""
    leading = [caution for caution in found if caution.leads][: len(guesses(study)) or _MOST_LEADING]
    following = sorted((c for c in found if c not in leading), key=lambda caution: not caution.leads)
    return [*leading, *(replace(caution, leads=False) for caution in following)]


def _open_bounds(life: Estimate) -> list[Caution]:
    if 0 < life.value < inf and life.lower == 0:
        return [Caution("The lower bound is 0: at this level, that many units could start out failed.")]
    return []
