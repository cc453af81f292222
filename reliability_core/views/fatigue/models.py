"""The three curves side by side."""

import numpy as np
import pandas as pd

from reliability_core.errors import FitError
from reliability_core.inference.fatigue import FatigueFit
from reliability_core.inference.fatigue.curve import MODELS
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views.blocks import Caution, Chart, ResultTable, Section
from reliability_core.views.charts import style

from . import charts, design

_LOOKS = {
    "basquin": (style.GREEN, "solid"),
    "fixed_limit": (style.RED, "dash"),
    "random_limit": (style.PINK, "dashdot"),
}
_CLEARLY_BETTER = 2.0  # In AIC.


def comparison(study: Study) -> Section:
    wanted = study.get(choices.COMPARE_RANDOM) or study.get(choices.MODEL) == "random_limit"
    curves, refused = {}, []
    for model in list(MODELS)[: 3 if wanted else 2]:
        try:
            curves[model] = choices.fit_of(study, model)
        except FitError as error:
            refused.append(Caution(str(error)))
    if not curves:
        return Section("The curves compared", blocks=refused[:1])
    data = choices.rows_of(study)
    ends = charts.cycles_shown(data, study.get(choices.CYCLES))
    lines = [
        charts.median_line(study, curve, ends, MODELS[name], *_LOOKS[name]) for name, curve in curves.items()
    ]
    chart = Chart("fatigue.models", "Each curve's median", charts.s_n_plot(study, data, ends, lines))
    return Section("The curves compared", _answer(study, curves), [_table(study, curves), *refused, chart])


def _answer(study: Study, curves: dict[str, FatigueFit]) -> str:
    if len(curves) == 1:
        return "Only Basquin's line can be fitted."
    if choices.rows_of(study).failures < choices.LEAST_FOR_A_BEND:
        return "There are too few failures to tell the curves apart. Basquin's line assumes the least."
    least = min(curve.aic for curve in curves.values())
    simplest = next(name for name, curve in curves.items() if curve.aic < least + _CLEARLY_BETTER)
    name = formatting.sentence_case(design.CURVE_NAMES[simplest])
    if all(curve.aic >= least + _CLEARLY_BETTER for other, curve in curves.items() if other != simplest):
        answer = f"{name} fits clearly best, by AIC."
    else:
        answer = f"{name} is the simplest of those that fit about equally well, within 2 of the least AIC."
    if "fixed_limit" in curves and (p := curves["fixed_limit"].against_basquin_p) is not None:
        verdict = "shows" if p < study.significance else "does not show"
        answer += f" The data {verdict} a bend ({formatting.p_value(p, study.significance)})."
    return answer


def _table(study: Study, curves: dict[str, FatigueFit]) -> ResultTable:
    cycles, least = study.get(choices.CYCLES), min(curve.aic for curve in curves.values())
    rows = [
        {
            "Curve": f"{MODELS[name]}, {curve.line.family.label}",
            "Parameters": len(curve.parameters),
            "AIC above the least": round(curve.aic - least, 1),
            "k": curve.parameters["k"],
            design.titled(study, "Limit"): np.nan if name == "basquin" else float(curve.life.limit_for(0.5)),
            design.titled(study, "Median"): design.median_stress(curve, cycles),
            design.titled(study, choices.design_name(study)): (
                design.promised(design.design_stress(study, curve, cycles).lower) or np.nan
            ),
        }
        for name, curve in curves.items()
    ]
    caption = (
        f"The last two columns are at {formatting.typed(cycles)} {study.unit}. With a limit, k is the power "
        "of the stress above it, and cannot be compared with Basquin's. The curve in use is bold."
    )
    in_use = [row for row, name in enumerate(curves) if name == study.get(choices.MODEL)]
    return ResultTable("The curves", pd.DataFrame(rows), caption, digits=3, strong_rows=in_use)
