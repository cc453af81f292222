"""How well the curve follows the specimens: its parameters, the levels and the residuals."""

import numpy as np
import pandas as pd

from reliability_core.inference.accelerated.checking import levels_of
from reliability_core.inference.fatigue import FatigueFit
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import wording
from reliability_core.views.blocks import Chart, ResultTable, Section, SectionBlock
from reliability_core.views.charts import style

from . import doubts

_LABELS = {
    "intercept": "Intercept, of ln N",
    "k": "Slope k",
    "sigma": "Scatter σ, of ln N",
    "limit": "Fatigue limit",
    "limit_mu": "Mean of ln limit",
    "limit_sigma": "Scatter of ln limit",
}
# A residual beyond this is drawn at it.
_FARTHEST = 8.0


def checks(study: Study) -> Section:
    curve = choices.fatigue_fit(study)
    blocks: list[SectionBlock] = [_residuals(study, curve), *_levels(study, curve), _parameters(study, curve)]
    return Section("Checks", _answer(study, curve), blocks)


def _answer(study: Study, curve: FatigueFit) -> str:
    trend, line = doubts.trend_of(study, curve), doubts.line_test_of(study, curve)
    level, found = study.significance, []
    if trend and trend.test.p_value < level:
        found.append(f"{doubts.trend_words(study, trend)}.")
    elif trend:
        p = formatting.p_value(trend.test.p_value, level)
        found.append(f"The scatter is not shown to change with the {choices.stress_noun(study)} ({p}).")
    elif curve.model == "random_limit":
        found.append(
            "With a random limit the scatter grows as the stress falls. The residuals allow for that."
        )
    if line and curve.model == "basquin":
        verdict = "depart" if line.p_value < level else "are not shown to depart"
        found.append(
            f"The levels {verdict} from a straight line ({formatting.p_value(line.p_value, level)})."
        )
    return " ".join(found) or "There are too few failures for a test, so judge by the residuals."


def _residuals(study: Study, curve: FatigueFit) -> Chart:
    data, traces = curve.data.informative, []
    assert data.stress is not None
    life = curve.life.at(data.stress)
    scores = life.standardised(np.where(data.is_suspension, data.lower, data.upper))
    scores = np.clip(scores, -_FARTHEST, _FARTHEST)
    # A runout far short of its expected life, as below the limit, says nothing of the fit.
    kinds = (
        ("Failures", ~data.is_suspension, style.BLUE, "circle"),
        ("Runouts (at least this)", data.is_suspension & (scores > -4), style.ORANGE, "triangle-up"),
    )
    for name, rows, hue, symbol in kinds:
        if rows.any():
            shown = style.thinned(data.stress[rows], scores[rows])
            traces.append(
                style.points(data.stress[rows][shown], scores[rows][shown], name, hue, symbol=symbol)
            )
    shapes = [style.rule(y=float(life.standard.quantile(share))) for share in (0.05, 0.5, 0.95)]
    figure = style.figure(
        traces, style.axis(choices.stress_title(study)), style.axis("Standardised residual"), shapes=shapes
    )
    caption = "If the curve holds, 90% of the lives lie between the outer lines, with no bend and no funnel."
    return Chart("fatigue.residuals", "Residuals", figure, caption)


def _levels(study: Study, curve: FatigueFit) -> list[ResultTable]:
    rows = [
        {
            choices.stress_title(study): stress,
            "Failures": data.failures,
            "Runouts": data.suspensions,
            f"Shortest failure ({study.unit})": data.upper.min() if data.failures else np.nan,
            f"Fitted median ({study.unit})": float(f"{curve.life.at(stress).median:.3g}"),
        }
        for stress, data in reversed(levels_of(curve.data).items())
    ]
    return [ResultTable("Each level", pd.DataFrame(rows), digits=6)] if rows else []


def _parameters(study: Study, curve: FatigueFit) -> ResultTable:
    estimates = study.data_set.remember(
        ("fatigue parameters", curve, study.confidence),
        lambda: {
            _LABELS[name]: curve.parameter(name, confidence=study.confidence) for name in curve.parameters
        },
    )
    frame = wording.estimate_frame("Parameter", estimates)
    frame["Estimate"] = frame["Estimate"].where(frame["Estimate"].abs() > 1e-6, 0.0)
    caption = (
        f"{wording.bounds_of_each(estimates)}. The log-likelihood is "
        f"{formatting.number(curve.log_likelihood, 6)}, on the scale of {study.unit}."
    )
    return ResultTable("Parameters", frame, caption)
