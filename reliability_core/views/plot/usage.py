"""Life in miles: the answer, its probability plot and its working."""

from reliability_core.inference.usage import UsageFit
from reliability_core.inference.usage.yearly import median_of
from reliability_core.life import formatting
from reliability_core.life.distributions import Lognormal
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.usage import usage_fit
from reliability_core.views import cautions, wording, yearly_usage
from reliability_core.views.blocks import Chart, Figures, Section, Step, working
from reliability_core.views.charts.probability import Mark, Series, probability_plot
from reliability_core.views.view import Facts


def usage_summary(study: Study) -> Section:
    return usage_summary_of(study, usage_fit(study))


def usage_summary_of(study: Study, model: UsageFit) -> Section:
    percent, family, unit = study.get(PERCENT), model.family, model.data.unit or ""
    life, name = model.b_life(percent, **study.bounds), formatting.b_name(percent)
    parameters = {each: model.parameter(each, **study.bounds) for each in family.parameter_names}
    figures = [wording.figure(wording.parameter_label(family, n, unit), e) for n, e in parameters.items()]
    series = Series(
        formatting.sentence_case(family.label),
        model.distribution,
        model.positions,
        band=lambda miles: model.unreliability(miles, **study.bounds_on_failure),
        band_label=wording.band_name(study.confidence, study.sides),
        points_label="Claims",
    )
    figure = probability_plot([series], family, unit, mark=Mark(percent, life))
    figure.update_xaxes(title_text=figure.layout.xaxis.title.text.replace("Time", "Usage", 1))
    caption = (
        "The points allow for the survivors, spread over the usage that they are likely to have reached."
    )
    return Section(
        f"{formatting.sentence_case(family.label)} plot in {unit}",
        f"{wording.share_fails(percent)} by {wording.with_bounds(life, unit)}. "
        f"Survivors are taken to cover {yearly_usage.in_words(model)}.",
        [
            Chart("plot.usage", f"Probability plot in {unit}", figure, caption),
            Figures(
                [*figures, wording.life_figure(f"{name} life ({unit})", life)],
                f"Ranges are {wording.bounds_in_full(life)}. They take the yearly usage as known.",
            ),
            *yearly_usage.doubts(model),
            *cautions.from_the_reader(model.lives),
            *cautions.few_failures(model.data),
            *cautions.on_bounds(model.data, life),
            *cautions.beyond_the_data(model.data, f"The {name} life", life.value),
        ],
        role="conclusion",
    )


def usage_steps(study: Study) -> Section:
    model = usage_fit(study)
    usage, limited = model.usage, model.usage_limit < float("inf")
    if isinstance(usage, Lognormal):
        mu, sigma = (latex(usage.parameters[name]) for name in ("mu", "sigma"))
        yearly = rf"\ln U \sim N({mu},\ {sigma}^2)"
    else:
        yearly = f"U = {latex(median_of(usage))}"
    reached = rf"\min(a_j U,\ {latex(model.usage_limit, 8)})" if limited else "a_j U"
    whence = (
        " It is fitted to each claim's usage divided by its age, from two weeks on."
        * model.usage_is_estimated
    )
    return working(
        Step(
            "Usage in a year",
            f"Each unit keeps its own rate U, which has no bearing on its life in {model.data.unit}.{whence}",
            [yearly],
        ),
        Step(
            "The likelihood",
            f"Each claim counts at its usage m, from “{model.column}”. Each of the "
            f"{model.lives.suspensions:,} survivors has only an age a in years, so its chance of having "
            "lasted is averaged over U.",
            [
                rf"\ln L = \sum_i \ln f(m_i) + \sum_j \ln E\big[R({reached})\big]",
                rf"\max \ln L = {latex(model.log_likelihood, 6)}",
            ],
        ),
    )


def usage_methods(study: Study) -> Facts:
    model, percent = usage_fit(study), study.get(PERCENT)
    known = "".join(f", {name} taken as {formatting.typed(value)}" for name, value in model.fixed.items())
    limit = formatting.with_unit(model.usage_limit, model.data.unit, 8)
    facts = [
        ("Model", f"{model.family.label} in {model.data.unit}{known}, by maximum likelihood"),
        ("Yearly usage", yearly_usage.in_words(model)),
        ("Claims end at", limit if model.usage_limit < float("inf") else "no limit on usage"),
        (
            f"Bounds on {formatting.b_name(percent)}",
            wording.bounds_in_full(model.b_life(percent, **study.bounds)),
        ),
    ]
    return [(name, formatting.sentence_case(value) + ".") for name, value in facts]
