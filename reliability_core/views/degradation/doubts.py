"""What undermines a life from degradation, the gravest first."""

from collections.abc import Iterator

import numpy as np

from reliability_core.inference.accelerated.checking import line_test, shape_test
from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.checking import (
    bend,
    crossing_gap,
    groups_p_value,
    lines_of,
    residuals,
)
from reliability_core.inference.degradation.destructive import DestructiveFit
from reliability_core.inference.degradation.lines import fit_lines, observed_crossings
from reliability_core.inference.degradation.model import METHODS
from reliability_core.inference.degradation.pseudo_times import PseudoTimesFit, pseudo_times
from reliability_core.inference.degradation.random_slope import NOISY, RandomSlopeFit
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.fitting.straightness import is_bent
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.views import cautions
from reliability_core.views.blocks import Ask, Caution, Remedy

from .phrases import b_name, life_words, named, span_words
from .rivals import acceleration, apart, b_value, other_method, other_paths, plausible_paths

FAR = 3.0
"""Times the last reading."""
_BEYOND = 1.5
_FEW = 5
# Ratios of two lives: one worth a change of path, one worth a word, and one that undermines the answer.
_DIFFERENT, _APART, _FAR_APART = 1.1, 1.25, 1.5
_STRONG_EVIDENCE = 0.01


def model_cautions(study: Study) -> list[Caution]:
    model = choices.life_in_use(study)
    key = ("degradation cautions", model, study.get(PERCENT), study.confidence)
    checked = study.data_set.remember(key, lambda: _checked(study, model))
    return [*guesses(study), *checked, *cautions.from_the_reader(model.readings)]


def guesses(study: Study) -> list[Caution]:
    found = []
    if choices.threshold_is_guessed(study):
        text = "No threshold is given, so this one is a guess. Type the reading at which a unit has failed."
        ask = Ask(choices.threshold_title(study), choices.THRESHOLD, study)
        found.append(Caution(text, leads=True, asks=(ask,)))
    if choices.use_is_guessed(study):
        text = f"No use stress is given, so the figures are for {choices.stress_words(study)}. Type your own."
        found.append(Caution(text, leads=True, asks=(Ask(choices.use_title(study), choices.USE, study),)))
    return found


def slope_of(study: Study, model: DegradationFit) -> Estimate:
    """Always two-sided: stress could move life either way."""
    assert model.relation is not None
    name = model.relation.slope_name
    return study.data_set.remember(
        ("degradation slope", model, study.confidence),
        lambda: model.parameter(name, confidence=study.confidence),
    )


def _checked(study: Study, model: DegradationFit) -> list[Caution]:
    return [
        *_on_the_start(study, model),
        *_on_the_groups(model),
        *_on_the_path(study, model),
        *on_the_stress(study, model),
        *on_the_shape(model),
        *on_the_noise(study, model),
        *_on_the_distribution(model),
        *_on_the_reach(study, model),
        *on_the_specimens(model),
    ]


def _on_the_start(study: Study, model: DegradationFit) -> Iterator[Caution]:
    if isinstance(model, PseudoTimesFit):
        return
    early = float(model.distribution.unreliability(0.0))
    if early > study.get(PERCENT) / 1000:
        why = " Its scatter includes the error of measuring." * isinstance(model, DestructiveFit)
        text = (
            f"The model puts {formatting.percent(early, 2)} of units past the threshold from the start.{why}"
        )
        yield Caution(text, leads=early >= study.get(PERCENT) / 100)


def _on_the_groups(model: DegradationFit) -> Iterator[Caution]:
    """Only of columns that the reader warned of: another may be a result, such as pass or fail."""
    readings = model.readings
    for name in readings.columns:
        if any(f"differ in “{name}”" in warning for warning in readings.source.warnings):
            groups = np.unique(readings.columns[name], return_inverse=True)[1]
            if (p_value := groups_p_value(model, groups)) is not None and p_value < _STRONG_EVIDENCE:
                yield Caution(
                    f"Life differs with “{name}” ({formatting.p_value(p_value)}), and this answer pools its "
                    "values, so it is right for none. Take a subset.",
                    leads=True,
                )


