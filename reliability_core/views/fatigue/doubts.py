"""What an S-N curve cannot support."""

import numpy as np

from reliability_core.inference.accelerated.checking import line_test
from reliability_core.inference.fatigue import FatigueFit
from reliability_core.inference.fatigue.checking import ScatterTrend, outliers, scatter_trend
from reliability_core.inference.fatigue.loading import stress_ratios
from reliability_core.inference.fatigue.search import failed_stresses
from reliability_core.inference.groups.supporting import RatioTest
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Ask, Caution, Remedy

from .design import amount, outside

# Scatter nearly always grows towards the limit, so it leads only where the evidence is strong.
_STRONG = 0.01
_MANY_FAILURES = 30
_FEWEST_SWAPPED = 3


def model_cautions(study: Study) -> list[Caution]:
    """For a page that borrows the life at the stress in use."""
    curve, found = choices.fatigue_fit(study), []
    if choices.stress_is_guessed(study):
        text = (
            f"No stress in use is given, so the figures are for {choices.stress_words(study)}. Type your own."
        )
        ask = Ask(choices.stress_title(study, "in use"), choices.STRESS, study)
        found.append(Caution(text, leads=True, asks=(ask,)))
    found += extrapolated(study, curve, study.get(choices.STRESS), "The stress in use")
    if curve.model != "basquin" and curve.data.failures < _MANY_FAILURES:
        text = (
            f"With {formatting.counted(curve.data.failures, 'failure')}, bounds on anything but a B-life "
            "are plain likelihood bounds, which are optimistic: a 90% bound holds about 80% of the time. So "
            "a chart's band is narrower than a B-life's interval."
        )
        found.append(Caution(text))
    return [*found, *of_the_data(study), *curve_cautions(study, curve)]


def of_the_data(study: Study) -> list[Caution]:
    found = []
    if not choices.applies(study):
        text = (
            "This data does not look like a fatigue test, with cycles against a mechanical stress, strain or "
            "load. For a temperature or a voltage, use the Accelerated life page."
        )
        found.append(Caution(text, "accelerated", leads=bool(study.data.stress_unit)))
    if (series := choices.all_series(study)) and choices.series_name(study) == choices.POOLED:
        ratios = stress_ratios(study.data)
        what = f"stress ratios (R = {formatting.listed(ratios)})" if 1 < len(ratios) < 7 else ""
        named = formatting.listed([f"“{name}”" for name in series][:3] + ["others"] * (len(series) > 3))
        text = f"One curve pools the {what or f'series {named}'}, so it may describe none of them."
        found.append(Caution(text, leads=True))
    elif len(ratios := stress_ratios(choices.rows_of(study))) > 1:
        which = f" (R = {formatting.listed(ratios)})" * (len(ratios) < 7)
        text = f"One curve pools the stress ratios{which}, so it may describe none of them."
        found.append(
            Caution(f"{text} For a curve each, make the ratio a condition on the Data page.", "data", True)
        )
    if seems_swapped(study):
        text = (
            "Most runouts were stopped before the first failure, though a runout is usually the longest "
            "test. Are failures and runouts the wrong way round? Check the status on the Data page."
        )
        found.append(Caution(text, "data", leads=True))
    if study.get(choices.MEASURE) == "unstated":
        found.append(
            Caution(
                f"The data does not say whether its {choices.stress_noun(study)} is the amplitude, the "
                "range or the maximum. The answers are in the same measure, and a range is twice an "
                "amplitude."
            )
        )
    return found


def seems_swapped(study: Study) -> bool:
    """Whether the runouts look like failures, and the failures like runouts."""
    data = choices.rows_of(study)
    if not data.failures or data.suspensions < _FEWEST_SWAPPED:
        return False
    early = data.is_suspension & (data.lower < data.upper[~data.is_suspension].min())
    return bool(data.count[early].sum() > 0.75 * data.suspensions)


def objection(study: Study, curve: FatigueFit, stress: float) -> str:
    """Why a design figure at this stress may not have its stated confidence, or ""."""
    if seems_swapped(study):
        return "failures and runouts seem to be the wrong way round"
    if len(stress_ratios(choices.rows_of(study))) > 1:
        return "each ratio has a curve of its own"
    if curve.model == "basquin" and _may_be_flat(study, curve):
        return f"life is not shown to fall with {choices.stress_noun(study)}"
    if (trend := trend_of(study, curve)) and trend.test.p_value < min(_STRONG, study.significance):
        levels = failed_stresses(curve.data)
        if (stress < np.sqrt(levels[0] * levels[-1])) == (trend.ratio > 1):
            return "lives scatter more there than the curve allows"
    return ""


def _may_be_flat(study: Study, curve: FatigueFit) -> bool:
    return bool(curve.parameter("k", confidence=study.confidence).lower <= 0)


def curve_cautions(study: Study, curve: FatigueFit) -> list[Caution]:
    """Those that hold at any stress and life."""
    found = _of_the_line(study, curve) if curve.model == "basquin" else _of_the_limit(study, curve)
    if (trend := trend_of(study, curve)) and trend.test.p_value < study.significance:
        where = f"{'low' if trend.ratio > 1 else 'high'} {choices.stress_noun(study)}"
        text = (
            f"{trend_words(study, trend)}. This curve gives them all one scatter, so its design curve is too "
            f"hopeful at {where}."
        )
        can_vary = trend.ratio > 1 and len(failed_stresses(curve.data)) > 2
        remedies = (_use(study, "random_limit"),) * can_vary
        found.append(Caution(text, leads=trend.test.p_value < _STRONG, remedies=remedies))
    return [*found, *_outliers(study, curve), *cautions.few_failures(curve.data)]


