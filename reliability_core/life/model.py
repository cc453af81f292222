"""The questions that every model of the data answers: a fit, a posterior, a model at use stress."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, TypedDict

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Numbers

from . import quantities
from .distributions import Distribution
from .estimate import Estimate, Sides
from .notebook import ShownInNotebook
from .quantities import Quantity

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

    from .distributions.scipy_forms import Frozen


class BoundOptions(TypedDict, total=False):
    """The keywords that every model's questions take, for passing them on together."""

    confidence: float
    sides: Sides
    bounds: str


def refuse_interval(interval: str | None) -> None:
    if interval is not None:
        raise TypeError("Unexpected keyword 'interval': only a posterior has credible intervals.")


def require_model(model: object) -> None:
    if not isinstance(model, LifeModel):
        raise DataError(
            f"This needs a model with bounds, not {type(model).__name__}. Make one with fit(data), "
            "posterior(data) or fit_accelerated(data).at(stress)."
        )


class LifeModel(ShownInNotebook, ABC):
    """A distribution together with how unsure the data leaves us about it."""

    @property
    @abstractmethod
    def family(self) -> type[Distribution]: ...

    @property
    @abstractmethod
    def distribution(self) -> Distribution:
        """The one best distribution. Raises FitError where the data gives only bounds."""

    @abstractmethod
    def estimate(
        self,
        quantity: Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate any function of the distribution. The other questions all come here.

        Parameters
        ----------
        quantity : Quantity
            The figure, from `reliability_core.life.quantities`.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> from reliability_core.life import quantities
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.estimate(quantities.b_life(fit.family, 50)).value)
        873
        """

    @abstractmethod
    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        """Distributions that the data allows, as one whose parameters have shape (size, 1).

        They carry the uncertainty into a lower bound on something larger, such as a system.
        """

    def summary(
        self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> pd.DataFrame:
        """Tabulate the parameters, a B-life and the mean life, with their bounds.

        Parameters
        ----------
        percent : float, default 10
            The percent failed by the B-life.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : str, default "auto"
            The method, as for `b_life`.

        Returns
        -------
        pandas.DataFrame
            A row for each figure, with `estimate`, `lower`, `upper`, `unit`, `confidence` and `method`. What
            the data does not give is NaN.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> fit.summary(sides="lower").loc["B10 life", ["estimate", "lower"]].map(round).tolist()
        [459, 206]
        """
        from reliability_core.views import notebook

        return notebook.model_frame(
            self, percent, {"confidence": confidence, "sides": sides, "bounds": bounds}
        )

    def plot(self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two") -> go.Figure:
        """Draw the dashboard's chart: a probability plot, or for a posterior its reliability curve.

        Parameters
        ----------
        percent : float, default 10
            The percent failed by the B-life.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], unit="hours"))
        >>> fit.plot().layout.xaxis.title.text
        'Time (hours)'
        """
        from reliability_core.views import notebook

        return notebook.model_figure(self, percent, confidence, sides)

    def to_scipy(self) -> Frozen:
        """Give `distribution` as a frozen scipy.stats distribution, which knows nothing of the bounds.

        Returns
        -------
        scipy.stats frozen distribution

        Raises
        ------
        FitError
            If no unit has failed, so that there is no estimate.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.to_scipy().ppf(0.1))
        459
        """
        return self.distribution.to_scipy()

    def parameter(
        self,
        name: str,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate one parameter.

        Parameters
        ----------
        name : str
            One of the family's `parameter_names`.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> shape = fit.parameter("shape", confidence=0.95)
        >>> round(shape.lower, 2), round(shape.value, 2), round(shape.upper, 2)
        (1.01, 2.93, 5.17)
        """
        return self.estimate(
            quantities.parameter(self.family, name),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )

    def b_life(
        self,
        percent: Numbers = 10,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate the time by which `percent` of the units have failed.

        Parameters
        ----------
        percent : float or array_like, default 10
            Above 0 and below 100.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> life = fit.b_life(10, confidence=0.9, sides="lower")
        >>> round(life.value), round(life.lower)
        (459, 206)
        """
        return self.estimate(
            quantities.b_life(self.family, percent),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )

    def mean_life(
        self,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate the mean life.

        Parameters
        ----------
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.mean_life().value)
        882
        """
        return self.estimate(
            quantities.mean_life(self.family),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )

    def reliability(
        self,
        time: Numbers,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate the chance of outliving `time`.

        Parameters
        ----------
        time : float or array_like
            Ages of 0 or more.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> fit.reliability([200, 500], sides="lower").lower.round(3).tolist()
        [0.904, 0.648]
        """
        return self.estimate(
            quantities.reliability(self.family, time),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )

    def unreliability(
        self,
        time: Numbers,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate the chance of failing by `time`, with its digits kept where it is tiny.

        Parameters
        ----------
        time : float or array_like
            Ages of 0 or more.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.unreliability(500, sides="upper").upper, 3)
        0.352
        """
        return self.estimate(
            quantities.unreliability(self.family, time),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )

    def hazard(
        self,
        time: Numbers,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate the failure rate among the units that have reached `time`.

        Parameters
        ----------
        time : float or array_like
            Ages of 0 or more.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.hazard(500).value, 5)
        0.00079
        """
        return self.estimate(
            quantities.hazard(time), confidence=confidence, sides=sides, bounds=bounds, interval=interval
        )

    def cumulative_hazard(
        self,
        time: Numbers,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate -ln R(time), the integral of the failure rate.

        Parameters
        ----------
        time : float or array_like
            Ages of 0 or more.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.cumulative_hazard(500).value, 3)
        0.135
        """
        return self.estimate(
            quantities.cumulative_hazard(self.family, time),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )

    def conditional_reliability(
        self,
        time: Numbers,
        *,
        age: Numbers,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Estimate the chance that a unit of this age lasts a further `time`.

        Parameters
        ----------
        time, age : float or array_like
            Each 0 or more.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "conditional", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the data, and the only one for a posterior.
        interval : {"equal", "hpd"}, optional
            For a posterior only: equal-tailed (unless given) or highest-density.

        Returns
        -------
        Estimate

        Raises
        ------
        FitError
            If the data does not allow the method of bounds that was asked for.

        Examples
        --------
        >>> import reliability_core as rc
        >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
        >>> round(fit.conditional_reliability(100, age=500).value, 3)
        0.909
        """
        return self.estimate(
            quantities.conditional_reliability(time, age),
            confidence=confidence,
            sides=sides,
            bounds=bounds,
            interval=interval,
        )
