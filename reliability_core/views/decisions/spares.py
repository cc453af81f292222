"""How many spares to hold."""

import numpy as np
import plotly.graph_objects as go

from reliability_core.engineering.decisions.spares import Demand, Spares, spares_stock
from reliability_core.life import formatting
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices.decisions.spares import (
    LEAD_TIME,
    LIFE,
    NEW_UNITS,
    SERVICE_LEVEL,
    counted_units,
)
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Section, SectionBlock, Step
from reliability_core.views.charts import style

from . import phrases
from .charts import HEIGHT
from .source import Basis, basis


def section(study: Study) -> Section:
    source = basis(study, LIFE)
    spares, running = _spares(study, source), counted_units(study)
    certain = ", taken as certain" if source.is_certain else ""
    caption = f"{source.name}{certain}. A failed unit is replaced by a new one."
    oldest = spares.lead_time + (0 if running is None else running.longest_time)
    blocks: list[SectionBlock] = [
        Chart("decisions.spares", "The chance that a stock lasts", _chart(spares, source), caption),
        Figures(_figures(spares, source)),
        *source.cautions("The greatest age in the lead time", oldest),
    ]
    if running is not None and not study.get(NEW_UNITS) and study.data.failures:
        blocks.append(
            Caution(
                "The fleet is the data's running units. If the failed ones were replaced by units that the "
                "data does not list, add those as new units."
            )
        )
    return Section("Spares", source.opening + _answer(study, spares), blocks, role="conclusion")


def steps(study: Study) -> list[Step]:
    source = basis(study, LIFE)
    spares = _spares(study, source)
    total = "The chances of the fleet's total are the convolution of those of its positions."
    if not source.is_certain:
        total = (
            "Thousands of distributions are drawn from those that the data allows, with a fixed seed, and "
            "the fleet's total D is simulated under each."
        )
    stocks = [stock for stock in (spares.stock - 1, spares.stock) if stock >= 0]
    digits = wording.digits_against(spares.service_level, map(spares.chance, stocks), 4)
    return [
        Step(
            "Failures in one position",
            "Its unit has reached the age a. After that one fails, each replacement starts new, so the k-th "
            "failure comes k − 1 whole lives later.",
            [
                r"P(N \ge k) = \int_0^L F^{*(k-1)}(L - s)\,\frac{f(a + s)}{R(a)}\,ds,\quad "
                rf"L = {latex(spares.lead_time)}"
            ],
        ),
        Step(
            "The stock",
            f"{total} The stock is the least that reaches the service level.",
            [r",\quad ".join(rf"P(D \le {s}) = {latex(spares.chance(s), digits)}" for s in stocks)],
        ),
    ]


def _spares(study: Study, source: Basis) -> Spares:
    lead_time, level, new = study.get(LEAD_TIME), study.get(SERVICE_LEVEL) / 100, study.get(NEW_UNITS)
    running = counted_units(study)
    return source.remember(
        ("spares", lead_time, level, new, running is None),
        lambda: spares_stock(
            source.model,
            lead_time=lead_time,
            service_level=min(level, 0.9999),
            running=[] if running is None else running,
            new_units=new,
        ),
    )


def _answer(study: Study, spares: Spares) -> str:
    fleet = formatting.counted(spares.units, "unit")
    cover = f"{fleet} for a lead time of {phrases.typed_time(spares.lead_time, study.unit)}"
    level = f"at a service level of {formatting.level(spares.service_level)}"
    opening = "No unit has failed yet. " * (spares.expected is None)
    if not spares.stock:
        return f"{opening}No spare is needed to cover {cover}, {level}."
    return f"{opening}Hold {formatting.counted(spares.stock, 'spare')} to cover {cover}, {level}."


def _figures(spares: Spares, source: Basis) -> list[Figure]:
    chance = spares.chance(spares.stock)
    lasts = "over 99.99%" if chance > 0.9999 else formatting.percent(chance, 3)
    figures = [Figure("Spares to hold", f"{spares.stock:,}", f"{lasts} sure to last")]
    if spares.expected is not None:
        figures.append(Figure("Expected failures", formatting.number(spares.expected, 3)))
    if spares.stock_if_certain is not None and not source.is_certain:
        meaning = "The stock that most tools give. It ignores that the life is only an estimate."
        figures.append(Figure("If the fit were exact", f"{spares.stock_if_certain:,}", help=meaning))
    return figures


def _chart(spares: Spares, source: Basis) -> go.Figure:
    curves: dict[str, Demand] = {"With the fit's uncertainty": spares.demand}
    if source.is_certain:
        curves = {"Chance": spares.demand}
    elif spares.demand_if_certain is not None:
        curves["If the fit were exact"] = spares.demand_if_certain
    low = max(0.0, min(demand.stock_for(0.02) for demand in curves.values()) - 1)
    far = min(spares.demand.stock_for(1 - (1 - spares.service_level) / 5), 2 * spares.stock - low)
    high = max(far, spares.stock + 1, low + 4)
    stocks = np.unique([*np.linspace(low, high, 120).round(), spares.stock])
    hover = {"hovertemplate": "%{x:,} spares: %{y:.4~p}<extra></extra>"}
    hover |= {"mode": "lines+markers"} if len(stocks) < 40 else {}
    traces = [
        style.line(stocks, demand.covered_by(stocks), name, hue, dash=dash) | hover
        for (name, demand), hue, dash in zip(
            curves.items(), (style.BLUE, style.GREY), style.DASHES, strict=False
        )
    ]
    marker = {"color": style.ORANGE, "size": 12}
    traces.append(style.points(spares.stock, spares.chance(spares.stock), "To hold", marker=marker))
    margin = 0.02 * (high - low)
    x_axis = style.axis(
        "Spares in stock", low - margin, high + margin, **({"dtick": 1} if high - low < 12 else {})
    )
    y_axis = style.percent_axis("Chance of lasting the lead time", 0, 1.03)
    return style.figure(traces, x_axis, y_axis, height=HEIGHT, shapes=[style.rule(y=spares.service_level)])
