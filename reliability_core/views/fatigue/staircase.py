"""The fatigue strength from a staircase, and its chart."""

from dataclasses import dataclass
from math import inf

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.fatigue import StaircaseFit
from reliability_core.inference.fatigue.strength import METHODS
from reliability_core.inference.fatigue.up_and_down import check_order
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Section, SectionBlock
from reliability_core.views.charts import style

from .design import amount, promised, titled

_FEW_SPECIMENS = 15


@dataclass(frozen=True)
class Results:
    """By each method that has an answer, and why each of the others has none."""

    fits: dict[str, StaircaseFit]
    refusals: dict[str, str]

    @property
    def first(self) -> StaircaseFit:
        return next(iter(self.fits.values()))


def results(study: Study) -> Results:
    found = Results({}, {})
    for method in METHODS:
        try:
            found.fits[method] = choices.staircase_fit(study, method)
        except FitError as error:
            found.refusals[method] = str(error)
    if not found.fits:
        raise FitError(" ".join(dict.fromkeys(found.refusals.values())))
    return found


def design_strength(study: Study, found: Results) -> Estimate | None:
    """Only the likelihood gives one that holds."""
    if (fit := found.fits.get("likelihood")) is None:
        return None
    return fit.strength(
        choices.design_percent(study), confidence=choices.design_confidence(study), sides="lower"
    )


def summary(study: Study) -> Section:
    found = results(study)
    strength = design_strength(study, found)
    bound = strength.lower if strength and strength.lower > 0 else None
    lines = {
        f"Mean, by {_by(found.first)}": found.first.parameters["mean"],
        choices.design_name(study): bound,
    }
    blocks: list[SectionBlock] = [
        chart(study, lines),
        _figures(study, found, strength),
        *strength_cautions(study, found),
    ]
    return Section("Fatigue strength", _answer(study, found, bound), blocks, role="conclusion")


def overview(study: Study) -> Section:
    test = choices.staircase_of(study)
    order, runout = check_order(test), study.get(choices.RUNOUT)
    answer = f"A staircase test of {wording.totals(test)}"
    answer += f" at {formatting.typed(runout)} {study.unit}." if runout else "."
    if order.step and not order.slips:
        answer += f" The step is {amount(study, order.step, 4)}."
    return Section("The data", answer, [chart(study, {}), *map(Caution, test.source.warnings)])


def _by(fit: StaircaseFit) -> str:
    return "Dixon–Mood" if fit.dixon_mood else "likelihood"


def _at_runout(study: Study) -> str:
    runout = study.get(choices.RUNOUT)
    return f"at {formatting.typed(runout)} {study.unit}" if runout else "at the runout count"


def _answer(study: Study, found: Results, bound: float | None) -> str:
    mean, sd = (amount(study, value) for value in found.first.parameters.values())
    measure, name = study.get(choices.MEASURE), choices.design_name(study)
    answer = (
        f"The mean fatigue strength {_at_runout(study)} is "
        f"{mean}{f' ({measure})' * (measure != 'unstated')} by {_by(found.first)}, with a standard "
        f"deviation of about {sd}."
    )
    if (working := found.first.dixon_mood) and working.is_set_by_step:
        answer = answer.removesuffix(".") + " (set by the step)."
    if bound is None:
        return f"{answer} The test is too small to give an {name} design strength."
    level, share = (formatting.typed(study.get(c)) for c in (choices.DESIGN_CONFIDENCE, choices.RELIABILITY))
    return (
        f"{answer} The {name} design strength is {amount(study, promised(bound))}: with {level}% confidence, "
        f"at least {share}% of specimens are that strong."
    )


def _figures(study: Study, found: Results, strength: Estimate | None) -> Figures:
    items, name = [], choices.design_name(study)
    if fit := found.fits.get("dixon_mood"):
        mean, sd = map(formatting.number, fit.parameters.values())
        items.append(Figure(titled(study, "Dixon–Mood mean"), mean, f"sd {sd}"))
    if (fit := found.fits.get("likelihood")) is None or strength is None:
        return Figures([*items, Figure(titled(study, name), "None", "no likelihood fit")])
    ranged = {key: fit.parameter(key, confidence=study.confidence) for key in ("mean", "sd")}
    bound = formatting.number(promised(strength.lower)) if strength.lower > 0 else "None"
    share = formatting.typed(study.get(choices.RELIABILITY))
    items += [
        Figure(
            titled(study, name),
            bound,
            f"R{share} estimate {formatting.number(strength.value)}",
            estimate=strength,
        ),
        *(wording.figure(titled(study, f"Likelihood {key}"), each, digits=3) for key, each in ranged.items()),
    ]
    return Figures(items, f"Ranges are {wording.bounds_name(*ranged.values())}. {name} is one-sided.")


