"""What competing modes and mixed populations both show: a curve over the data, and figures from it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reliability_core.inference.modes.populations import PopulationFit
from reliability_core.inference.nonparametric import plotting_positions
from reliability_core.life import formatting, quantities
from reliability_core.life.distributions import Distribution, Weibull
from reliability_core.life.estimate import Estimate, one_sided_levels
from reliability_core.life.model import BoundOptions, LifeModel
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, plain
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT, RANK_FORMULA, TIME
from reliability_core.project.choices.modes import shown_model
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Note, Pointer, Section
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Mark, Series, probability_plot, thinning_note

NO_SECOND = "With one population, the Weibull plot page has these figures."
# Times at which a band is worked out. It is drawn straight between them.
_BAND_POINTS = 20
# More are added where the curve strays from those lines by this much, on Weibull paper.
_BAND_STRAY, _MOST_ADDED = 0.05, 6


def b_life(study: Study, model: LifeModel) -> Estimate:
    percent = study.get(PERCENT)
    key = ("modes life", model, percent, study.confidence, study.sides)
    return study.data_set.remember(
        key, lambda: _estimate(model, quantities.b_life(model.family, percent), study.bounds)
    )


def _estimate(model: LifeModel, quantity: Quantity, options: BoundOptions) -> Estimate:
    """`model.estimate` for a rising figure, with both of a mixture's bounds from one search.

    A search costs much the same for many figures as for one, and a lower bound is the upper bound of
    the figure's negative.
    """
    is_searched = isinstance(model, PopulationFit) and model.is_distinct
    if options["sides"] != "two" or not is_searched:
        return model.estimate(quantity, **options)

    def mirrored(candidates: Distribution) -> Floats:
        working = np.atleast_1d(quantity.working(candidates))
        return np.concatenate([-working, working], axis=-1)

    both = Quantity("other", np.zeros(2 * np.size(quantity.argument)), mirrored, lambda working: working)
    level = one_sided_levels(options["confidence"], "two")["upper"]
    found = model.estimate(both, confidence=level, sides="upper")
    below, above = found.upper.reshape(2, *quantity.shape)
    with np.errstate(over="ignore"):
        lower, upper = plain(quantity.report(-below)), plain(quantity.report(above))
    return Estimate(quantity.of(model.distribution), lower, upper, options["confidence"], "two", found.method)


def other_pages(study: Study) -> list[Caution | Pointer]:
    return [pointer for pointer in cautions.of_one_fit(study) if pointer.page != "modes"]


def life_sentence(study: Study, life: Estimate) -> str:
    percent = study.get(PERCENT)
    if np.isinf(life.value):
        return (
            f"Fewer than {formatting.typed(percent)}% of units ever fail, so there is no "
            f"{formatting.b_name(percent)} life."
        )
    if life.value < 0:
        return f"This model has units failing before time 0, and gives no {formatting.b_name(percent)} life."
    return f"{wording.share_fails(percent)} by {wording.with_bounds(wording.from_zero(life), study.unit)}."


def life_figure(study: Study, life: Estimate) -> Figure:
    label = f"{formatting.b_name(study.get(PERCENT))} life ({study.unit})"
    return (
        Figure(label, "Never", "too few can fail")
        if np.isinf(life.value)
        else wording.life_figure(label, life)
    )


def paper_chart(
    study: Study,
    key: str,
    model: LifeModel,
    label: str,
    others: Sequence[Series],
    caption: str,
    family: type[Distribution] = Weibull,
) -> Chart:
    """All the failures, the model's curve with its band, and `others` for comparison."""
    positions = plotting_positions(study.data, ranks=study.get(RANK_FORMULA))
    life = b_life(study, model)
    series = [
        Series(
            "Failures", None, positions, suspensions=study.data, points_label="Failures", colour=style.BLUE
        ),
        Series(label, model.distribution, band=lambda times: _band(study, model, times), colour=style.BLUE),
        *others,
    ]
    mark = Mark(study.get(PERCENT), life) if np.isfinite(life.value) else None
    figure = probability_plot(series, family, study.unit, mark=mark)
    return Chart(key, "Probability plot", figure, f"{caption} {thinning_note(positions)}".strip())


def _knots(curve: Distribution, times: Floats) -> Floats:
    """A narrow population is a step in the curve, which evenly spaced knots would cut across."""

    def height(at: Floats) -> Floats:
        return np.asarray(Weibull.standard.quantile(np.clip(curve.unreliability(at), 1e-6, 1 - 1e-6)))

    knots = np.geomspace(times[0], times[-1], _BAND_POINTS)
    for _ in range(_MOST_ADDED):
        stray = np.abs(height(times) - np.interp(np.log(times), np.log(knots), height(knots)))
        if not stray.max() > _BAND_STRAY:
            break
        knots = np.sort(np.append(knots, times[stray.argmax()]))
    return knots


def _band(study: Study, model: LifeModel, times: Floats) -> Estimate:
    def compute() -> Estimate:
        knots = _knots(model.distribution, times)
        found = _estimate(model, quantities.unreliability(model.family, knots), study.bounds_on_failure)

        def filled(shares: Floats) -> Floats:
            y = Weibull.standard.quantile(np.clip(shares, 1e-300, 1 - 1e-16))
            return np.exp(Weibull.standard.log_unreliability(np.interp(np.log(times), np.log(knots), y)))

        # The share failed only rises, so a bound found at one time also holds for its neighbours.
        lower = None if found.lower is None else filled(np.minimum.accumulate(found.lower[::-1])[::-1])
        upper = None if found.upper is None else filled(np.maximum.accumulate(found.upper))
        return replace(found, value=filled(found.value), lower=lower, upper=upper)

    key = ("modes band", model, times.tobytes(), study.confidence, study.sides)
    return study.data_set.remember(key, compute)


def calculator(study: Study) -> Section:
    model = shown_model(study)
    if model is None:
        return Section("Calculator", blocks=[Note(NO_SECOND)])
    time, unit = study.get(TIME), study.unit
    reliability = model.reliability(time, **study.bounds)
    hazard = model.hazard(time, **study.bounds_on_failure)
    at = f"{formatting.typed(time)} {unit}"
    figures = [
        wording.figure(f"Reliability at {at}", reliability, formatting.percent),
        wording.figure(f"Failure rate then ({formatting.per(unit)})", hazard),
        life_figure(study, b_life(study, model)),
    ]
    if np.isfinite(model.distribution.mean):
        figures.append(wording.figure(f"Mean life, MTTF ({unit})", model.mean_life(**study.bounds)))
    return Section(
        "Calculator",
        f"The reliability at {at} is {wording.with_bounds(reliability, write=formatting.percent)}.",
        [
            Figures(figures, f"Ranges are {wording.bounds_in_full(reliability)}."),
            *cautions.beyond_the_data(study.data, "The time asked about", time),
        ],
    )
