"""An S-N curve: life at a stress, stress for a life, and the design curve."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from reliability_core.errors import DataError, FitError
from reliability_core.inference.accelerated.model import AcceleratedFit, fit_accelerated
from reliability_core.inference.accelerated.relations import written
from reliability_core.life import checks, formatting, quantities
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Lognormal
from reliability_core.life.estimate import Estimate, Side, Sides, one_sided_levels
from reliability_core.life.model import LifeModel
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, Mask, Numbers, ignore_float_errors, plain

from . import search
from .at_stress import ADJUSTED, FatigueLife, LifeAboveLimit, LifeOnLine
from .coordinate_bounds import coordinate_bound
from .likelihood import PinnedAtLives, PinnedAtStresses
from .lives import CurveLife
from .loading import stress_ratios
from .tolerance import ToleranceLine, adjusted_level

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

MODELS = {"basquin": "Basquin", "fixed_limit": "Fixed limit", "random_limit": "Random limit"}
_NAMES = {
    "basquin": ("intercept", "k", "sigma"),
    "fixed_limit": ("intercept", "k", "sigma", "limit"),
    "random_limit": ("intercept", "k", "sigma", "limit_mu", "limit_sigma"),
}


@dataclass(frozen=True, eq=False, repr=False)
class FatigueFit(ShownInNotebook):
    """An S-N curve, ln N = intercept - k·ln(S - limit) + sigma·ε. Made by `fit_fatigue`.

    Parameters
    ----------
    data : LifeData
        The specimens.
    model : {"basquin", "fixed_limit", "random_limit"}
        As given to `fit_fatigue`.
    line : AcceleratedFit
        Basquin's line through the same data.
    best : object
        The likelihood and its maximum.

    Attributes
    ----------
    parameters : dict
        `intercept`, `k` and `sigma`; with `limit`, or with `limit_mu` and `limit_sigma` of ln limit.
    log_likelihood : float
        On the scale of cycles. That of ln N is higher by the sum of ln N over the failures.

    Examples
    --------
    >>> import reliability_core as rc
    >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
    >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
    >>> round(rc.fit_fatigue(data).parameters["k"], 2)
    8.42
    """

    data: LifeData
    model: str
    line: AcceleratedFit
    best: search.Best

    @property
    def distribution_name(self) -> str:
        return self.line.family.name

    @property
    def life(self) -> CurveLife:
        """The best curve, with no bounds."""
        return self.best.likelihood.coordinates.life_at(self.best.point, self._whole.stress)

    @property
    def parameters(self) -> dict[str, float]:
        values = self.life.parameters
        return {name: values[name] for name in _NAMES[self.model]}

    @property
    def log_likelihood(self) -> float:
        return float(self.best.log_likelihood)

    @property
    def aic(self) -> float:
        return 2 * len(self.best.point) - 2 * self.log_likelihood

    @property
    def against_basquin_p(self) -> float | None:
        """For a fixed limit, the p-value of the test that it is 0: half of χ²'s, since 0 is an end."""
        return float(special.ndtr(-self._root_against_line)) if self.model == "fixed_limit" else None

    def at(self, stress: float) -> LifeModel:
        """Give the life at one stress.

        Parameters
        ----------
        stress : float
            Above 0, in the data's unit and measure.

        Returns
        -------
        LifeModel
            It answers all that a fit answers. A B-life is infinite where that share never fails.

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> life = rc.fit_fatigue(data).at(300).b_life(10, sides="lower")
        >>> round(life.value, -3), round(life.lower, -3), life.method
        (383000.0, 210000.0, 'exact')
        """
        if np.ndim(checked := checks.positive("the stress", stress)):
            raise DataError("Give one stress at a time.")
        return self._at(float(checked))

    @ignore_float_errors
    def stress_for(
        self,
        cycles: Numbers,
        percent: Numbers = 10,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> Estimate:
        """Estimate the stress at which `percent` of the specimens have failed by `cycles`.

        Parameters
        ----------
        cycles : float or array_like
            Above 0, in the data's unit.
        percent : float or array_like, default 10
            Above 0 and below 100.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "tolerance", "modified_likelihood", "adjusted", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the first of these that the model has.

        Returns
        -------
        Estimate
            A lower bound of 0 means that the data supports no stress at this confidence.

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> stress = rc.fit_fatigue(data).stress_for(500_000, percent=10, sides="lower")
        >>> round(stress.value), round(stress.lower)
        (291, 268)
        """
        cycles, share = _paired(checks.positive("the cycles", cycles), _shares(percent))
        strength = Quantity("other", cycles, lambda life: _curve(life).log_strength(cycles, share), np.exp)
        if self.adjusts(bounds):

            def plain_bound(rows: Mask, side: Side, level: float) -> Floats:
                lives, percents = np.ravel(cycles)[rows], 100 * np.ravel(share)[rows]
                found = self.stress_for(lives, percents, confidence=level, sides=side, bounds="likelihood")
                return np.asarray(getattr(found, side))

            return self.adjusted(strength.of(self.life), share, plain_bound, confidence, sides)
        if not (name := self.tolerance_method(bounds)):
            return self._whole.estimate(strength, confidence=confidence, sides=sides, bounds=bounds)

        def bound(side: Side, level: float) -> Numbers:
            found = self.tolerance.log_stress(np.ravel(cycles), np.ravel(share), side == "upper", level)
            return np.exp(found).reshape(strength.shape)

        return _bounded(strength.of(self.life), bound, confidence, sides, name)

    def design_stress(
        self, cycles: Numbers, *, reliability: float = 0.9, confidence: float = 0.9, bounds: str = "auto"
    ) -> Numbers:
        """Give the design curve's stress at each life: by default, the R90C90 curve.

        Parameters
        ----------
        cycles : float or array_like
            Above 0, in the data's unit.
        reliability : float, default 0.9
            The share that must outlast `cycles`.
        confidence : float, default 0.9
            One-sided, and for each point on its own.
        bounds : str, default "auto"
            The method, as for `stress_for`.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> rc.fit_fatigue(data).design_stress([1e5, 5e5]).round().tolist()
        [329.0, 268.0]
        """
        percent = percent_failed(reliability)
        return self.stress_for(cycles, percent, confidence=confidence, sides="lower", bounds=bounds).lower

    def design_life(
        self, stress: Numbers, *, reliability: float = 0.9, confidence: float = 0.9, bounds: str = "auto"
    ) -> Numbers:
        """Give the design curve's life at each stress: by default, the R90C90 curve.

        Parameters
        ----------
        stress : float or array_like
            Above 0, in the data's unit and measure.
        reliability : float, default 0.9
            The share that must outlast that life.
        confidence : float, default 0.9
            One-sided, and for each point on its own.
        bounds : str, default "auto"
            The method, as for `stress_for`.

        Returns
        -------
        float or ndarray
            Infinite where the stress is below the design curve's fatigue limit.

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> round(rc.fit_fatigue(data).design_life(300), -3)
        210000.0
        """
        stresses, percent = checks.positive("the stress", stress), percent_failed(reliability)
        lives = [
            self.at(each).b_life(percent, confidence=confidence, sides="lower", bounds=bounds).lower
            for each in np.ravel(stresses)
        ]
        return plain(np.reshape(lives, np.shape(stresses)))

    @ignore_float_errors
    def fatigue_limit(
        self, percent: Numbers = 50, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """Estimate the stress at which `percent` of the specimens would ever fail.

        Parameters
        ----------
        percent : float or array_like, default 50
            Above 0 and below 100. A fixed limit is the same for all.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "likelihood", "fisher"}, default "auto"
            The method.

        Returns
        -------
        Estimate
            A lower bound of 0 means that the data shows no limit.

        Raises
        ------
        FitError
            For Basquin's line, which has none.

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 1e5, 2e5, 9e5, 2e6, 1.2e5, 1.5e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270, 330, 270])
        >>> round(rc.fit_fatigue(data, model="fixed_limit").fatigue_limit().value)
        253
        """
        if self.model == "basquin":
            raise FitError('Basquin\'s line has no fatigue limit. Fit model="fixed_limit" or "random_limit".')
        share = _shares(percent)
        shares, name = tuple(np.ravel(share)), self._whole.bound_methods.choose(bounds)[0]

        def bound(side: Side, level: float) -> Numbers:
            return np.reshape(self._limit_bounds(shares, side, level, name), np.shape(share))

        return _bounded(plain(self.life.limit_for(share)), bound, confidence, sides, name)

    @ignore_float_errors
    def parameter(
        self, name: str, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """Estimate one parameter.

        Parameters
        ----------
        name : str
            One of the keys of `parameters`.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : str, default "auto"
            The method, as for `stress_for`.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> k = rc.fit_fatigue(data).parameter("k")
        >>> round(k.lower, 1), round(k.upper, 1)
        (6.5, 10.3)
        """
        value = self.parameters[checks.one_of("the parameter", name, _NAMES[self.model])]
        options: dict[str, Any] = {"confidence": confidence, "sides": sides, "bounds": bounds}
        if name == "limit":
            return self.fatigue_limit(**options)
        if name == "limit_mu":
            median = self.fatigue_limit(**options)
            return _bounded(
                value, lambda side, _: np.log(getattr(median, side)), confidence, sides, median.method
            )
        if method := self.tolerance_method(bounds):
            line = self.tolerance.slope() if name == "k" else self.tolerance.at(0.0)
            quantity = quantities.parameter(Lognormal, "sigma" if name == "sigma" else "mu")
            return _bounded(
                value, lambda side, level: line.bound(quantity, side, level), confidence, sides, method
            )
        method = self._whole.bound_methods.choose(bounds)[0]
        if self.model == "random_limit" and name in ("sigma", "limit_sigma") and method == "likelihood":
            index, scatter = (2, PinnedAtLives.sigma) if name == "sigma" else (3, PinnedAtLives.limit_sigma)

            def bound(side: Side, level: float) -> Numbers:
                coordinate = coordinate_bound(self.best, index, _score(side, level))
                return scatter(coordinate) if coordinate else 0.0

            return _bounded(value, bound, confidence, sides, method)
        return self._whole.estimate(quantities.parameter(self._whole.family, name), **options)

    def summary(
        self,
        *,
        stress: float | None = None,
        cycles: float | None = None,
        percent: float = 10,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> pd.DataFrame:
        """Tabulate the parameters and, where asked, a life at a stress or a stress for a life.

        Parameters
        ----------
        stress, cycles : float, optional
            Where to give the B-life, and where to give the stress.
        percent : float, default 10
            The percent failed, for both.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : str, default "auto"
            The method, as for `stress_for`.

        Returns
        -------
        pandas.DataFrame
            A row for each figure, with `estimate`, `lower`, `upper`, `unit`, `confidence` and `method`.

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> rc.fit_fatigue(data).summary(stress=300).index.tolist()
        ['intercept', 'k', 'sigma', 'B10 life at stress 300']
        """
        from reliability_core.views import notebook

        return notebook.fatigue_frame(
            self, stress, cycles, percent, {"confidence": confidence, "sides": sides, "bounds": bounds}
        )

    def plot(self, *, reliability: float = 0.9, confidence: float = 0.9) -> go.Figure:
        """Draw the S-N plot: the specimens, the median curve and the design curve.

        Parameters
        ----------
        reliability, confidence : float, default 0.9
            Of the design curve.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import reliability_core as rc
        >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
        >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
        >>> rc.fit_fatigue(data).plot().layout.yaxis.title.text
        'Stress'
        """
        from reliability_core.views import notebook

        return notebook.fatigue_figure(self, percent_failed(reliability), confidence)

    @cached_property
    def tolerance(self) -> ToleranceLine:
        steps = 1e-4 * self.best.axes
        near = self.best.likelihood.coordinates.life_at(self.best.point + np.array([steps, -steps]), 1.0)
        errors = np.column_stack([(each[0] - each[1]) / 2e-4 for each in (near.intercept, near.k)])
        return ToleranceLine(**self.parameters, failures=self.data.failures, errors=errors)

    def tolerance_method(self, bounds: str) -> str | None:
        """ "exact" or "tolerance", where `bounds` asks for the noncentral t and the model has it."""
        data = self.data
        is_line = self.model == "basquin" and self.line.family is Lognormal
        suits = is_line and data.failures > 2 and not (data.has_intervals or data.is_truncated)
        name = "tolerance" if data.informative.suspensions else "exact"
        if suits and bounds in ("auto", "tolerance", name):
            return name
        if bounds in ("tolerance", "exact"):
            raise FitError(
                "Tolerance bounds need a lognormal Basquin line and three or more failures at known cycles. "
                "They are exact only with no runouts. The default bounds suit this data."
            )
        return None

    def adjusts(self, bounds: str) -> bool:
        """Whether `bounds` asks for `adjusted`, which is a bent curve's default for a life or a stress."""
        if self.model == "basquin":
            return False
        is_default = bounds == "auto" and self._whole.bound_methods.choose(bounds)[0] == "likelihood"
        return is_default or bounds == ADJUSTED

    def likelihood_level(self, share: float, side: Side, level: float) -> float:
        return adjusted_level(self.data.failures, len(self.best.point) - 1, share, side == "upper", level)

    def adjusted(
        self,
        value: Numbers,
        share: Numbers,
        plain_bound: Callable[[Mask, Side, float], Floats],
        confidence: float,
        sides: Sides,
    ) -> Estimate:
        """Likelihood bounds at a level that allows for the size of the test, and for each share failed."""
        shares = np.ravel(share)

        def bound(side: Side, level: float) -> Numbers:
            found = np.empty(len(shares))
            for each in np.unique(shares):
                raised = self.likelihood_level(each, side, level)
                found[shares == each] = plain_bound(shares == each, side, raised)
            return found.reshape(np.shape(share))

        return _bounded(value, bound, confidence, sides, ADJUSTED)

    @cached_property
    def _at(self) -> Callable[[float], LifeModel]:
        kind = LifeOnLine if self.model == "basquin" else LifeAboveLimit
        return lru_cache(maxsize=64)(lambda stress: kind(self, stress))

    @cached_property
    def _whole(self) -> FatigueLife:
        """For the figures that belong to no one stress."""
        return FatigueLife(self, float(search.failed_stresses(self.data)[-1]))

    @property
    def _root_against_line(self) -> float:
        return float(np.sqrt(2 * max(self.log_likelihood - self.line.log_likelihood, 0.0)))

    @cached_property
    def _limit_bounds(self) -> Callable[[tuple[float, ...], Side, float, str], Numbers]:
        """Kept, since they decide whether the bound on a life at any stress is finite."""

        def bounds(shares: tuple[float, ...], side: Side, level: float, method: str) -> Numbers:
            score, coordinates = _score(side, level), self.best.likelihood.coordinates
            if method == "likelihood" and score <= -self._root_against_line:
                return np.zeros(len(shares))
            if method == "likelihood" and isinstance(coordinates, PinnedAtStresses):
                return np.full(len(shares), coordinates.limit(coordinate_bound(self.best, 3, score)))
            share, scale = np.array(shares), 0.1 * self._whole.stress
            limit = Quantity(
                "other", share, lambda life: _curve(life).limit_for(share) / scale, lambda x: x * scale
            )
            return np.maximum(self._whole.bound_methods.choose(method)[1].bound(limit, side, level), 0.0)

        return lru_cache(maxsize=32)(bounds)

    def __reduce__(self) -> tuple[Any, ...]:
        return FatigueFit, (self.data, self.model, self.line, self.best)

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {value:.6g}" for name, value in self.parameters.items())
        return f"<FatigueFit: {MODELS[self.model]}, {self.distribution_name}, {values}>"


def fit_fatigue(
    data: LifeData, distribution: str = "lognormal", *, model: str = "basquin", pool_ratios: bool = False
) -> FatigueFit:
    """Fit an S-N curve by maximum likelihood. Life is the response, and a runout is a suspension.

    Parameters
    ----------
    data : LifeData
        Cycles, with a `stress` above 0 for each row. A strain or a load serves as well.
    distribution : {"lognormal", "weibull"}, default "lognormal"
        Of the life at each stress. The random limit is lognormal only.
    model : {"basquin", "fixed_limit", "random_limit"}, default "basquin"
        A straight line on log-log axes; a curve that levels off at a fatigue limit; or one whose limit
        differs from specimen to specimen.
    pool_ratios : bool, default False
        Fit one curve even though a column of `data` gives several stress ratios R.

    Returns
    -------
    FatigueFit

    Raises
    ------
    DataError
        If the data has no stresses, a stress that is not above 0, or several stress ratios.
    FitError
        If the data cannot show the slope, the scatter or the limit.

    Examples
    --------
    >>> import reliability_core as rc
    >>> cycles = [4e4, 6e4, 2e5, 3e5, 9e5, 2e6]
    >>> data = rc.LifeData.from_times(cycles, stress=[400, 400, 330, 330, 270, 270])
    >>> curve = rc.fit_fatigue(data, "lognormal", model="basquin")
    >>> round(curve.stress_for(500_000, percent=50).value), round(curve.design_stress(500_000))
    (303, 268)
    """
    data = as_life_data(data)
    checks.one_of("the distribution", distribution, search.LIVES)
    checks.one_of("the model", model, MODELS)
    if model == "random_limit" and distribution != "lognormal":
        raise DataError("The random fatigue limit is fitted with lognormal lives only.")
    _check(data, pool_ratios)
    # A runout is taken off at a set count, whatever the other specimens did.
    data = data if data.stopped or not data.suspensions else data.replace(stopped="time")
    line = _basquin_line(data, distribution)
    best = search.best_basquin(line)
    if model != "basquin":
        best = (search.best_fixed_limit if model == "fixed_limit" else search.best_random_limit)(data, best)
    return FatigueFit(data, model, line, best)


def percent_failed(reliability: float) -> float:
    if np.ndim(checked := checks.between("the reliability", reliability, 0, 1)):
        raise DataError("Give one reliability at a time.")
    return round(100 - 100 * float(checked), 12)


def _check(data: LifeData, pool_ratios: bool) -> None:
    if data.stress is None:
        raise DataError(
            "The data has no stresses. An S-N curve needs each specimen's stress, strain or load."
        )
    if (bad := data.stress <= 0).any():
        place = "The data has" if data.source.sha256 else f"Row {bad.argmax() + 1} has"
        raise DataError(
            f"{place} {written(float(data.stress[bad][0]), data.stress_unit)}, but an S-N curve needs every "
            "stress above 0. Give the amplitude or the range, or for compression the size without its sign."
        )
    if not pool_ratios and len(ratios := stress_ratios(data)) > 1:
        raise DataError(
            f"The data has {len(ratios)} stress ratios (R = {formatting.listed(ratios[:5])}), and each has a "
            "curve of its own. Select the rows of one, or pass pool_ratios=True."
        )
    if len(levels := search.failed_stresses(data)) < 2:
        seen = f"Specimens failed only at {written(levels[0], data.stress_unit)}" if len(levels) else ""
        raise FitError(
            f"{seen or 'No specimen has failed'}, so there is no S-N curve: its slope takes failures at two "
            "or more stresses."
        )


def _basquin_line(data: LifeData, distribution: str) -> AcceleratedFit:
    try:
        return fit_accelerated(data, distribution, relation="power")
    except FitError:
        if (data.upper == 0).any():
            raise
        # The regression's own advice, to give a known shape or exponent, does not apply here.
        raise FitError(
            "There is no S-N curve, because the data cannot show both a slope and the scatter about it. That "
            "takes three or more failures at known cycles, which do not lie on one straight line."
        ) from None


def _curve(life: object) -> CurveLife:
    assert isinstance(life, CurveLife)
    return life


def _shares(percent: Numbers) -> Numbers:
    share = checks.between("the percent failed", percent, 0, 100) / 100
    return np.ravel(share) if np.ndim(share) > 1 else share


def _paired(cycles: Numbers, share: Numbers) -> tuple[Numbers, Numbers]:
    cycles = np.ravel(cycles) if np.ndim(cycles) > 1 else cycles
    if 1 not in (np.size(cycles), np.size(share)) and np.size(cycles) != np.size(share):
        raise DataError(
            f"There are {np.size(cycles)} lives and {np.size(share)} percents. Give one for each."
        )
    first, second = np.broadcast_arrays(cycles, share)
    return first, second


def _score(side: Side, level: float) -> float:
    return float(special.ndtri(level if side == "upper" else 1 - level))


def _bounded(
    value: Numbers, bound: Callable[[Side, float], Numbers], confidence: float, sides: Sides, method: str
) -> Estimate:
    ends = {side: plain(bound(side, level)) for side, level in one_sided_levels(confidence, sides).items()}
    return Estimate(value, ends.get("lower"), ends.get("upper"), confidence, sides, method)
