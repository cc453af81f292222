"""How the life at the use condition was reached, with the user's own numbers."""

from reliability_core.inference.accelerated.relations import BOLTZMANN, EYRING, POWER
from reliability_core.inference.accelerated.terms import Factor
from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.life import formatting
from reliability_core.life.formatting import latex, latex_from_log
from reliability_core.project import Study
from reliability_core.project.choices.several_stresses import several_fit
from reliability_core.views import modified_root, wording
from reliability_core.views.blocks import Section, Step, working
from reliability_core.views.view import Facts

from .answer import Answer, answer_of

_TERMS_A_LINE = 3


def steps(study: Study) -> Section:
    answer = answer_of(study)
    life = [_life(answer)] if answer.model.data.failures else []
    return working(_columns(answer), _fit(answer), *life, _factor(answer), _bounds(study, answer))


def methods(study: Study) -> Facts:
    """For the report."""
    model = several_fit(study)
    terms = [f"{factor.label} ({factor.kind})" for factor in model.design.factors.values()]
    terms += map(model.design.label, model.design.interactions)
    family = formatting.sentence_case(model.family.label)
    return [
        ("Life against stress", f"{family} regression by maximum likelihood on {formatting.listed(terms)}.")
    ]


def _columns(answer: Answer) -> Step:
    design, meanings, formulas = answer.model.design, [], []
    values = design.x(design.table(answer.use))[0]
    for number, ((name, term), x) in enumerate(zip(design.slopes.items(), values, strict=True), 1):
        factor, working_out = design.factors[term[0]], ""
        if len(term) > 1:
            meanings.append(f"x{number} is the product of those of {formatting.listed(name.split('*'))}")
        elif factor.relation is None:
            meanings.append(f"x{number} is 1 for {name.replace('=', ' ', 1)}, and otherwise 0")
        else:
            meanings.append(f"x{number} is for {factor.label}, by the {factor.relation.label} relation")
            working_out = _straightened(factor, answer.use[factor.name], x) + " = "
        formulas.append(f"x_{{{number}}} = {working_out}{latex(x, 6)}")
    is_eyring = any(factor.relation is EYRING for factor in answer.stresses)
    kelvin = " T is in kelvin, and k is Boltzmann's constant in eV/K." * any(
        "k\\," in each for each in formulas
    )
    return Step(
        "Straighten each stress",
        f"The log of life is linear in each x: stress stretches time, and leaves the shape alone. Here "
        f"{'; '.join(meanings)}.{kelvin} At {answer.words}:",
        [r"\mu = a + \sum_j b_j\,x_j" + r" - \ln T" * is_eyring, *formulas],
    )


def _straightened(factor: Factor, stress: float, x: float) -> str:
    if factor.relation and factor.relation.is_thermal:
        kelvin = latex(1 / (BOLTZMANN * x), 6)
        return rf"\frac{{1}}{{k\,T}} = \frac{{1}}{{8.617\times 10^{{-5}} \times {kelvin}}}"
    return rf"-\ln {latex(stress, 8)}" if factor.relation is POWER else f"-({latex(stress, 8)})"


def _fit(answer: Answer) -> Step:
    model, title = answer.model, "Fit all the cells together"
    if len(model.regression.slopes):
        text = (
            "One likelihood takes in every unit at its own condition: a density for a failure, a probability "
            "for an interval, and a reliability for a unit still running. A cell with no failure counts too."
        )
    else:
        text = "With every slope known, each time is carried to the use condition and fitted there."
    if not model.data.failures:
        return Step(title, text)
    values = model.parameters
    slopes = [f"b_{{{number}}} = {latex(slope, 6)}" for number, slope in enumerate(model.slopes.values(), 1)]
    rest = [rf"\text{{{name}}} = {latex(values[name])}" for name in [model.family.spread_parameter] if name]
    parts = [
        f"a = {latex(values['intercept'], 6)}",
        *slopes,
        *rest,
        rf"\ln L = {latex(model.log_likelihood, 6)}",
    ]
    return Step(title, text, _lines(parts, r",\quad "))


def _life(answer: Answer) -> Step:
    model, table = answer.model, answer.model.design.table(answer.use)
    centre, z = float(model.centres(table)[0]), float(model.family.standard.quantile(answer.percent / 100))
    products = zip(model.slopes.values(), model.design.x(table)[0], strict=True)
    parts = [rf"\mu = {latex(model.parameters['intercept'], 6)}"]
    parts += [rf"+ ({latex(slope, 6)}) \times ({latex(x, 6)})" for slope, x in products]
    parts += [latex(offset, 6) for offset in model.design.offset(table) if offset]
    spread = "sigma" if model.family.spread_parameter == "sigma" else "1 / shape"
    return Step(
        "Go to the use condition",
        f"μ is the log of the scale (of the median, for the lognormal), σ is {spread}, and z is the standard "
        f"{model.family.label} score of {formatting.typed(answer.percent)}% failed.",
        [
            *_lines([*parts[:-1], f"{parts[-1]} = {latex(centre, 5)}"], " "),
            rf"t = e^{{\mu + \sigma z}} = e^{{{latex(centre, 5)} + {latex(model.spread)} \times "
            rf"({latex(z)})}} = {latex_from_log(centre + model.spread * z)}",
        ],
    )


def _factor(answer: Answer) -> Step:
    log = float(answer.model.log_factors(answer.use).max())
    return Step(
        "Acceleration factor",
        "The ratio of any B-life in use to the same one on test. For the harshest condition:",
        [rf"e^{{\mu_\text{{use}} - \mu_\text{{test}}}} = e^{{{latex(log)}}} = {latex_from_log(log)}"],
    )


def _bounds(study: Study, answer: Answer) -> Step:
    life = answer.life
    if not len(answer.model.regression.slopes):
        how = "They are those of an ordinary fit to the carried times."
    elif life.method == MODIFIED:
        how = f"{modified_root.explanation(life, 'the life in use')} Every slope is refitted too."
    elif life.method == "fisher":
        how = "They come from the curvature of the log-likelihood, and take in the doubt in every slope."
    else:
        how = "They are its extremes among all fits whose log-likelihood is within χ²(1)/2 of the best."
    found = (
        f"The {wording.bounds_name(life)} on the {answer.life_name} give {wording.limits(life)} {study.unit}."
    )
    return Step("Bound it", f"{found} {how}")


def _lines(parts: list[str], between: str) -> list[str]:
    return [between.join(parts[i : i + _TERMS_A_LINE]) for i in range(0, len(parts), _TERMS_A_LINE)]
