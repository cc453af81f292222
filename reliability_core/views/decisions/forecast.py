"""The failures to expect in each coming period."""

from dataclasses import replace

import numpy as np
import pandas as pd

from reliability_core.engineering.decisions.forecast import Forecast, forecast_failures
from reliability_core.errors import FitError
from reliability_core.inference.usage import UsageFit
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices import usage
from reliability_core.project.choices.decisions.forecast import (
    LIFE,
    PERIOD,
    PERIODS,
    RUNNING,
    SHIPMENTS,
    USAGE_LIMIT,
    by_usage,
    in_service,
)
from reliability_core.project.choices.decisions.warranty import COST, OFFERED
from reliability_core.views import returns, wording, yearly_usage
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figure,
    Figures,
    ResultTable,
    Section,
    SectionBlock,
    Step,
)
from reliability_core.views.wording import expected_count

from . import phrases
from .charts import forecast_chart
from .source import Basis, basis


def section(study: Study) -> Section:
    source = _basis(study)
    forecast = _forecast(study, source)
    total, cost = forecast.total, study.get(COST)

    def money(count: float | None, digits: int) -> str:
        return formatting.number(None if count is None else cost * count, min(digits, 3))

    figure = forecast_chart(forecast.ends, forecast.failures, study.unit)
    certain = ", taken as certain" if source.is_certain else ""
    caption = f"{source.name}{certain}. A unit that fails is not replaced."
    if isinstance(source.model, UsageFit):
        caption += f" Units cover {yearly_usage.in_words(source.model)}. The interval takes that as known."
    running = _running(study)
    oldest = forecast.ends[-1] + (0 if running is None else running.longest_time)
    figures = [_figure("Failures in all", total, expected_count), _figure("Their cost", total, money)]
    if len(forecast.ends) > 1:
        label = f"In the next {phrases.typed_time(forecast.ends[0], study.unit)}"
        figures.append(_figure(label, _first(forecast.failures), expected_count))
    blocks: list[SectionBlock] = [
        Chart("decisions.forecast", "Failures in each coming period", figure, caption),
        Figures(figures),
        *_cautions(study, source, min(oldest, study.get(OFFERED) or oldest)),
        *([] if source.is_certain else returns.convention(study)),
        _table(forecast, study.unit, cost),
    ]
    return Section("Returns forecast", source.opening + _answer(study, forecast), blocks, role="conclusion")


def steps(study: Study) -> list[Step]:
    source = _basis(study)
    forecast = _forecast(study, source)
    formulas = [r"E_k = \sum_i n_i\,\frac{R\big(a_i + (k-1)\,d\big) - R(a_i + k\,d)}{R(a_i)}"]
    if isinstance(source.model, UsageFit):
        formulas.append(r"R(a) = E\big[R_{\mathrm{usage}}\big(\min(a\,U,\ \mathrm{limit})\big)\big]")
    if forecast.total.value is not None:
        formulas.append(
            rf"d = {latex(forecast.ends[0])},\quad \sum_i n_i = "
            rf"{latex(forecast.running + forecast.shipped, 16)}:"
            rf"\quad E_1 = {latex(forecast.failures.value[0])},\quad \sum_k E_k = "
            rf"{latex(forecast.total.value)}"
        )
    allowance = (
        "" if source.is_certain else ", each under its own draw from the distributions that the data allows"
    )
    return [
        Step(
            "Expected failures in period k",
            "Each n units of age a are known to have lasted so far. A shipment joins at age 0 as its period "
            "starts, and no age is followed beyond the warranty offered.",
            formulas,
        ),
        Step(
            "The prediction interval",
            f"Thousands of futures are simulated with a fixed seed{allowance}. In each, every group of units "
            "loses "
            "a binomial count in each period. The bounds are percentiles of those counts, so the periods' "
            "bounds do not add up to the total's.",
        ),
    ]


def _basis(study: Study) -> Basis:
    if not by_usage(study):
        return basis(study, LIFE)
    try:
        model = usage.usage_fit(study)
    except FitError as error:
        raise FitError(f"{error} See “Life in {usage.unit(study)}” on the Weibull plot page.") from None
    doubts = tuple(replace(doubt, page="plot") for doubt in yearly_usage.doubts(model))
    return Basis("usage", f"Fit in {model.data.unit}", model, study, doubts)


