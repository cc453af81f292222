"""A staircase in detail: the two methods, the levels, the order and the working."""

import numpy as np
import pandas as pd

from reliability_core.inference.fatigue.strength import METHODS
from reliability_core.inference.fatigue.up_and_down import DixonMood, check_order
from reliability_core.life import formatting
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views.blocks import Caution, Chart, ResultTable, Section, Step, working
from reliability_core.views.charts import style

from .design import amount, promised, titled
from .staircase import design_strength, results

_MOST_SLIPS = 8


def both_methods(study: Study) -> Section:
    found, share = results(study), choices.design_percent(study) / 100
    strength = design_strength(study, found)
    bound = promised(strength.lower) if strength and strength.lower > 0 else np.nan
    rows = [
        {
            "Method": METHODS[method],
            "Specimens used": fit.dixon_mood.used if fit.dixon_mood else len(fit.test),
            titled(study, "Mean"): fit.parameters["mean"],
            titled(study, "Standard deviation"): fit.parameters["sd"],
            titled(study, f"R{formatting.typed(100 - 100 * share)} estimate"): fit.distribution.quantile(
                share
            ),
            titled(study, choices.design_name(study)): np.nan if fit.dixon_mood else bound,
        }
        for method, fit in found.fits.items()
    ]
    caption = "Dixon–Mood's scatter is usually too small, so no design strength is built on it."
    return Section(
        "The two methods", blocks=[ResultTable("The two methods", pd.DataFrame(rows), caption, digits=3)]
    )


def levels(study: Study) -> Section:
    test, found = choices.staircase_of(study), results(study)
    stresses, index = np.unique(test.stress, return_inverse=True)
    tested, failed = np.bincount(index), np.bincount(index, test.failed).astype(int)
    frame = pd.DataFrame(
        {choices.stress_title(study): stresses, "Failures": failed, "Runouts": tested - failed}
    )
    margin = np.ptp(stresses) / 4 or stresses[0] / 20
    grid = np.linspace(stresses[0] - margin, stresses[-1] + margin, 100)
    traces = [
        style.line(grid, fit.distribution.unreliability(grid), METHODS[method], hue, dash=dash)
        for (method, fit), hue, dash in zip(
            found.fits.items(), (style.GREEN, style.RED), style.DASHES, strict=False
        )
    ]
    counts: style.Trace = {
        "text": [f"{r} of {n}" for r, n in zip(failed, tested, strict=True)],
        "textposition": "middle right",
    }
    traces.append(style.points(stresses, failed / tested, "Observed", mode="markers+text", **counts))
    y = style.percent_axis("Failed before the runout count", -0.05, 1.05)
    chart = Chart(
        "fatigue.levels",
        "The share failed at each level",
        style.figure(traces, style.axis(choices.stress_title(study)), y),
    )
    return Section("Each level", blocks=[chart, ResultTable("Each level", frame[::-1], digits=6)])


def order(study: Study) -> Section:
    found = check_order(choices.staircase_of(study))
    if found.slips:
        answer = (
            f"{formatting.counted(len(found.slips), 'specimen')} broke the rule of one even step down after "
            "a failure and up after a runout. If the rows are not in test order, put them in it. The "
            "likelihood does not depend on the order."
        )
        return Section("The order", answer, [Caution(slip.text) for slip in found.slips[:_MOST_SLIPS]], "bad")
    answer = (
        f"The order is that of a staircase: {amount(study, found.step, 4)} down after each failure, and up "
        "after each runout."
    )
    if found.dropped:
        lead_in = "specimen" if found.dropped == 1 else f"{found.dropped} specimens"
        answer += f" Dixon–Mood leaves out the first {lead_in}, before the first pair of unlike outcomes."
    return Section("The order", answer, verdict="good")


def steps(study: Study) -> Section:
    found, parts = results(study), []
    if counted := found.first.dixon_mood:
        parts += _dixon_mood(counted)
    if (fit := found.fits.get("likelihood")) and (strength := design_strength(study, found)):
        mean, sd = fit.parameters.values()
        z = (strength.value - mean) / sd
        parts += [
            Step(
                "Maximum likelihood",
                "Strength is normal, and a specimen fails if its strength is below its stress S. All "
                f"{len(fit.test)} specimens count, in any order.",
                [
                    r"P(\text{fail}) = \Phi\left(\frac{S - \mu}{\sigma}\right),\qquad "
                    rf"\mu = {latex(mean, 5)},\quad \sigma = {latex(sd)},\quad \ln L = "
                    rf"{latex(fit.log_likelihood, 5)}"
                ],
            ),
            Step(
                f"Bound it, for {choices.design_name(study)}",
                "The design strength is the least that this estimate can be among all the μ and σ whose "
                "log-likelihood is within half the squared normal score of "
                f"{formatting.level(strength.confidence)} of the maximum: "
                + (
                    f"{amount(study, strength.lower, 5)}, which is rounded down."
                    if strength.lower > 0
                    else "here 0 or less."
                ),
                [
                    rf"\mu + z\sigma = {latex(mean, 5)} + ({latex(z)}) \times {latex(sd)} = "
                    rf"{latex(strength.value, 5)}"
                ],
            ),
        ]
    return working(*parts)


def _dixon_mood(found: DixonMood) -> list[Step]:
    levels = np.round((np.array(found.stresses) - min(found.stresses)) / found.step)
    n, a, b, step = len(levels), int(levels.sum()), int(levels @ levels), latex(found.step, 5)
    sign = "-" if found.counted == "failures" else "+"
    if found.is_set_by_step:
        sd = rf"v < 0.3:\quad s = 0.53\,d = 0.53 \times {step} = {latex(found.sd)}"
    else:
        sd = rf"s = 1.62\,d\,(v + 0.029) = 1.62 \times {step} \times {latex(found.ratio + 0.029)} = " + latex(
            found.sd
        )
    return [
        Step(
            "Dixon–Mood: count the rarer outcome",
            f"Of the {found.used} specimens from the first pair of unlike outcomes on, the {found.counted} "
            "are counted. Their levels i are numbered from 0 at the lowest of them, S₀, in steps of d.",
            [rf"N = \sum n_i = {n},\qquad A = \sum i\,n_i = {a},\qquad B = \sum i^2 n_i = {b}"],
        ),
        Step(
            "Dixon–Mood: the mean and the scatter",
            formulas=[
                rf"m = S_0 + d\left(\frac{{A}}{{N}} {sign} \frac12\right) = {latex(min(found.stresses), 5)} "
                rf"+ {step}"
                rf"\left(\frac{{{a}}}{{{n}}} {sign} \frac12\right) = {latex(found.mean, 5)}",
                rf"v = \frac{{NB - A^2}}{{N^2}} = {latex(found.ratio)},\qquad {sd}",
            ],
        ),
    ]