def trend_of(study: Study, curve: FatigueFit) -> ScatterTrend | None:
    return study.data_set.remember(("scatter trend", curve), lambda: scatter_trend(curve))


def trend_words(study: Study, trend: ScatterTrend) -> str:
    ends = ("lowest", "highest")[:: 1 if trend.ratio > 1 else -1]
    return (
        f"Lives scatter {formatting.number(max(trend.ratio, 1 / trend.ratio), 2)} times as much at the "
        f"{ends[0]} level as at the {ends[1]} ({formatting.p_value(trend.test.p_value, study.significance)})"
    )


def line_test_of(study: Study, curve: FatigueFit) -> RatioTest | None:
    """Of Basquin's line against a median for each level."""
    return study.data_set.remember(("fatigue line", curve), lambda: line_test(curve.line))


def _outliers(study: Study, curve: FatigueFit) -> list[Caution]:
    data, rows = curve.data, outliers(curve)
    if not len(rows) or data.stress is None:
        return []
    named = [
        f"{formatting.typed(data.upper[row])} {study.unit} at {amount(study, data.stress[row], 4)}"
        for row in rows[:3]
    ]
    which = "One failure lies" if len(rows) == 1 else f"{len(rows):,} failures lie"
    text = f"{which} far from the curve: {formatting.listed(named + ['others'] * (len(rows) > 3))}."
    return [Caution(f"{text} Look for a slip in the file, or a flawed specimen.")]


def extrapolated(study: Study, curve: FatigueFit, stress: float, what: str) -> list[Caution]:
    if not stress > 0 or not (side := outside(curve, stress)):
        return []
    levels = failed_stresses(curve.data)
    edge, which = (levels[0], "lowest") if side == "below" else (levels[-1], "highest")
    text = (
        f"{what} is {side} {amount(study, edge, 4)}, the {which} level that broke a specimen, so the curve "
        f"is extrapolated.{' The material may yield there.' if side == 'above' else _ran_out(study, curve)}"
    )
    # A design stress always lies a little under the data.
    is_far = side == "above" or stress < edge / (levels[-1] / edge) ** 0.5
    return [Caution(text, leads=bool(is_far))]


def _ran_out(study: Study, curve: FatigueFit) -> str:
    """What the test itself shows under the lowest level that broke a specimen."""
    data = curve.data
    assert data.stress is not None
    below = (data.stress < failed_stresses(data)[0]) & (data.count > 0)
    if not below.any():
        return ""
    level = data.stress[below].max()
    rows = data.stress == level
    return (
        f" At {amount(study, level, 4)}, {formatting.counted(int(data.count[rows].sum()), 'specimen')} "
        f"lasted {formatting.with_unit(data.lower[rows].min(), study.unit)} and none failed."
    )


def _of_the_line(study: Study, curve: FatigueFit) -> list[Caution]:
    level = study.significance
    if _may_be_flat(study, curve):
        return [
            Caution("The data does not show that life falls with stress: the slope k could be 0.", leads=True)
        ]
    if (p := choices.bend_p_value(study)) is not None and p < level:
        is_clear = p < choices.CLEAR_BEND
        text = (
            f"The points {'level' if is_clear else 'may level'} off towards a fatigue limit "
            f"({formatting.p_value(p, level)}). A straight line then overstates the slope k, and the life at "
            "middle stresses."
        )
        return [Caution(text, leads=is_clear, remedies=(_use(study, "fixed_limit"),))]
    if (line := line_test_of(study, curve)) and line.p_value < level:
        text = f"The levels do not lie on one straight line ({formatting.p_value(line.p_value, level)})."
        leads = line.p_value < choices.CLEAR_BEND
        return [Caution(f"{text} Compare the curves, and look at the residuals.", leads=leads)]
    return []


def limit_of(study: Study, curve: FatigueFit) -> Estimate:
    """Always two-sided, since the cautions judge it so."""
    return curve.fatigue_limit(confidence=study.confidence)


def _of_the_limit(study: Study, curve: FatigueFit) -> list[Caution]:
    limit, lowest, found = limit_of(study, curve), failed_stresses(curve.data)[0], []
    if curve.data.failures < choices.LEAST_FOR_A_BEND:
        text = f"With only {curve.data.failures} failures, the bend and the limit may be chance."
        found.append(Caution(text, leads=True, remedies=(_use(study, "basquin"),)))
    if limit.lower == 0:
        text = f"The data shows no fatigue limit: its {formatting.level(limit.confidence)} bounds reach 0."
        found.append(Caution(f"{text} Basquin's line fits as well.", remedies=(_use(study, "basquin"),)))
    elif curve.data.stress is not None and limit.value < min(lowest, curve.data.stress.min()):
        found.append(
            Caution(
                f"The fatigue limit, {wording.with_bounds(limit, choices.stress_unit(study) or '')}, comes "
                "from the bend of the curve. No specimen ran that low, so it is not a proven limit."
            )
        )
    if curve.model == "random_limit":
        vanished = {
            "limit_sigma": "the limit, so this is the fixed-limit curve",
            "sigma": "life apart from the limit's",
        }
        found += [
            Caution(f"The fit finds no scatter in {words}. The data can hardly tell the two scatters apart.")
            for name, words in vanished.items()
            if curve.parameters[name] < 1e-6
        ]
    return found


def _use(study: Study, model: str) -> Remedy:
    labels = {
        "basquin": "Use Basquin's line",
        "fixed_limit": "Fit a fatigue limit",
        "random_limit": "Fit a random limit",
    }
    return Remedy(labels[model], choices.MODEL, model, study)
