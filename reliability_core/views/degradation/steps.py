"""How the life was reached, with the user's own numbers."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.destructive import DestructiveFit
from reliability_core.inference.degradation.pseudo_times import PseudoTimesFit
from reliability_core.inference.degradation.random_slope import RandomSlopeFit
from reliability_core.life import formatting
from reliability_core.life.distributions.location_scale import LogLocationScale
from reliability_core.life.estimate import one_sided_levels
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.views import wording
from reliability_core.views.at_stress import X_FORMULAS
from reliability_core.views.blocks import Section, Step, working

from .rivals import b_life

_TAU = {1.0: "t", 0.5: r"\sqrt{t}", 0.0: r"\ln t"}


def steps(study: Study) -> Section:
    model = choices.life_in_use(study)
    found = [_scales(model)]
    if isinstance(model, PseudoTimesFit):
        found += _pseudo_times(study, model)
    elif isinstance(model, RandomSlopeFit):
        found += _random_slope(study, model)
    elif isinstance(model, DestructiveFit):
        found += _destructive(study, model)
    return working(*found)


def _term(value: float) -> str:
    return f"({latex(value)})" if value < 0 else latex(value)


def _life(study: Study) -> str:
    return rf"t_{{{latex(study.get(PERCENT))}\%}}"


def _scales(model: DegradationFit) -> Step:
    path = model.criterion.path
    y = r"\ln(\text{reading})" if path.logs_reading else r"\text{reading}"
    return Step(
        "Straighten the path",
        f"On these scales the {path.label} path is a straight line, and the threshold is D.",
        [
            rf"y = a + b\,\tau,\qquad y = {y},\qquad \tau = {_TAU[path.exponent]},\qquad D "
            rf"= {latex(model.criterion.level)}"
        ],
    )


def _relation(model: DegradationFit) -> tuple[str, float, float]:
    """The formula of x, its value at use, and the slope."""
    assert model.relation is not None
    x = model.relation.x(model.stress, model.readings.stress_unit)
    return X_FORMULAS[model.relation.name], x, model.slope


def _bounds(study: Study, model: DegradationFit, omitted: str) -> Step:
    return Step(
        "Bound it", f"These are {wording.bounds_name(b_life(study, model))}. They do not allow for {omitted}."
    )


def _pseudo_times(study: Study, model: PseudoTimesFit) -> Iterator[Step]:
    each, life = model.specimens, model.distribution
    first = int(each.is_timed.argmax())
    start, rate, time = each.lines.start[first], each.lines.rate[first], each.time[first]
    tau = latex(model.criterion.path.tau(time))
    yield Step(
        "Carry each line to the threshold",
        "Each specimen has its own line, by least squares, even if it was seen to cross. For "
        f"“{model.readings.names[first]}”:",
        [
            rf"\tau = \frac{{D - a}}{{b}} = \frac{{{latex(model.criterion.level)} - "
            rf"{_term(start)}}}{{{latex(rate)}}} = {tau},\qquad t = {latex(time)}"
        ],
    )
    text = (
        f"A {life.label} distribution is fitted by maximum likelihood to "
        f"{formatting.counted(model.lives.failures, 'time')}"
        + f" and {formatting.counted(model.lives.suspensions, 'suspension')}"
        * bool(model.lives.suspensions)
    )
    formulas = []
    if isinstance(life, LogLocationScale):
        if model.relation and model.stress is not None:
            formula, x, slope = _relation(model)
            text += (
                f", with one scatter at all stresses and the {model.relation.label} relation. Here is "
                f"{written(model.stress, model.readings.stress_unit)}"
            )
            formulas.append(
                rf"x = {formula},\qquad \mu = {latex(model.life_fit.parameters['intercept'])} + "
                rf"{_term(slope)} \times {_term(x)} = {latex(life.centre)}"
            )
        score = life.standard.quantile(study.get(PERCENT) / 100)
        formulas.append(
            rf"{_life(study)} = \exp(\mu + z\,\sigma) = \exp({latex(life.centre)} + {_term(score)} \times "
            rf"{latex(life.spread)}) = {latex(b_life(study, model).value)}"
        )
    yield Step("Fit those times as lives", f"{text}.", formulas)
    yield _bounds(study, model, "the error of each line, or for the choice of path")


def _random_slope(study: Study, model: RandomSlopeFit) -> Iterator[Step]:
    found, share = model.parameters, study.get(PERCENT) / 100
    yield Step(
        "Fit all the readings at once",
        "Over units, a and b are jointly normal, and each reading has an independent normal error. By "
        "maximum likelihood:",
        [
            rf"\mu_a = {latex(found['start'])},\quad \mu_b = {latex(found['rate'])},\quad \sigma_\varepsilon "
            rf"= {latex(found['error_sd'])}",
            rf"\sigma_a = {latex(found['start_sd'])},\quad \sigma_b = {latex(found['rate_sd'])},\quad \rho "
            rf"= {latex(found['correlation'])}",
        ],
    )
    gap = r"\mu_a + \mu_b\tau - D" if model.criterion.sign > 0 else r"D - \mu_a - \mu_b\tau"
    yield Step(
        "Find the share past the threshold",
        "The error of reading is left out, since it is no part of a unit's true path.",
        [
            rf"F(t) = \Phi\left(\frac{{{gap}}}{{\sqrt{{\sigma_a^2 + 2\tau\rho\,\sigma_a\sigma_b + "
            rf"\tau^2\sigma_b^2}}}}\right)",
            rf"{_life(study)} = {latex(b_life(study, model).value)}",
        ],
    )
    level = max(one_sided_levels(study.confidence, study.sides).values())
    factor = abs(float(model.tolerance.factor(share, share > 0.5, level)))
    yield Step(
        "Bound it",
        f"The {'upper' if share > 0.5 else 'lower'} bound is the time at which the threshold lies K standard "
        f"deviations from the mean of the {model.lines.has_line.sum():,} specimens' own lines. "
        "K is the normal "
        f"tolerance factor, here {formatting.number(factor)} at {formatting.level(level)} one-sided. "
        "Noise makes "
        "that bound cautious. The other comes from seeded draws, with the noise taken out. "
        "Neither allows for "
        "the choice of path.",
    )


def _destructive(study: Study, model: DestructiveFit) -> Iterator[Step]:
    life, criterion = model.distribution, model.criterion
    text = f"One line is fitted to all {model.regression.specimens:,} specimens, by least squares."
    formulas = [rf"a = {latex(life.start)},\qquad b = {latex(life.rate)},\qquad \sigma = {latex(life.sigma)}"]
    if model.relation:
        formula, _, slope = _relation(model)
        text += " Each one's age is first turned into the time at use stress that would have aged it as much."
        formulas.insert(
            0,
            rf"t_\text{{use}} = t\,\exp\left(E\,(x_\text{{use}} - x)\right),\qquad x = {formula},\qquad E "
            rf"= {latex(slope)}",
        )
    yield Step("Fit the readings", text, formulas)
    score = criterion.sign * special.ndtri(study.get(PERCENT) / 100)
    tau = float(np.asarray(life.tau_at(criterion.sign * score)))
    yield Step(
        "Find when that share is past the threshold",
        "Readings scatter normally about the line, and σ includes the error of measuring them.",
        [
            rf"\tau = \frac{{D + z\,\sigma - a}}{{b}} = \frac{{{latex(criterion.level)} + {_term(score)} "
            rf"\times {latex(life.sigma)} - {_term(life.start)}}}{{{latex(life.rate)}}} = {latex(tau)}",
            rf"{_life(study)} = {latex(b_life(study, model).value)}",
        ],
    )
    yield _bounds(study, model, "the choice of path" + " or of relation" * bool(model.relation))