def strength_cautions(study: Study, found: Results) -> list[Caution]:
    test, strength = choices.staircase_of(study), design_strength(study, found)
    result = [Caution(text, leads=True) for text in found.refusals.values()]
    result += cautions.from_the_reader(test)
    if (working := found.first.dixon_mood) and working.is_set_by_step:
        result.append(
            Caution(
                f"The step, not the data, set Dixon–Mood's standard deviation: it is 0.53 of the step of "
                f"{amount(study, working.step, 4)}, because the specimens stayed on so few levels."
            )
        )
    if strength and not 0 < strength.lower < inf:
        text = "The data leaves the scatter so open that the bound is 0 or less. Test more specimens."
        result.append(Caution(text, leads=True))
    if len(test) < _FEW_SPECIMENS:
        result.append(
            Caution(f"Only {len(test)} specimens: a staircase usually has {_FEW_SPECIMENS} or more.")
        )
    return [
        *result,
        Caution(
            "A staircase finds the mean well and the scatter badly. The usual R90C90, the mean less K "
            "standard deviations, held only 60% of the time in simulations. So only the likelihood's bound "
            "is given."
        ),
        Caution(
            f"This is a strength {_at_runout(study)}, not a proven limit: a runout might have failed later."
        ),
    ]


def chart(study: Study, lines: dict[str, float | None]) -> Chart:
    test = choices.staircase_of(study)
    number, unit = np.arange(1, len(test) + 1), style.text(test.stress_unit or "")
    path: style.Trace = {
        "line": {"color": style.GREY, "width": 1},
        "hoverinfo": "skip",
        "hovertemplate": None,
    }
    traces = [style.line(number, test.stress, "", **path)]
    slipped = np.isin(number, [slip.specimen for slip in check_order(test).slips])
    ring = {
        "color": "rgba(0,0,0,0)",
        "size": 20,
        "symbol": "square",
        "line": {"color": style.PINK, "width": 1.6},
    }
    for name, rows, marker in (
        ("Failure", test.failed, {"color": style.BLUE, "symbol": "x", "size": 11}),
        ("Runout", ~test.failed, {"color": style.ORANGE, "symbol": "circle", "size": 11}),
        ("Out of order", slipped, ring),
    ):
        hover = f"Specimen %{{x}} at %{{y:,.6~r}} {unit}<extra>{name}</extra>"
        if rows.any():
            traces.append(
                style.points(number[rows], test.stress[rows], name, marker=marker, hovertemplate=hover)
            )
    ends = (0.4, len(test) + 0.6)
    for (name, stress), hue, dash in zip(lines.items(), (style.GREEN, style.RED), style.DASHES, strict=False):
        if stress is not None:
            hover = f"%{{y:,.4~r}} {unit}<extra>{style.text(name)}</extra>"
            traces.append(style.line(ends, [stress] * 2, name, hue, dash=dash, hovertemplate=hover))
    x = style.axis(
        "Specimen, in test order", *ends, tickvals=number[:: len(test) // 30 + 1].tolist(), tickangle=0
    )
    figure = style.figure(
        traces, x, style.axis(choices.stress_title(study), **_on_the_steps(study, lines)), height=380
    )
    return Chart("fatigue.staircase", "The staircase", figure)


def _on_the_steps(study: Study, lines: dict[str, float | None]) -> style.Axis:
    """Gridlines at the test's levels, carried on down to the lowest line."""
    test = choices.staircase_of(study)
    order, levels = check_order(test), np.unique(test.stress)
    gap = levels[0] - min([levels[0], *(stress for stress in lines.values() if stress is not None)])
    if order.slips or not order.step or len(levels) + gap / order.step > 14:
        return {}
    ticks = np.append(levels[0] - order.step * np.arange(np.ceil(gap / order.step), 0, -1), levels)
    labels = [formatting.number(tick, 5) for tick in ticks]
    return {
        "tickvals": ticks.tolist(),
        "ticktext": labels,
        "range": [ticks[0] - order.step / 2, ticks[-1] + order.step / 2],
    }