def _on_the_path(study: Study, model: DegradationFit) -> Iterator[Caution]:
    life, own, rivals = b_value(study, model), residuals(model), plausible_paths(study)
    best, label = rivals[0], model.criterion.path.label
    if best.residuals.is_clearly_less(own):
        other = b_value(study, best.model)
        if apart(life, other) > _DIFFERENT:
            switch = Remedy(f"Use the {best.label} path", choices.PATH, best.model.criterion.path.name, study)
            text = (
                f"The {best.label} path fits the readings clearly better than the {label}, and its "
                f"{b_name(study)} life is {life_words(other, study.unit)}."
            )
            yield Caution(text, leads=True, remedies=(switch,))
        return
    lives = {each.label: b_value(study, each.model) for each in rivals}
    shortest = min(lives, key=lives.__getitem__)
    is_grave = life > _FAR_APART * lives[shortest]
    worst = shortest if is_grave else max(lives, key=lambda name: apart(life, lives[name]))
    if apart(life, lives[worst]) > _APART:
        yield Caution(
            f"The readings do not rule out the {worst} path, whose {b_name(study)} life is "
            f"{life_words(lives[worst], study.unit)}. "
            "The bounds do not allow for that: choose by the physics.",
            leads=is_grave,
        )


def on_the_shape(model: DegradationFit) -> Iterator[Caution]:
    """Signs that the readings do not follow this path, whether or not another does better."""
    label, lines = model.criterion.path.label, lines_of(model)
    if isinstance(model, DestructiveFit):
        if (p_value := model.regression.lack_of_fit) is not None and p_value < _STRONG_EVIDENCE:
            with_relation = f" with the {model.relation.label} relation" if model.relation else ""
            yield Caution(
                f"The readings stray from the {label} path{with_relation} by more than they scatter "
                f"({formatting.p_value(p_value)}), so the bounds are too narrow. See the residuals.",
                leads=True,
            )
        return
    assert lines is not None
    if not lines.freedom:
        yield Caution(f"No specimen has more than two readings on the {label} path, so nothing checks it.")
    fitted = pseudo_times(model.readings, model.criterion).time
    gap = crossing_gap(fitted, observed_crossings(model.readings, model.criterion))
    curve = bend(lines)
    # Noise alone brings a first crossing early, so the readings must bend that way too.
    bends = gap and curve and curve.p_value < 0.1 and (curve.change > 0) == (gap.ratio > 1)
    if gap and bends and gap.p_value < 0.1 and apart(gap.ratio, 1) > 1.01:
        count, late = max(gap.later, gap.specimens - gap.later), gap.ratio > 1
        yield Caution(
            f"For {count:,} of the {gap.specimens:,} specimens that were seen to cross, the fitted time is "
            f"{'later' if late else 'earlier'} than the crossing, typically by "
            f"{formatting.percent(abs(gap.ratio - 1), 2)}. The {label} path is not their shape, and "
            f"{'overstates' if late else 'understates'} life.",
            leads=late or apart(gap.ratio, 1) > _DIFFERENT,
        )
    elif curve and curve.p_value < _STRONG_EVIDENCE and abs(curve.change) > 0.2:
        faster = curve.change > 0
        yield Caution(
            f"The readings bend away from the {label} path ({formatting.p_value(curve.p_value)}): they "
            f"{'gain on' if faster else 'fall behind'} it with time, so beyond them it "
            f"{'overstates' if faster else 'understates'} life.",
            leads=faster,
        )


