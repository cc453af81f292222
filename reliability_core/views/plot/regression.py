"""A regression line beside the likelihood's fit. The line has figures, but no bounds and no verdict."""

from reliability_core.inference.fitting.agreement import disagrees, is_regression, overstated_share
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import formatting
from reliability_core.life.distributions import Weibull
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.current_model import LINE, PERCENT, current_fit
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Figure


def regression_line(study: Study) -> Fit | None:
    """None where the line drawn is the likelihood's, or there is none."""
    line = current_fit(study)
    return line if is_regression(line) else None


def line_name(line: Fit) -> str:
    return LINE.options[line.method]


def line_figure(
    label: str, value: float, write: wording.Writer = formatting.number, digits: int = 4
) -> Figure:
    unbounded = Estimate(value, None, None, float("nan"), "two", "none")
    return Figure(f"Line: {label}", write(value, digits), estimate=unbounded)


def line_life(label: str, value: float, digits: int = 3) -> Figure:
    return line_figure(label, value, digits=digits) if value >= 0 else wording.no_life(f"Line: {label}")


def line_sentence(study: Study, line: Fit) -> str:
    percent, drawn = study.get(PERCENT), line.distribution
    life, name = drawn.quantile(percent / 100), f"{formatting.b_name(percent)} life"
    found = [f"a {name} of {formatting.with_unit(life, study.unit)}" if life >= 0 else f"no {name} above 0"]
    if line.family is Weibull and not line.fixed:
        found.insert(0, f"shape β = {formatting.number(drawn.parameters['shape'], 2)}")
    return f"{line_name(line)} gives {formatting.listed(found)}."


def disagreement(study: Study, fit: Fit, line: Fit | None) -> list[Caution]:
    percent = study.get(PERCENT)
    if line is None or not study.data_set.remember(
        ("line disagrees", line, percent), lambda: disagrees(line, fit, percent)
    ):
        return []
    suggests = "That suggests a stray point, a second failure mode or the wrong model."
    if shares := overstated_share(line):
        drawn, seen = (formatting.percent(round(share, 3), 2) for share in shares)
        suggests = (
            f"The line has {drawn} failed by {formatting.with_unit(study.data.longest_time, study.unit, 6)}, "
            f"but only {seen} did. That suggests a few weak units among sound ones, which neither describes."
        )
    return [Caution(f"The two fits disagree badly. {suggests}", "modes", leads=True)]
