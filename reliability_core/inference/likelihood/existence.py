"""Whether a likelihood has a maximum, and what to tell the engineer where it has none."""

from collections.abc import Mapping

import numpy as np

from reliability_core.errors import FitError
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Exponential2P, Gamma
from reliability_core.life.distributions.location_scale import LocationScale, LogLocationScale, WeibullLaw
from reliability_core.life.distributions.threshold import Threshold

KNOWN_SHAPE = "Fit a Weibull with a known shape from earlier tests, or an exponential"
AT_ZERO = "failure at time 0"


def check(data: LifeData, family: type[Distribution], fixed: Mapping[str, float]) -> None:
    """Refuse what can be seen to have no maximum before any search."""
    known = set(fixed) - {"location"}
    if issubclass(family, LocationScale):
        centre, spread = family.known_line(fixed)
        exponential = issubclass(family, WeibullLaw) and spread == 1
        level_free, spread_free = centre is None, spread is None
    else:
        exponential = family is Exponential2P or (family is Gamma and fixed.get("shape") == 1)
        level_free = known <= {"shape", "sigma"}
        spread_free = not fixed if family is Exponential2P else not known
    if family.positive_times and not exponential:
        refuse_failure_at_zero(data, family)
    if level_free or issubclass(family, Threshold):
        require_failure(data, family)
    if issubclass(family, Threshold) and "location" in fixed:
        _refuse_failure_before(data, fixed["location"], or_at=not exponential)
    if level_free and spread_free:
        require_maximum(data, family)
    elif level_free and not issubclass(family, Threshold):
        require_survival(data)


def _refuse_failure_before(data: LifeData, location: float, *, or_at: bool) -> None:
    allowed = (
        (data.upper > location) | (data.count == 0) | (data.is_exact & (data.upper == location) & (not or_at))
    )
    if not allowed.all():
        row = int(allowed.argmin())
        # The rows of data from a file are not numbered as its sheet's are.
        unit = "A unit" if data.source.sha256 else f"Row {row + 1} of the data"
        raise FitError(
            f"{unit} had failed by {formatting.with_unit(data.upper[row], data.unit, 6)}, "
            f"but with a location of {formatting.with_unit(location, data.unit, 6)} nothing fails by then. "
            "Give a location below the first failure."
        )


def refuse_failure_at_zero(data: LifeData, family: type[Distribution]) -> None:
    at_zero = (data.upper == 0) & (data.count > 0)
    if at_zero.any():
        place = "The data has" if data.source.sha256 else f"Row {at_zero.argmax() + 1} of the data is"
        raise FitError(
            f"{place} a {AT_ZERO}, which the {family.label} model cannot hold. Leave it out, or enter it "
            "as failed before the first check: lower 0, upper the time of that check."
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


def require_spread(data: LifeData, family: type[Distribution]) -> None:
    data = data.informative
    latest_alive, earliest_dead = data.lower.max(), data.upper.min()
    if latest_alive <= earliest_dead:
        raise FitError(
            f"There is no {family.label} fit, because the data cannot show how lives spread: every unit "
            f"could fail at exactly {formatting.with_unit(earliest_dead, data.unit, 6)}. It takes two "
            f"different failure times, or a unit that outlived a failure. {KNOWN_SHAPE}."
        )


def require_maximum(data: LifeData, family: type[Distribution]) -> None:
    """Exact for untruncated location-scale models with both parameters free; needed by the others."""
    require_failure(data, family)
    require_survival(data)
    require_spread(data, family)
    data = data.informative
    failed = ~data.is_suspension
    if data.lower[failed].any() or data.is_exact.any() or data.is_truncated or issubclass(family, Threshold):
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
