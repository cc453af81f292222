"""The design curve's figures, kept so that the answer, the chart and the tables have the same ones."""

from math import inf

import numpy as np

from reliability_core.inference.fatigue import FatigueFit
from reliability_core.inference.fatigue.search import failed_stresses
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import wording

CURVE_NAMES = {
    "basquin": "Basquin's line",
    "fixed_limit": "the fixed-limit curve",
    "random_limit": "the random-limit curve",
}
_BOUNDS = {
    "exact": "an exact tolerance bound",
    "tolerance": "a tolerance bound, adapted to runouts",
    "modified_likelihood": "a modified-likelihood bound",
    "adjusted": "a likelihood-ratio bound, adjusted for the size of the test",
    "likelihood": "a likelihood-ratio bound",
    "fisher": "a Fisher bound",
}


def design_stress(study: Study, curve: FatigueFit, cycles: float | tuple[float, ...]) -> Estimate:
    """Its lower bound is the design curve's."""
    percent, confidence = choices.design_percent(study), choices.design_confidence(study)
    return study.data_set.remember(
        ("design stress", curve, cycles, percent, confidence),
        lambda: curve.stress_for(cycles, percent, confidence=confidence, sides="lower"),
    )


def design_life(study: Study, curve: FatigueFit) -> Estimate:
    stress = study.get(choices.STRESS)
    percent, confidence = choices.design_percent(study), choices.design_confidence(study)
    return study.data_set.remember(
        ("design life", curve, stress, percent, confidence),
        lambda: curve.at(stress).b_life(percent, confidence=confidence, sides="lower"),
    )


def median_stress(curve: FatigueFit, cycles: float) -> float:
    return float(np.exp(curve.life.log_strength(cycles, 0.5)))


def promised(bound: float, digits: int = 3) -> float:
    """Rounded down, since a higher figure would not be supported."""
    return formatting.rounded_down(bound, digits) if 0 < bound < inf else bound


def amount(study: Study, stress: float, digits: int = 3) -> str:
    """ "289 MPa"."""
    return f"{formatting.number(stress, digits)} {choices.stress_unit(study) or ''}".strip()


def titled(study: Study, label: str) -> str:
    unit = choices.stress_unit(study)
    return f"{label} ({unit})" if unit else label


def bound_name(estimate: Estimate) -> str:
    return _BOUNDS.get(estimate.method) or wording.method_name(estimate.method)


def outside(curve: FatigueFit, stress: float) -> str:
    """ "below" or "above" the stresses that broke a specimen, or ""."""
    levels = failed_stresses(curve.data)
    return "below" if stress < levels[0] else "above" if stress > levels[-1] else ""


def specimens(curve: FatigueFit) -> str:
    data = curve.data
    runouts = formatting.counted(data.suspensions, "runout") if data.suspensions else "no runouts"
    return f"{formatting.counted(data.failures, 'failure')} and {runouts}"
