"""How the modes or populations were fitted, with the user's own numbers."""

from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.modes.competing import ModesFit
from reliability_core.inference.modes.distributions import LimitedFailure
from reliability_core.inference.modes.peaks import FEWEST_FAILURES, MOST_SHAPE_RATIO
from reliability_core.inference.modes.populations import PopulationFit
from reliability_core.life import formatting
from reliability_core.life.distributions import Distribution, Exponential, Weibull
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT, TIME
from reliability_core.project.choices.modes import VIEW, population_models, shown_model
from reliability_core.views import modified_root, wording
from reliability_core.views.blocks import Section, Step, working

from .common import b_life

_MOST_WRITTEN = 6


def steps(study: Study) -> Section:
    model = shown_model(study)
    if isinstance(model, ModesFit):
        return working(*_competing(study, model), _bounds(study, model))
    if model is not None:
        return working(*_populations(model), *_test(model), _bounds(study, model))
    fits = population_models(study).fits
    tried = fits.get(study.get(VIEW)) or fits.get("weibull")
    search = Step(
        "Look for a second population",
        "Two Weibulls, two exponentials and a limited share are each fitted by maximum likelihood, where "
        "there "
        "are failures enough, and each is tested against one Weibull.",
    )
    return working(search, *(_test(tried) if tried else ()))


def _reliability(part: Distribution) -> str:
    values = {name: latex(value) for name, value in part.parameters.items()}
    if isinstance(part, Weibull):
        return rf"e^{{-(t/{values['scale']})^{{{values['shape']}}}}}"
    if isinstance(part, Exponential):
        return rf"e^{{-t/{values['mean']}}}"
    return rf"1 - \Phi\left(\frac{{\ln t - ({values['mu']})}}{{{values['sigma']}}}\right)"


def _competing(study: Study, model: ModesFit) -> list[Step]:
    time, modes = study.get(TIME), model.distribution.modes
    shown = list(modes.items())[:_MOST_WRITTEN]
    legend = formatting.listed(f"{number} is {mode}" for number, (mode, _) in enumerate(shown, start=1))
    factors = [latex(part.reliability(time)) for _, part in shown] + [r"\cdots"] * (len(modes) > len(shown))
    product = r" \times ".join(factors)
    return [
        Step(
            "Fit each mode",
            "A unit that failed another way had survived this mode until then, so it is a suspension. "
            f"Mode {legend}.",
            [rf"R_{number}(t) = {_reliability(part)}" for number, (_, part) in enumerate(shown, start=1)],
        ),
        Step(
            "Multiply",
            "A unit survives only if it survives every mode. This takes the modes as independent, which life "
            "data cannot check. The failure rates add, and the highest is the main cause at that age.",
            [
                rf"R({latex(time, 12)}) = \prod_i R_i = {product} = "
                rf"{latex(model.distribution.reliability(time))}"
            ],
        ),
    ]


def _populations(model: PopulationFit) -> list[Step]:
    share, parts = model.parameters["share"], [_reliability(part) for part in model.distribution.components]
    maximum = rf"\ln L = {latex(model.log_likelihood, 6)}"
    if isinstance(model.distribution, LimitedFailure):
        curve = rf"F(t) = p\,F_1(t) = {latex(share)} \times \left(1 - {parts[0]}\right)"
        text = (
            "A share p has a Weibull life, and the rest never fail. All three parameters maximise the "
            "likelihood."
        )
        return [Step("Fit the share and its life", text, [curve, maximum])]
    curve = rf"R(t) = p\,R_1 + (1 - p)\,R_2 = {latex(share)}\,{parts[0]} + {latex(1 - share)}\,{parts[1]}"
    limits = ""
    if model.single.family is Weibull:
        limits = (
            " A population could narrow onto one time and raise the likelihood without limit, so each must "
            f"account for at least {FEWEST_FAILURES} failures at more than two times, and the shapes stay "
            f"within a ratio of {MOST_SHAPE_RATIO:g}. A narrower population counts only if it fits far "
            "better, and rests on six or more different times."
        )
    return [
        Step(
            "Fit the mixture",
            f"The likelihood is climbed from many fixed starts, and the highest peak is kept.{limits}",
            [curve, maximum],
        ),
        Step(
            "Assign each failure",
            "By Bayes' rule, unless its mode says which population it came from.",
            [r"P(\text{first} \mid t) = \frac{p\,f_1(t)}{p\,f_1(t) + (1 - p)\,f_2(t)}"],
        ),
    ]


def _test(model: PopulationFit) -> list[Step]:
    if model.p_value is None:
        return []
    if isinstance(model.distribution, LimitedFailure):
        rule = "the tail of χ² with 1 degree of freedom"
    else:
        rule = f"the tail of χ² with {6 if model.single.family is Weibull else 2} degrees of freedom"
    maxima = latex(model.log_likelihood, 6), latex(model.single.log_likelihood, 6)
    return [
        Step(
            f"Test the {model.family.label} against one {model.single.family.label}",
            "One population lies on the edge of this model, where the usual theory does not hold, so the "
            "p-value "
            f"is {rule}: {formatting.p_value(model.p_value)}.",
            [
                rf"2\,(\ln L - \ln L_\text{{one}}) = 2\,({maxima[0]} - ({maxima[1]})) = "
                rf"{latex(model.statistic)}"
            ],
        )
    ]


def _bounds(study: Study, model: ModesFit | PopulationFit) -> Step:
    life, percent = b_life(study, model), study.get(PERCENT)
    found = rf"R(t) = {latex(1 - percent / 100, 8)} \;\Rightarrow\; t = {latex(life.value)}"
    where = (
        f"The {formatting.b_name(percent)} life is where the curve reaches {formatting.typed(percent)}% "
        "failed."
    )
    if life.method == MODIFIED:
        text = (
            f"{where} {modified_root.explanation(life, 'it')} No bound is tighter than one mode's doubt "
            "alone makes it."
        )
        return Step("Find the B-life", text, [found, modified_root.formula(life)])
    how = (
        "the least and the most that it can be among all parameters whose log-likelihood is within "
        "χ²(1)/2 of the maximum"
        if life.method == "likelihood"
        else "so many standard errors of its logarithm, from the curvature of the log-likelihood"
    )
    return Step("Find the B-life", f"{where} Its {wording.bounds_name(life)} are {how}.", [found])
