"""Is a constant failure rate good enough? The exponential against the Weibull."""

from __future__ import annotations

from dataclasses import dataclass
from math import isnan
from typing import TYPE_CHECKING, Literal

from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.bounds.conditional import ConditionalBounds
from reliability_core.inference.bounds.modified.method import ModifiedBounds
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import quantities
from reliability_core.life.data import LifeData
from reliability_core.life.notebook import ShownInNotebook

from .hypothesis import checked_significance

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

Method = Literal["conditional", "modified_likelihood", "likelihood"]


@dataclass(frozen=True)
class ConstantRateTest(ShownInNotebook):
    """A Weibull of fixed shape does not contain the exponential: its p-values and `rejected` are None."""

    exponential: Fit
    weibull: Fit
    statistic: float
    """Twice the Weibull's lead in log-likelihood. Negative where a fixed shape fits worse."""
    chi_square_p_value: float | None
    p_value: float | None
    """The one that decides: that of the default bounds on the shape, so that the two agree."""
    method: Method | None
    significance: float

    @property
    def rejected(self) -> bool | None:
        """Whether the data rules a constant rate out. False does not prove one."""
        return None if self.p_value is None else self.p_value < self.significance

    @property
    def trend(self) -> Literal["falls", "rises"] | None:
        """How the failure rate goes with age, where a constant one is rejected."""
        if not self.rejected:
            return None
        # The estimate runs high, so with two or three failures it can lie above 1 and its bounds below.
        upper = self.weibull.parameter("shape", confidence=1 - self.significance).upper
        return "falls" if upper < 1 or self.weibull.parameters["shape"] < 1 else "rises"

    def summary(self) -> pd.DataFrame:
        """A row for each model. The exponential's has the test of it."""
        from reliability_core.views import notebook

        return notebook.rate_test_frame(self)

    def plot(self) -> go.Figure:
        """Both fits on Weibull paper."""
        from reliability_core.views import notebook

        return notebook.rate_test_figure(self)


def exponential_vs_weibull(
    data: LifeData, *, significance: float = 0.1, shape: float | None = None
) -> ConstantRateTest:
    """Test a constant failure rate against a Weibull.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    significance : float, default 0.1
        The chance of rejecting a hypothesis that is true.
    shape : float, optional
        Fixes the Weibull's shape. The two are then compared, with no p-value.

    Returns
    -------
    ConstantRateTest
        With both fits, the `statistic`, the `p_value`, `rejected` and the `trend` of the failure rate.

    Raises
    ------
    FitError
        If no unit has failed, or there is no Weibull fit.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200])
    >>> test = rc.exponential_vs_weibull(data)
    >>> test.rejected, test.trend, round(test.p_value, 3)
    (True, 'rises', 0.049)
    """
    weibull = fit(data, "weibull", fixed=None if shape is None else {"shape": shape})
    return compare_fits(fit(data, "exponential"), weibull, significance)


def compare_fits(exponential: Fit, weibull: Fit, significance: float) -> ConstantRateTest:
    """The same, from maximum-likelihood fits already made."""
    significance = checked_significance(significance)
    if not weibull.has_estimate:
        raise FitError("No unit has failed, so the data cannot tell one model from another.")
    statistic = 2 * (weibull.log_likelihood - exponential.log_likelihood)
    if weibull.fixed:
        return ConstantRateTest(exponential, weibull, statistic, None, None, None, significance)
    statistic = max(statistic, 0.0)
    usual = float(special.chdtrc(1, statistic))
    return ConstantRateTest(exponential, weibull, statistic, usual, *_deciding(weibull, usual), significance)


def _deciding(weibull: Fit, usual: float) -> tuple[float, Method]:
    shape = quantities.parameter(weibull.family, "shape")
    method = weibull.bound_methods.choose("auto", shape)[1]
    if isinstance(method, ConditionalBounds):
        return float(method.shape_p_value(1.0)), "conditional"
    if isinstance(method, ModifiedBounds) and not isnan(score := method.score(shape, 0.0)):
        return float(2 * special.ndtr(-abs(score))), "modified_likelihood"
    return usual, "likelihood"
