"""The exponential against the Weibull, and one group against another."""

from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.compare.constant_rate import ConstantRateTest
from reliability_core.inference.groups.comparison import GroupComparison
from reliability_core.life import formatting
from reliability_core.life.distributions import Weibull
from reliability_core.project.choices.current_model import FAMILY, KNOWN_SHAPE
from reliability_core.views import compare, groups, wording
from reliability_core.views.blocks import Section

from .display import shown_table, with_table
from .shared import doubts, first_figure, study_of


def rate_test_frame(test: ConstantRateTest) -> pd.DataFrame:
    fits = {"exponential": test.exponential, "weibull": test.weibull}
    columns = {
        "shape": [1.0, test.weibull.parameters["shape"]],
        "B10 life": [fit.distribution.quantile(0.1) for fit in fits.values()],
        "mean life": [fit.distribution.mean for fit in fits.values()],
        "log_likelihood": [fit.log_likelihood for fit in fits.values()],
        "p_value": np.array([test.p_value, None], dtype=float),
        "rejected": pd.array([test.rejected, None], dtype="boolean"),
    }
    return pd.DataFrame(columns, pd.Index(list(fits), name="distribution"))


def rate_test_figure(test: ConstantRateTest) -> go.Figure:
    # The chart has no bounds, so it is the same at any significance.
    return first_figure(compare.verdict_of(study_of(test.weibull.data), test))


def rate_test_display(test: ConstantRateTest) -> Section:
    data = test.weibull.data
    page = compare.verdict_of(study_of(data, confidence=1 - test.significance), test)
    table = shown_table(rate_test_frame(test).drop(columns=["p_value", "rejected"]), _unit(data.unit))
    page = replace(page, blocks=[*doubts([data]), *page.blocks])
    return with_table(page, f"{page.title}. {wording.totals(data)}", table)


def groups_frame(comparison: GroupComparison) -> pd.DataFrame:
    life, rows = f"{formatting.b_name(comparison.percent)} life", {}
    for name in [*comparison.fits, *comparison.left_out]:
        data = comparison.groups[name]
        figures = dict.fromkeys((life, "lower", "upper"), np.nan)
        if fit := comparison.fits.get(name):
            found = fit.b_life(comparison.percent, confidence=comparison.confidence)
            figures = fit.parameters | {life: found.value, "lower": found.lower, "upper": found.upper}
        rows[name] = {"units": data.units, "failures": data.failures, **figures} | {
            "outlasts": ", ".join(comparison.beaten_by(name)),
            "reason": comparison.left_out.get(name, ""),
        }
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="group"))


def groups_figure(comparison: GroupComparison) -> go.Figure:
    return first_figure(_groups_page(comparison))


def groups_display(comparison: GroupComparison) -> Section:
    page, data = _groups_page(comparison), list(comparison.groups.values())
    level = formatting.level(comparison.confidence)
    caption = f"Each group's own {level} two-sided bounds, whose overlap is no test. {_unit(data[0].unit)}"
    table = shown_table(groups_frame(comparison).drop(columns="reason"), caption)
    return with_table(replace(page, blocks=[*doubts(data), *page.blocks]), page.title, table)


def _groups_page(comparison: GroupComparison) -> Section:
    data = max(comparison.groups.values(), key=lambda each: bool(each.unit))
    study = study_of(data, comparison.percent, comparison.confidence)
    if fit := next(iter(comparison.fits.values()), None):
        study.set(FAMILY, fit.family.name)
        study.set(KNOWN_SHAPE, fit.fixed.get("shape") if fit.family is Weibull else None)
    return groups.summary_of(study, comparison)


def _unit(unit: str | None) -> str:
    return f"Times are in {unit}." if unit else ""
