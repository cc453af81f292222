"""The fatigue strength at the runout count, from a staircase."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood.surface import Likelihood
from reliability_core.life import checks
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Normal
from reliability_core.life.estimate import Estimate, Sides, one_sided_levels
from reliability_core.life.model import LifeModel, refuse_interval
from reliability_core.life.quantities import Quantity
from reliability_core.life.staircase import StaircaseTest
from reliability_core.numerics.arrays import Numbers, plain

from .up_and_down import DixonMood, dixon_mood, require_both_outcomes

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

METHODS = {"dixon_mood": "Dixon–Mood", "likelihood": "Likelihood"}
_AS_NORMAL = {"mean": "mu", "sd": "sigma"}
# In ranges of the tested stresses. A bound this far out is one that does not exist.
_OPEN = 1e4


@dataclass(frozen=True, eq=False, repr=False)
class StaircaseFit(LifeModel):
    """A normal fatigue strength. Made by `staircase`.

    It answers a fit's questions with stress in the place of time: `reliability(stress)` is the chance of a
    runout there. Dixon–Mood's answers have no bounds, since those built on its scatter do not hold.

    Parameters
    ----------
    test : StaircaseTest
        The specimens.
    dixon_mood : object or None
        That method's working: `step`, `used`, `counted`, `ratio` and `is_set_by_step`.
    _fit : Fit or None
        The likelihood's fit, under the other method.

    Attributes
    ----------
    parameters : dict
        `mean` and `sd`.
    log_likelihood : float
        Of every specimen, at those parameters.

    Examples
    --------
    >>> import reliability_core as rc
    >>> strength = rc.staircase([320, 310, 300, 310, 320, 310, 300, 290], [1, 1, 0, 0, 1, 1, 1, 0])
    >>> strength.dixon_mood.used, strength.dixon_mood.counted
    (7, 'runouts')
    """

    test: StaircaseTest
    dixon_mood: DixonMood | None
    _fit: Fit | None

    @property
    def method(self) -> str:
        return "dixon_mood" if self.dixon_mood else "likelihood"

    @property
    def family(self) -> type[Distribution]:
        return Normal

    @property
    def distribution(self) -> Distribution:
        if self.dixon_mood:
            return Normal(self.dixon_mood.mean, self.dixon_mood.sd)
        return self._by_likelihood.distribution

    @property
    def parameters(self) -> dict[str, float]:
        return {name: self.distribution.parameters[theirs] for name, theirs in _AS_NORMAL.items()}

    @property
    def log_likelihood(self) -> float:
        return float(Likelihood(_as_lives(self.test), Normal)(self.distribution))

    def estimate(
        self,
        quantity: Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        refuse_interval(interval)
        one_sided_levels(confidence, sides)
        if self.dixon_mood and bounds == "auto":
            return Estimate(quantity.of(self.distribution), None, None, confidence, sides, "none")
        method = "likelihood" if bounds == "auto" else bounds
        found = self._by_likelihood.estimate(quantity, confidence=confidence, sides=sides, bounds=method)
        far = _OPEN * float(np.ptp(self.test.stress)) + float(self.test.stress.max()) + 1
        lower, upper = (
            None if end is None else plain(np.where(np.abs(end) > far, np.copysign(np.inf, end), end))
            for end in (found.lower, found.upper)
        )
        return replace(found, lower=lower, upper=upper)

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self._by_likelihood.draw(size, generator)

    def parameter(
        self,
        name: str,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        name = checks.one_of("the parameter", name, [*_AS_NORMAL, *_AS_NORMAL.values()])
        options: dict[str, Any] = {"confidence": confidence, "sides": sides, "bounds": bounds}
        return super().parameter(_AS_NORMAL.get(name, name), interval=interval, **options)

    def strength(
        self, percent: Numbers = 10, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """Estimate the stress at which `percent` of the specimens fail before the runout count.

        Parameters
        ----------
        percent : float or array_like, default 10
            Above 0 and below 100.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give. With the other defaults, the "lower" bound is the R90C90 strength.
        bounds : {"auto", "likelihood", "fisher"}, default "auto"
            The method. The default is "likelihood", and for Dixon–Mood none.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import reliability_core as rc
        >>> stress, failed = [320, 310, 300, 310, 320, 310, 300, 290], [1, 1, 0, 0, 1, 1, 1, 0]
        >>> strength = rc.staircase(stress, failed, method="likelihood").strength(10, sides="lower")
        >>> round(strength.value), round(strength.lower)
        (292, 250)
        """
        return self.b_life(percent, confidence=confidence, sides=sides, bounds=bounds)

    def summary(
        self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> pd.DataFrame:
        from reliability_core.views import notebook

        return notebook.staircase_frame(
            self, percent, {"confidence": confidence, "sides": sides, "bounds": bounds}
        )

    def plot(self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two") -> go.Figure:
        from reliability_core.views import notebook

        return notebook.staircase_figure(self, percent, confidence, sides)

    @property
    def _by_likelihood(self) -> Fit:
        if self._fit is None:
            raise FitError('Dixon–Mood gives no bounds that hold. Use method="likelihood".')
        return self._fit

    def __repr__(self) -> str:
        mean, sd = self.parameters.values()
        return f"<StaircaseFit: {METHODS[self.method]}, mean {mean:.6g}, sd {sd:.6g}>"


def staircase(stress: Any, failed: Any = None, *, method: str = "dixon_mood") -> StaircaseFit:
    """Estimate the fatigue strength at the runout count from an up-and-down test.

    Parameters
    ----------
    stress : array_like or StaircaseTest
        Each specimen's stress, above 0, in the order of the test.
    failed : array_like of bool, optional
        True or 1 for a failure, False or 0 for a runout. Left out with a `StaircaseTest`.
    method : {"dixon_mood", "likelihood"}, default "dixon_mood"
        Dixon and Mood's formulas, which need one even step; or maximum likelihood on every specimen, which
        takes any steps and order, and gives bounds.

    Returns
    -------
    StaircaseFit
        With `parameters` "mean" and "sd", `parameter(name)` and `strength(percent)`.

    Raises
    ------
    DataError
        Naming the first specimen that is not valid.
    FitError
        If all have one outcome, the order is broken (Dixon–Mood), or the likelihood has no maximum.

    Examples
    --------
    >>> import reliability_core as rc
    >>> strength = rc.staircase([320, 310, 300, 310, 320, 310, 300, 290], [1, 1, 0, 0, 1, 1, 1, 0])
    >>> {name: round(value, 1) for name, value in strength.parameters.items()}
    {'mean': 305.0, 'sd': 11.3}
    """
    checks.one_of("the method", method, METHODS)
    if isinstance(stress, StaircaseTest) == (failed is not None):
        raise DataError("Give either the stresses and which of them failed, or a StaircaseTest alone.")
    test = stress if isinstance(stress, StaircaseTest) else StaircaseTest(stress, failed)
    if (bad := test.stress <= 0).any():
        raise DataError(
            f"Specimen {bad.argmax() + 1} has {written(float(test.stress[bad][0]), test.stress_unit)}, but "
            "every stress must be above 0. For compression, give the size without its sign."
        )
    if method == "dixon_mood":
        return StaircaseFit(test, dixon_mood(test), None)
    _require_maximum(test)
    return StaircaseFit(test, None, fit(_as_lives(test), "normal"))


def _as_lives(test: StaircaseTest) -> LifeData:
    """A specimen that failed had a strength below its stress, and a runout one above it."""
    return LifeData(np.where(test.failed, 0.0, test.stress), np.where(test.failed, test.stress, np.inf))


def _require_maximum(test: StaircaseTest) -> None:
    require_both_outcomes(test)
    failures, runouts = test.stress[test.failed], test.stress[~test.failed]
    if runouts.max() <= failures.min():
        raise FitError(
            "The likelihood has no maximum: no runout lies above the lowest failure, at "
            f"{written(float(failures.min()), test.stress_unit)}, so the scatter would be estimated as 0. "
            "Test more specimens, at a smaller step."
        )
    if failures.mean() <= runouts.mean() * (1 + 1e-12):
        raise FitError(
            "The likelihood has no maximum: the failures are at no higher stresses than the runouts. Check "
            "that the outcomes are not the wrong way round."
        )