def on_the_stress(study: Study, model: DegradationFit) -> Iterator[Caution]:
    if model.relation is None:
        return
    slope, level = slope_of(study, model), study.significance
    if slope.upper < 0:
        yield Caution(
            "Life rises with the stress in this data. Check the stresses and the relation.", leads=True
        )
    elif slope.lower <= 0:
        label = model.relation.slope_label
        yield Caution(
            f"The data does not show that stress shortens life: the {label} could be 0.", leads=True
        )
    if isinstance(model, PseudoTimesFit) and isinstance(lives := model.life_fit, AcceleratedFit):
        for test, what in (
            (line_test(lives), f"follow the {model.relation.label} relation"),
            (shape_test(lives), "scatter alike at every stress"),
        ):
            if test and test.p_value < level:
                yield Caution(
                    f"The pseudo-failure times do not {what} ({formatting.p_value(test.p_value, level)}). "
                    "The path may be wrong, or the mechanism may change with stress.",
                    leads=True,
                )
    if choices.reads_temperature(study) and not choices.measured_readings(study).stress_unit:
        yield Caution(f"The data gives its stresses no unit. They are read as {choices.stress_unit(study)}.")


def _on_the_distribution(model: DegradationFit) -> Iterator[Caution]:
    if isinstance(model, PseudoTimesFit) and isinstance(model.life_fit, Fit) and is_bent(model.life_fit):
        yield Caution(
            f"The pseudo-failure times bend away from a {model.family.label} distribution. There may be two "
            "batches, or another distribution may suit: see the probability plot.",
            leads=True,
        )


def on_the_noise(study: Study, model: DegradationFit) -> Iterator[Caution]:
    if isinstance(model, PseudoTimesFit) and model.relation:
        yield from _on_noisy_levels(model)
    other = other_method(study)
    if isinstance(model, PseudoTimesFit) and (model.noise_share or 0) > NOISY:
        switch = Remedy("Use the random-slope model", choices.METHOD, "random_slope", study)
        yield Caution(
            f"{noise_words(model.noise_share)}, so the pseudo-failure times scatter more than real lives "
            "would, and early failures are overstated.",
            leads=True,
            remedies=(switch,) * isinstance(other, DegradationFit),
        )
    elif (
        isinstance(other, DegradationFit)
        and apart(theirs := b_value(study, other), ours := b_value(study, model)) > _APART
    ):
        explained = isinstance(model, RandomSlopeFit) and (model.noise_share or 0) > NOISY
        why = (
            "Noise widens those."
            if explained
            else "One of their distributions does not suit these specimens."
        )
        yield Caution(
            f"By {METHODS[other.method]}, the {b_name(study)} life is {life_words(theirs, study.unit)}. "
            f"{why}",
            leads=not explained and theirs < ours,
        )
    if isinstance(model, RandomSlopeFit):
        yield from on_the_random_slope(model)


def noise_words(share: float | None) -> str:
    amount = "all" if share is None or share >= 1 else formatting.percent(share, 2)
    return f"Scatter about the lines accounts for {amount} of the variance of the specimens' rates"


def on_the_random_slope(model: RandomSlopeFit) -> Iterator[Caution]:
    life = model.distribution
    if not life.start_sd and not life.rate_sd:
        yield Caution(
            "The random-slope model finds no difference between specimens beyond the noise, so it gives them "
            "all one life. Quote the bound, not the estimate.",
            leads=True,
        )
    elif model.on_edge:
        yield Caution(
            "The random-slope model puts the correlation of start and rate at "
            f"{formatting.number(life.correlation)}, the edge of its range. That is common with few "
            "specimens, and the bounds do not rest on it."
        )
    if (never := float(life.reliability(np.inf))) >= 0.01:
        yield Caution(
            f"In the random-slope model, {formatting.percent(never, 2)} of units never reach the threshold."
        )


def _on_noisy_levels(model: PseudoTimesFit) -> Iterator[Caution]:
    readings, stress = model.readings, model.specimens.stress
    assert stress is not None
    noisy = []
    for level in readings.levels if len(readings.levels) <= 2 * _FEW else ():
        rows = readings.only(stress[readings.specimen_index] == level)
        if (fit_lines(rows, model.criterion.path).noise_share or 0) > NOISY:
            noisy.append(written(level, readings.stress_unit))
    if noisy:
        yield Caution(
            f"At {formatting.listed(noisy)}, noise in the readings accounts for over "
            f"{formatting.percent(NOISY)} of the variance of the rates, which widens the scatter of the "
            "pseudo-failure times."
        )


