"""The probability plot, with all that it needs to be read away from the page."""

from reliability_core.inference.fitting.result import Fit
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Weibull
from reliability_core.life.distributions.names import parameter_name
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.plot import SHARE_RANGE, TIME_RANGE, on_failure, on_life
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart
from reliability_core.views.charts import style
from reliability_core.views.charts.paper import Ends, Limits
from reliability_core.views.charts.probability import Mark, Series, probability_plot, thinning_note

from .overlays import Overlay, overlay_series, overlays, short_name
from .regression import line_name


def chart(study: Study, fit: Fit, line: Fit | None, life: Estimate) -> tuple[Chart, list[Caution]]:
    """With why any range that the user set is not used."""
    others = overlays(study)
    whose = f"{short_name(study.data_set.name)}: " if others else ""

    def label(drawn: Fit) -> str:
        if is_weibayes(drawn) and drawn.method == "mle":
            return f"{whose}Weibayes"
        return whose + drawn.method.upper() if others else line_name(drawn)

    series = [
        Series(
            label(fit),
            fit.distribution if fit.has_estimate else None,
            fit.positions,
            suspensions=study.data,
            band=lambda times: fit.unreliability(times, **on_failure(study, fit)),
            band_label=wording.band_name(life.confidence, life.sides),
            points_label="Failures",
            extent=() if fit.has_estimate else (study.data.longest_time / 5, 3 * study.data.longest_time),
        )
    ]
    notes = [thinning_note(fit.positions, *(one.positions for one in others if one.positions is not None))]
    if line is not None:
        series.append(Series(label(line), line.distribution, colour=style.GREEN))
        notes.append("The bounds and the marked B-life are those of maximum likelihood.")
    is_below_0 = life.value is not None and life.value < 0
    paper = (line or fit).paper
    limits, unused = _limits(study, logarithmic=paper.logarithmic)
    figure = probability_plot(
        [*series, *overlay_series(others)],
        fit.family,
        study.unit,
        mark=None if is_below_0 else Mark(study.get(PERCENT), wording.from_zero(life)),
        axes=paper,
        limits=limits,
        box=[*_own_figures(study, fit, line, life), *(_overlay_figures(study, one) for one in others)],
    )
    return Chart("plot.paper", "Probability plot", figure, " ".join(filter(None, notes))), unused


def is_weibayes(fit: Fit) -> bool:
    return fit.family is Weibull and "shape" in fit.fixed


def _limits(study: Study, *, logarithmic: bool) -> tuple[Limits, list[Caution]]:
    problems: list[str] = []

    def in_order(axis: str, low: float | None, high: float | None) -> Ends:
        if low is None or high is None or low < high:
            return low, high
        typed = f"from {formatting.typed(low)} to {formatting.typed(high)}"
        problems.append(f"The {axis} axis cannot run {typed}, so its range is automatic.")
        return None, None

    first, last = in_order("time", *map(study.get, TIME_RANGE))
    if logarithmic and first == 0:
        problems.append("A logarithmic time axis cannot start at 0, so its start is automatic.")
        first = None
    least, most = (
        None if end is None else end / 100 for end in in_order("share", *map(study.get, SHARE_RANGE))
    )
    return Limits((first, last), (least, most)), [Caution(text, leads=True) for text in problems]


def _own_figures(study: Study, fit: Fit, line: Fit | None, life: Estimate) -> list[str]:
    name = formatting.b_name(study.get(PERCENT))
    tile = wording.life_figure(name, life)
    if life.value is None:
        quoted = (
            f"{name} {tile.value} {study.unit}" if life.lower is not None else f"no upper bound on {name}"
        )
    else:
        quoted = (
            f"{name} = {tile.value} {study.unit} ({tile.detail})" if life.value >= 0 else f"no {name} above 0"
        )
    points = f" Points at {fit.positions.label}." if len(fit.positions.time) else ""
    return [
        f"{_counts(study.data_set.name, study.data)}.{points}",
        *(
            []
            if line is None
            else [f"{_fitted(study, line)}, {_line_life(study, line)}{_rho(line)}. No bounds."]
        ),
        f"{_fitted(study, fit)}, {quoted}{_rho(fit) if line is None else ''}.",
        f"{name} has {wording.bounds_in_full(life)}.",
    ]


def _overlay_figures(study: Study, one: Overlay) -> str:
    found = f"{_fitted(study, one.fit)}, {_line_life(study, one.fit)}" if one.fit else "Too little for a line"
    return f"{_counts(one.name, one.data)}. {found}."


def _counts(name: str, data: LifeData) -> str:
    counts = formatting.counted(data.failures, "failure"), formatting.counted(data.suspensions, "suspension")
    return f"{short_name(name, 90)}: {', '.join(counts)}"


def _fitted(study: Study, fit: Fit) -> str:
    """ "Weibull, MLE: β = 2.799, η = 15,550 hours"."""
    model = "Weibayes" if is_weibayes(fit) else formatting.sentence_case(fit.family.label)
    values = [
        f"{_symbol(fit, name)} = {formatting.number(value, 4)}"
        + f" {study.unit}" * (name in fit.family.time_parameters)
        + " (assumed)" * (name in fit.fixed)
        for name, value in (fit.parameters if fit.has_estimate else fit.fixed).items()
    ]
    if not fit.has_estimate:
        bounds = {name: fit.parameter(name, **on_life(study, fit)) for name in fit.family.time_parameters}
        values += [
            f"{_symbol(fit, name)} {wording.limits(bound)} {study.unit}"
            for name, bound in bounds.items()
            if bound.lower is not None
        ]
        return f"{model}: {', '.join(values) or 'no estimate'}"
    return f"{model}, {fit.method.upper()}: {', '.join(values)}"


def _symbol(fit: Fit, name: str) -> str:
    return parameter_name(fit.family, name).split()[-1]


def _line_life(study: Study, line: Fit) -> str:
    percent = study.get(PERCENT)
    name, life = formatting.b_name(percent), line.distribution.quantile(percent / 100)
    return f"{name} = {formatting.with_unit(life, study.unit)}" if life >= 0 else f"no {name} above 0"


def _rho(fit: Fit) -> str:
    rho = straightness(fit)
    return "" if rho is None else f", ρ = {formatting.number(rho, 4, padded=True)}"


def straightness(fit: Fit) -> float | None:
    """ρ. None for two points, which are always straight."""
    return fit.correlation if len(fit.positions.time) > 2 else None
