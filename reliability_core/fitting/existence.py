"""Whether a likelihood has a maximum, and what to tell the engineer where it has none."""

import numpy as np

from .. import formatting
from ..distributions import Distribution
from ..distributions.location_scale import LogLocationScale
from ..errors import FitError
from ..life_data import LifeData

KNOWN_SHAPE = "Fit a Weibull with a known shape from earlier tests, or an exponential"


def refuse_failure_at_zero(data: LifeData, family: type[Distribution]) -> None:
    at_zero = (data.upper == 0) & (data.count > 0)
    if at_zero.any():
        raise FitError(
            f"Row {at_zero.argmax() + 1} of the data is a failure at time 0, which the {family.label} "
            "model cannot hold. Enter it as failed before the first check: lower 0, upper the time of "
            "that check."
        )


def require_failure(data: LifeData, family: type[Distribution]) -> None:
    if not data.failures:
        raise FitError(
            f"No unit has failed, so there is no {family.label} fit: any life longer than the test "
            f"suits the data. {KNOWN_SHAPE}, for a lower bound on life."
        )


def require_survival(data: LifeData) -> None:
    """All that a model with a known spread needs, besides a failure."""
    if not data.informative.lower.any():
        raise FitError(
            "Every unit had failed by its first check, so no fit exists: any shorter life suits the "
            "data better. Inspect earlier, or record the failure times."
        )


def require_maximum(data: LifeData, family: type[Distribution]) -> None:
    """Exact for untruncated location-scale models with both parameters free; needed by the others."""
    require_failure(data, family)
    require_survival(data)
    data = data.informative
    latest_alive, earliest_dead = data.lower.max(), data.upper.min()
    if latest_alive <= earliest_dead:
        raise FitError(
            f"There is no {family.label} fit, because the data cannot show how lives spread: every unit "
            f"could fail at exactly {formatting.with_unit(earliest_dead, data.unit, 6)}. It takes two "
            f"different failure times, or a unit that outlived a failure. {KNOWN_SHAPE}."
        )
    failed = ~data.is_suspension
    if data.lower[failed].any() or data.is_exact.any():
        return
    axis = LogLocationScale.axis if family.positive_times else np.asarray
    found_failed = np.average(axis(data.upper[failed]), weights=data.count[failed])
    found_working = np.average(axis(data.lower[~failed]), weights=data.count[~failed])
    if found_failed - found_working <= 1e-13 * max(abs(found_failed), abs(found_working)):
        raise FitError(
            f"There is no {family.label} fit, because the share found failed does not rise with age: the "
            "failed units were no older than the working ones. Check the inspection times, or record "
            f"when units fail. {KNOWN_SHAPE}."
        )
