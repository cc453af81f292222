"""How the design stress was reached, with the user's own numbers."""

import numpy as np

from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.fatigue import FatigueFit
from reliability_core.inference.fatigue.at_stress import ADJUSTED
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import modified_root
from reliability_core.views.blocks import Section, Step, working

from . import design

_SYMBOLS = {
    "intercept": "b_0",
    "k": "k",
    "sigma": r"\sigma",
    "limit": r"\gamma",
    "limit_mu": r"\mu_\gamma",
    "limit_sigma": r"\sigma_\gamma",
}


def curve_steps(study: Study) -> Section:
    curve = choices.fatigue_fit(study)
    stress = design.design_stress(study, curve, study.get(choices.CYCLES))
    return working(_fit(curve), _estimate(study, curve, stress), _bound(study, curve, stress))


def _fit(curve: FatigueFit) -> Step:
    error = "standard normal" if curve.distribution_name == "lognormal" else "the log of a unit exponential"
    text = (
        f"Life N is the response, S is the stress and ε is {error}. One likelihood takes in "
        f"{design.specimens(curve)}: a density for each failure, and for each runout the chance of lasting "
        "longer."
    )
    model = r"\ln N = b_0 - k \ln S + \sigma\varepsilon"
    if curve.model != "basquin":
        model = model.replace(r"\ln S", r"\ln(S - \gamma)")
        text += " A specimen whose limit γ is above its stress never fails."
    if curve.model == "random_limit":
        model += r",\qquad \ln\gamma \sim \text{normal}(\mu_\gamma, \sigma_\gamma)"
    values = [f"{_SYMBOLS[name]} = {latex(round(value, 6), 6)}" for name, value in curve.parameters.items()]
    return Step(
        "Fit the curve",
        text,
        [model, r",\quad ".join([*values, rf"\ln L = {latex(curve.log_likelihood, 6)}"])],
    )


def _estimate(study: Study, curve: FatigueFit, stress: Estimate) -> Step:
    share, cycles, life = choices.design_percent(study) / 100, study.get(choices.CYCLES), curve.life
    title, text = (
        "Estimate the stress",
        f"{formatting.level(share)} fail by {formatting.typed(cycles)} {study.unit}",
    )
    if curve.model == "random_limit":
        formula = (
            r"P\left(\gamma + e^{(b_0 + \sigma\varepsilon - \ln N)/k} \le S\right) = "
            rf"{latex(share)} \quad\Rightarrow\quad S = {latex(stress.value, 5)}"
        )
        return Step(title, f"{text} at the stress that solves this, by numerical integration.", [formula])
    limit, z = curve.parameters.get("limit"), float(life.standard.quantile(share))
    symbol, number = ("", "") if limit is None else (r"\gamma + ", f"{latex(limit, 5)} + ")
    power = (
        rf"({latex(life.intercept, 6)} + {latex(life.sigma)} \times ({latex(z)}) - "
        f"{latex(np.log(cycles), 6)})/{latex(life.k, 6)}"
    )
    formula = (
        rf"S = {symbol}e^{{(b_0 + \sigma z - \ln N)/k}} = {number}e^{{{power}}} = {latex(stress.value, 5)}"
    )
    return Step(title, f"{text}. That share's standard score is z.", [formula])


def _bound(study: Study, curve: FatigueFit, stress: Estimate) -> Step:
    title, level = f"Bound it, for {choices.design_name(study)}", formatting.level(stress.confidence)
    if not stress.lower > 0:
        return Step(
            title,
            f"At {level} confidence the data does not rule out a slope of 0, so no stress is safe enough.",
        )
    found = f"That gives {design.amount(study, stress.lower, 5)}, which is rounded down."
    if stress.method == MODIFIED:
        return Step(title, f"{modified_root.explanation(stress, 'the stress')} {found}")
    if stress.method == "fisher":
        return Step(title, f"The bound comes from the curvature of the log-likelihood. {found}")
    if stress.method in ("likelihood", ADJUSTED):
        return Step(title, f"{_by_likelihood(study, curve, stress)} {found}")
    line, place = curve.tolerance, np.log(stress.lower)
    mean, log_life = line.at(place).mean, np.log(study.get(choices.CYCLES))
    text = (
        "The design curve lies K deviations s below the line. K is from the noncentral t, and grows with "
        "h, the variance of the line at that stress over σ². There are r failures. The design stress is "
        f"where the design curve reaches the design life. {found} "
        + (
            "With no runouts it is exact."
            if stress.method == "exact"
            else "With runouts it is an approximation."
        )
    )
    return Step(
        title,
        text,
        [
            rf"\nu = r - 2 = {line.freedom},\quad s = \sigma\sqrt{{r/\nu}} = {latex(line.deviation)},\quad "
            rf"h = {latex(line.leverage(place))},\quad K = \sqrt{{h}}\;t_C\!\left(\nu,\ "
            r"z_R/\sqrt{h}\right) = " + latex((mean - log_life) / line.deviation),
            rf"\ln N = b_0 - k\ln S - K s = {latex(mean, 6)} - {latex(mean - log_life)} = "
            rf"{latex(log_life, 6)}",
        ],
    )


def _by_likelihood(study: Study, curve: FatigueFit, stress: Estimate) -> str:
    level, why = stress.confidence, ""
    if stress.method == ADJUSTED:
        level = curve.likelihood_level(choices.design_percent(study) / 100, "lower", level)
        why = (
            f" Such a bound is optimistic at its stated level. With {curve.data.failures:,} failures about "
            f"a straight line, it takes {formatting.percent(level)} to match the exact "
            f"{formatting.level(stress.confidence)} bound, so that level is used here."
        )
    return (
        "The bound is the least that this stress can be among all the curves whose log-likelihood is within "
        f"z²/2 of the maximum, where z is the normal score of {formatting.percent(level)}.{why}"
    )
