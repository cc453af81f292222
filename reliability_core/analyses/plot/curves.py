"""The model as curves against time."""

from collections.abc import Callable

from ...arrays import Floats
from ...charts.curves import Curve, Function, curve_chart
from ...estimate import Estimate
from ...project import Study
from .. import wording
from ..adopted import TIME, adopted_fit, observed_curve
from ..blocks import Block, Chart, Note, Section
from .choices import on_failure, on_life


def curves(study: Study) -> Section:
    fit, time = adopted_fit(study), study.get(TIME)
    bands: dict[tuple[Function, str], Callable[[Floats], Estimate] | None] = {
        ("reliability", "Reliability"): lambda t: fit.reliability(t, **on_life(study, fit)),
        ("hazard", "Failure rate (hazard)"): lambda t: fit.hazard(t, **on_failure(study, fit)),
        ("density", "Density of failures"): None,
        ("cumulative_hazard", "Cumulative hazard"): lambda t: fit.cumulative_hazard(
            t, **on_failure(study, fit)
        ),
    }
    distribution = fit.distribution if fit.has_estimate else None
    until = 1.2 * max(study.data.longest_time, time)
    blocks: list[Block] = []
    for (function, title), band in bands.items():
        if distribution is not None or band is not None:
            curve = Curve(wording.sentence_case(fit.family.label), distribution, band)
            figure = curve_chart(
                function, [curve], study.unit, until=until, observed=observed_curve(study, distribution)
            )
            blocks.append(Chart(f"plot.{function}", title, figure))
    named = wording.bounds_name(fit.reliability(time, **on_life(study, fit)))
    return Section("Curves", blocks=[*blocks, Note(f"Bands are {named}, at each time.", small=True)])
