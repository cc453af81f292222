"""Tests of a stated parameter, B-life or reliability in any model, by inverting its bound.

The p-value is one minus the confidence at which the bound just reaches the stated figure, so a test
and its bounds cannot disagree.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import optimize, special

from reliability_core.errors import DataError, FitError
from reliability_core.life import checks, quantities
from reliability_core.life.estimate import Estimate, Side, Sides
from reliability_core.life.model import LifeModel, require_model
from reliability_core.life.quantities import Quantity

from .hypothesis import Alternative, checked_alternative, checked_significance

DECIDING_SIDES: dict[Alternative, Sides] = {"greater": "lower", "less": "upper", "two-sided": "two"}
# In standard normal deviates. The search for a p-value goes no further than about 1e-9.
_TRIAL_SCORES = (1.0, 2.0, 3.0, 4.5, 6.0)


@dataclass(frozen=True)
class FigureTest:
    stated: float
    alternative: Alternative
    significance: float
    estimate: Estimate
    """With the bounds that decide."""
    p_value: float
    rejected: bool


def parameter_test(
    model: LifeModel,
    name: str,
    *,
    value: float,
    alternative: Alternative = "two-sided",
    significance: float = 0.1,
    bounds: str = "auto",
) -> FigureTest:
    """Test a stated value of a parameter, by inverting its bound.

    Parameters
    ----------
    model : Fit, Posterior or other fitted model
        The model of the data.
    name : str
        One of the family's `parameter_names`.
    value : float
        The stated value.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        What the true figure is, if not the stated one.
    significance : float, default 0.1
        The chance of rejecting a hypothesis that is true.
    bounds : str, default "auto"
        The method of bounds, as for `Fit.b_life`.

    Returns
    -------
    FigureTest
        With the `p_value`, `rejected`, and the `estimate` whose bounds decide.

    Raises
    ------
    FitError
        If the parameter is fixed, or the model has no such bounds.

    Examples
    --------
    >>> import reliability_core as rc
    >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
    >>> rc.parameter_test(fit, "shape", value=1, alternative="greater").rejected
    True
    """
    require_model(model)
    quantity = quantities.parameter(model.family, name)
    return figure_test(
        model,
        quantity,
        model.family.check_parameter(name, value),
        alternative=alternative,
        significance=significance,
        bounds=bounds,
    )


def reliability_test(
    model: LifeModel,
    time: float,
    *,
    value: float,
    alternative: Alternative = "two-sided",
    significance: float = 0.1,
    bounds: str = "auto",
) -> FigureTest:
    """Test a stated reliability, by inverting its bound.

    Parameters
    ----------
    model : Fit, Posterior or other fitted model
        The model of the data.
    time : float
        The age at which it is stated.
    value : float
        The stated reliability, above 0 and below 1.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        What the true figure is, if not the stated one.
    significance : float, default 0.1
        The chance of rejecting a hypothesis that is true.
    bounds : str, default "auto"
        The method of bounds, as for `Fit.b_life`.

    Returns
    -------
    FigureTest
        With the `p_value`, `rejected`, and the `estimate` whose bounds decide.

    Raises
    ------
    FitError
        If the model has no such bounds.

    Examples
    --------
    >>> import reliability_core as rc
    >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
    >>> rc.reliability_test(fit, 100, value=0.9, alternative="greater").rejected
    True
    """
    require_model(model)
    quantity = quantities.reliability(model.family, checks.positive("the time", time))
    return figure_test(
        model,
        quantity,
        checks.between("the stated reliability", value, 0, 1),
        alternative=alternative,
        significance=significance,
        bounds=bounds,
    )


def b_life_test(
    model: LifeModel,
    percent: float = 10,
    *,
    value: float,
    alternative: Alternative = "two-sided",
    significance: float = 0.1,
    bounds: str = "auto",
) -> FigureTest:
    """Test a stated B-life, by inverting its bound.

    Parameters
    ----------
    model : Fit, Posterior or other fitted model
        The model of the data.
    percent : float, default 10
        The percent failed by the B-life.
    value : float
        The stated life.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        What the true figure is, if not the stated one.
    significance : float, default 0.1
        The chance of rejecting a hypothesis that is true.
    bounds : str, default "auto"
        The method of bounds, as for `Fit.b_life`.

    Returns
    -------
    FigureTest
        With the `p_value`, `rejected`, and the `estimate` whose bounds decide.

    Raises
    ------
    FitError
        If the model has no such bounds.

    Examples
    --------
    >>> import reliability_core as rc
    >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
    >>> rc.b_life_test(fit, 10, value=400, alternative="greater").rejected
    False
    """
    require_model(model)
    quantity = quantities.b_life(model.family, percent)
    return figure_test(
        model,
        quantity,
        checks.positive("the stated life", value),
        alternative=alternative,
        significance=significance,
        bounds=bounds,
    )


def figure_test(
    model: LifeModel,
    quantity: Quantity,
    stated: float,
    *,
    alternative: Alternative = "two-sided",
    significance: float = 0.1,
    bounds: str = "auto",
) -> FigureTest:
    significance, sides = checked_significance(significance), DECIDING_SIDES[checked_alternative(alternative)]
    if quantity.shape or np.ndim(stated):
        raise DataError("Test one figure at a time: give single numbers, not lists.")
    estimate = model.estimate(quantity, confidence=1 - significance, sides=sides, bounds=bounds)
    if estimate.method == "fixed":
        raise FitError(f"The {quantity.argument} is fixed in this model, so the data cannot test it.")
    if sides == "two":
        middle = model.estimate(quantity, confidence=0.5, sides="lower", bounds=bounds).lower
        p_value = min(
            1.0, 2 * _tail(model, quantity, stated, "lower" if stated < middle else "upper", bounds)
        )
    else:
        p_value = _tail(model, quantity, stated, sides, bounds)
    too_low = estimate.lower is not None and stated < estimate.lower
    too_high = estimate.upper is not None and stated > estimate.upper
    return FigureTest(stated, alternative, significance, estimate, p_value, bool(too_low or too_high))


def _tail(model: LifeModel, quantity: Quantity, stated: float, side: Side, bounds: str) -> float:
    @cache
    def margin(score: float) -> float:
        """Positive where the bound lets the stated figure in. Finite, though the bound may not be."""
        level = float(special.ndtr(score))
        bound = getattr(model.estimate(quantity, confidence=level, sides=side, bounds=bounds), side)
        gap = stated - bound if side == "lower" else bound - stated
        return float(np.arctan(gap / (abs(stated) or 1.0)))

    direction, inner = (1 if margin(0.0) < 0 else -1), 0.0
    for score in direction * np.array(_TRIAL_SCORES):
        if margin(score) * direction >= 0:
            return float(special.ndtr(-optimize.brentq(margin, inner, score, xtol=1e-7)))
        inner = score
    return float(special.ndtr(-inner)) if direction > 0 else 1.0
