"""The one entry point for fitting degradation."""

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.accelerated.relations import RELATIONS, Relation
from reliability_core.life import checks
from reliability_core.life.readings import DIRECTIONS, Direction, Readings

from .destructive import fit_destructive
from .model import METHODS, DegradationFit
from .paths import PATHS, Criterion, direction_to
from .pseudo_times import fit_pseudo_times
from .random_slope import fit_random_slope


def fit_degradation(
    readings: Readings,
    *,
    threshold: float | None = None,
    direction: Direction | None = None,
    path: str = "linear",
    method: str = "pseudo_times",
    distribution: str = "lognormal",
    relation: str | None = None,
) -> DegradationFit:
    """Estimate the time that units take to degrade to a threshold.

    Parameters
    ----------
    readings : Readings
        What was measured, and when.
    threshold : float, optional
        The reading that counts as a failure. Needed unless `readings` states it.
    direction : {"rising", "falling"}, optional
        Unless given, or stated by `readings`, the way from the first readings to the threshold.
    path : {"linear", "sqrt", "exponential", "power"}, default "linear"
        A straight line of the reading against t or √t, or of its logarithm against t or ln t. It matters
        more than any other choice, and the bounds take it as known.
    method : {"pseudo_times", "random_slope", "destructive"}, default "pseudo_times"
        Fit the times at which the specimens' lines reach the threshold; fit one mixed model to all the
        readings, at one stress; or fit one regression to specimens that were each read once.
    distribution : str, default "lognormal"
        Of the pseudo-failure times, as for `fit` or `fit_accelerated`. The other methods have their own.
    relation : {"arrhenius", "power", "exponential"}, optional
        How life depends on stress. Needed where the specimens aged at different stresses.

    Returns
    -------
    DegradationFit
        It answers a fit's questions, after `at(stress)` where stresses differ. It also has `parameters`,
        `log_likelihood`, `summary()` and `plot()`.

    Raises
    ------
    DataError
        If an argument is not valid, or does not suit the readings.
    FitError
        If the readings cannot show a life. The message says why.

    Examples
    --------
    >>> import reliability_core as rc
    >>> wear = [0.0, 1.1, 2.0, 0.0, 0.8, 1.6, 0.0, 1.2, 2.5]
    >>> readings = rc.Readings([0, 500, 1000] * 3, wear, list("AAABBBCCC"), unit="hours")
    >>> life = rc.fit_degradation(readings, threshold=4).b_life(10, sides="lower")
    >>> round(life.value), round(life.lower)
    (1585, 779)
    """
    if not isinstance(readings, Readings):
        raise DataError(
            f"This needs Readings, not {type(readings).__name__}. Make them with Readings(time, reading, "
            "specimen) or read_readings(file)."
        )
    checks.one_of("the method", method, METHODS)
    criterion = _criterion(readings, threshold, direction, path)
    _require_suited(readings, method)
    if method != "pseudo_times" and distribution != "lognormal":
        raise DataError(f"Only pseudo-failure times take a distribution: {METHODS[method]} has its own.")
    if method == "random_slope" and len(readings.levels) > 1:
        raise FitError(
            f"The random-slope model is for one stress, and the readings have {len(readings.levels):,}. "
            "Fit one level at a time, or use pseudo-failure times with a relation."
        )
    law = _relation(readings, relation)
    if method == "random_slope":
        return fit_random_slope(readings, criterion)
    if method == "destructive":
        return fit_destructive(readings, criterion, law)
    return fit_pseudo_times(readings, criterion, distribution, law)


def _criterion(
    readings: Readings, threshold: float | None, direction: Direction | None, path: str
) -> Criterion:
    threshold = readings.threshold if threshold is None else threshold
    if threshold is None:
        raise DataError("Give the threshold: the reading at which a unit counts as failed.")
    if np.ndim(threshold := checks.finite("the threshold", threshold)):
        raise DataError("Give one threshold.")
    direction = (
        readings.direction if direction is None else checks.one_of("the direction", direction, DIRECTIONS)
    )
    scales = PATHS[checks.one_of("the path", path, PATHS)]
    return Criterion(scales, threshold, direction or direction_to(readings, threshold))


def _require_suited(readings: Readings, method: str) -> None:
    if method == "destructive" and readings.has_paths:
        raise DataError(
            "The destructive method needs different specimens at each age, and these were read at more "
            "than one. Use pseudo-failure times or the random-slope model."
        )
    if method != "destructive" and not readings.has_paths:
        raise DataError(
            "Each specimen was read at only one age, so there are no paths. Name each reading's specimen or, "
            "if "
            'each reading did use up a specimen, give method="destructive".'
        )


def _relation(readings: Readings, name: str | None) -> Relation | None:
    levels = len(readings.levels)
    if name is None:
        if levels > 1:
            raise DataError(
                f"The specimens aged at {levels:,} stresses, and one fit would pool them. Give the relation: "
                f"one of {', '.join(map(repr, RELATIONS))}."
            )
        return None
    relation = RELATIONS[checks.one_of("the relation", name, RELATIONS)]
    if levels < 2:
        raise FitError(
            f"The readings have {'only one stress' if levels else 'no stresses'}, so they cannot show how "
            "life depends on stress. Leave the relation out."
        )
    return relation