def _on_the_reach(study: Study, model: DegradationFit) -> Iterator[Caution]:
    readings, life = model.readings, b_value(study, model)
    last = float(readings.time.max())
    if isinstance(model, PseudoTimesFit) and model.relation:
        ratios = (model.specimens.time / model.specimens.last)[model.specimens.is_timed]
        if far := int((ratios > FAR).sum()):
            yield Caution(
                f"{far:,} of the {len(ratios):,} paths are carried to over {FAR:g} times their last "
                "reading's "
                f"time, and one to {formatting.number(ratios.max(), 2)} times.{_other_paths(study)}",
                leads=far > len(ratios) / 4,
            )
    else:
        # The harshest stress takes the readings furthest along the path.
        hardest = model.at(readings.levels[-1], unit=readings.stress_unit) if model.relation else model
        if FAR * last < (shortest := b_value(study, hardest)) < np.inf:
            yield Caution(
                f"{'Even at the harshest stress, the' if model.relation else 'The'} {b_name(study)} life is "
                f"{formatting.number(shortest / last, 2)} times as long as the readings run. It holds only "
                f"if the path keeps its shape.{_other_paths(study)}",
                leads=True,
            )
        elif not model.relation and _BEYOND * last < life < np.inf:
            none = "No specimen has reached the threshold. " * (
                not model.criterion.is_past(readings.reading).any()
            )
            yield Caution(
                f"{none}The {b_name(study)} life is {formatting.number(life / last, 2)} times as long as the "
                "readings run, so it holds only if the path keeps its shape."
            )
    if model.stress is None:
        return
    text, nearest = "", float(np.clip(model.stress, *readings.levels[[0, -1]]))
    if nearest != model.stress:
        factor = acceleration(model, nearest)
        change = (
            f"{formatting.number(factor)} times" if factor >= 1 else f"1/{formatting.number(1 / factor)} of"
        )
        text = (
            f"Life at {written(model.stress, readings.stress_unit)} is {change} that at "
            f"{written(nearest, readings.stress_unit)}, the nearest stress tested. "
        )
    if FAR * last < life < np.inf:
        text += f"The {b_name(study)} life is {formatting.number(life / last, 2)} times the longest test. "
    if text:
        yield Caution(
            f"This is an extrapolation. {text}It holds only if the same mechanism and relation apply."
        )


def _other_paths(study: Study) -> str:
    lives = [b_value(study, each.model) for each in other_paths(study)]
    return f" Other paths give a {b_name(study)} life of {span_words(lives, study.unit)}." if lives else ""


def on_the_specimens(model: DegradationFit) -> Iterator[Caution]:
    readings, path = model.readings, model.criterion.path
    lines, used = lines_of(model), readings.specimens
    if isinstance(model, PseudoTimesFit):
        each = model.specimens
        used = int(each.is_timed.sum())
        if len(past := readings.names[each.is_past_at_start]):
            yield Caution(
                f"Left out, as past the threshold from the start: {named(past.tolist())}. "
                "The life is that of "
                "units which begin sound.",
                leads=True,
            )
        if len(away := readings.names[each.is_suspended]):
            yield Caution(
                f"Suspended at the last reading, as not heading for the threshold: {named(away.tolist())}.",
                leads=len(away) > used / 4,
            )
    elif lines is not None:
        used = int(lines.has_line.sum())
    if lines is not None and len(lone := readings.names[~lines.has_line]):
        yield Caution(f"Left out, with too few readings for a line: {named(lone.tolist())}.")
    if unplaced := int((~path.rows_of(readings)).sum()):
        yield Caution(f"The power path leaves out the {formatting.counted(unplaced, 'reading')} at time 0.")
    if used <= _FEW:
        count = formatting.counted(used, "specimen")
        yield Caution(f"Only {count}: too few to check the distribution. Quote the bound, not the estimate.")