def _cautions(study: Study, source: Basis, oldest: float) -> list[Caution]:
    found = source.cautions("The greatest age in the forecast", oldest)
    if usage.columns(study) and study.is_set(USAGE_LIMIT) and not by_usage(study):
        found.append(Caution("This model is in time, so the limit on usage is not applied.", leads=True))
    return found


def _usage_limit(study: Study) -> float | None:
    return study.get(USAGE_LIMIT) if by_usage(study) else None


def _running(study: Study) -> LifeData | None:
    return in_service(study) if study.get(RUNNING) else None


def _shipments(study: Study) -> tuple[float, ...]:
    counts = tuple(SHIPMENTS.stored_counts(study.get(SHIPMENTS)))
    return counts * study.get(PERIODS) if len(counts) == 1 else counts


def _forecast(study: Study, source: Basis) -> Forecast:
    period, periods, shipments, warranty = (
        study.get(PERIOD),
        study.get(PERIODS),
        _shipments(study),
        study.get(OFFERED),
    )
    running = _running(study)
    return source.remember(
        ("forecast", period, periods, shipments, warranty, _usage_limit(study), running is None),
        lambda: forecast_failures(
            source.model,
            period=period,
            periods=periods,
            running=[] if running is None else running,
            shipments=shipments,
            warranty=warranty,
            usage_limit=_usage_limit(study),
            confidence=study.confidence,
            sides=study.bounds_on_failure["sides"],
        ),
    )


def _answer(study: Study, forecast: Forecast) -> str:
    total, warranty = forecast.total, study.get(OFFERED)
    fleets = []
    if forecast.running:
        fleets.append(f"the {formatting.counted(forecast.running, 'unit')} still running")
    if forecast.shipped:
        fleets.append(f"the {forecast.shipped:,} {'' if fleets else 'units '}to be shipped")
    ends = [] if warranty is None else [phrases.typed_time(warranty, study.unit)]
    ends += [phrases.typed_time(limit, usage.unit(study))] if (limit := _usage_limit(study)) else []
    under = f" within a warranty of {' or '.join(ends)}" if ends else ""
    where = (
        f"{under} in the next {phrases.typed_time(forecast.ends[-1], study.unit)}, among "
        f"{' and '.join(fleets)}"
    )
    kind = "interval" if total.sides == "two" else "bound"
    bounds = f"{formatting.level(total.confidence)} prediction {kind}"
    if total.value is None:
        limits = wording.limits(total, expected_count)
        return f"No unit has failed yet. Expect {limits} failures{where} ({bounds})."
    expected = "fewer than 0.01" if total.value < 0.01 else expected_count(total.value, 3)
    noun = "failure" if expected == "1" else "failures"
    return f"Expect {expected} {noun}{where} ({bounds}: {wording.limits(total, expected_count)})."


def _first(counts: Estimate) -> Estimate:
    value, lower, upper = (None if a is None else a[0] for a in (counts.value, counts.lower, counts.upper))
    return replace(counts, value=value, lower=lower, upper=upper)


def _figure(label: str, total: Estimate, write: wording.Writer) -> Figure:
    limits = wording.limits(total, write)
    return Figure(label, limits) if total.value is None else Figure(label, write(total.value, 4), limits)


def _table(forecast: Forecast, unit: str, cost: float) -> ResultTable:
    columns = {"Period": np.arange(1, len(forecast.ends) + 1), f"Ends in ({unit})": forecast.ends}
    for names, counts in (
        (("Expected", "At least", "At most"), forecast.failures),
        (("Total expected", "Total at least", "Total at most"), forecast.cumulative),
    ):
        parts = (
            counts.value,
            *(None if b is None else b.astype(np.int64) for b in (counts.lower, counts.upper)),
        )
        columns |= {name: part for name, part in zip(names, parts, strict=True) if part is not None}
    if forecast.failures.value is not None:
        columns["Expected cost"] = cost * forecast.failures.value
    caption = f"Totals run from now. A return costs {formatting.typed(cost)}."
    return ResultTable("Failures by period", pd.DataFrame(columns), caption)
