"""The families on one data set, best first by AICc."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import inf, log
from typing import TYPE_CHECKING

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES, Exponential2P

if TYPE_CHECKING:
    import pandas as pd

TIE = 2.0
"""Models this close in AICc fit equally well."""

# A model with its maximum at an edge must lead by this much to put the others out. At 2 the two-parameter
# exponential would often stand alone on Weibull data (docs/compare.md).
_CLEAR_LEAD = 6.0
_NOTABLE_SHARE = 0.01
_AT_THE_EDGE = (
    "Its location sits on the first failure, where AICc flatters it. It allows no earlier failure, so its "
    "B1 and B10 lives are optimistic."
)


@dataclass(frozen=True)
class Candidate:
    """One family's place. Where it has none, `reason` says why and the missing figures are None."""

    name: str
    fit: Fit | None = None
    aicc: float | None = None
    delta_aicc: float | None = None
    bic: float | None = None
    reason: str = ""
    note: str = ""
    """What to bear in mind about a model that did fit."""
    tied: bool = False
    """The best, or too near it to tell."""

    @property
    def regular(self) -> bool:
        """False where the maximum is at an edge of the parameters, which AICc does not allow for."""
        return self.note != _AT_THE_EDGE


def compare_models(data: LifeData, *, distributions: Iterable[str] | None = None) -> pd.DataFrame:
    """Fit several families and rank them by AICc.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    distributions : iterable of str, optional
        Names in `FAMILIES`. Unless given, all but the logistic and the smallest extreme value.

    Returns
    -------
    pandas.DataFrame
        A row for each family by its name, best first, with `log_likelihood`, `aicc`, `delta_aicc`, `bic`,
        `free_parameters`, `tied`, `reason` and `note`. One that has no fit, or too few units for AICc, comes
        last with its `reason`.

    Raises
    ------
    DataError
        If a name is not a family's, or there is none.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200])
    >>> table = rc.compare_models(data, distributions=["exponential", "weibull", "logistic"])
    >>> table.delta_aicc.round(1).to_dict()
    {'weibull': 0.0, 'exponential': 0.3, 'logistic': 0.5}
    """
    import pandas as pd

    data = as_life_data(data)
    names = [distributions] if isinstance(distributions, str) else distributions
    ranked = rank_models(lambda name: fit(data, name), default_families() if names is None else names)
    figures = {
        "log_likelihood": [None if one.fit is None else one.fit.log_likelihood for one in ranked],
        **{column: [getattr(one, column) for one in ranked] for column in ("aicc", "delta_aicc", "bic")},
    }
    columns = {
        **{column: np.array(values, dtype=float) for column, values in figures.items()},
        "free_parameters": [len(FAMILIES[one.name].parameter_names) for one in ranked],
        **{column: [getattr(one, column) for one in ranked] for column in ("tied", "reason", "note")},
    }
    return pd.DataFrame(columns, pd.Index([one.name for one in ranked], name="distribution"))


def default_families() -> list[str]:
    return [name for name, family in FAMILIES.items() if family.ranked_by_default]


def rank_models(fit_of: Callable[[str], Fit], names: Iterable[str]) -> list[Candidate]:
    found = [_candidate(fit_of, checks.one_of("a distribution", n, FAMILIES)) for n in dict.fromkeys(names)]
    if not found:
        raise DataError("Name at least one distribution to compare.")
    found.sort(key=lambda one: (inf if one.aicc is None else one.aicc, inf if one.bic is None else one.bic))
    best = found[0].aicc
    if best is None:
        return found
    regular = next((one.aicc for one in found if one.regular and one.aicc is not None), inf)
    worst_tie = TIE + (regular if regular <= best + _CLEAR_LEAD else best)
    return [
        one if one.aicc is None else replace(one, delta_aicc=one.aicc - best, tied=one.aicc <= worst_tie)
        for one in found
    ]


def _candidate(fit_of: Callable[[str], Fit], name: str) -> Candidate:
    try:
        fitted = fit_of(name)
        note = _note(fitted)
    except FitError as error:
        return Candidate(name, reason=str(error))
    n, k, misfit = fitted.data.units, fitted.free_parameters, -2 * fitted.log_likelihood
    bic = misfit + k * log(n)
    if n <= k + 1:
        needs = (
            f"AICc needs at least {k + 2} units to rank a model with {formatting.counted(k, 'parameter')}."
        )
        return Candidate(name, fitted, bic=bic, reason=needs, note=note)
    return Candidate(name, fitted, misfit + 2 * k * n / (n - k - 1), bic=bic, note=note)


def _note(fitted: Fit) -> str:
    data, model = fitted.data.informative, fitted.distribution
    if isinstance(model, Exponential2P) and (data.upper[data.is_exact] <= model.location).any():
        return _AT_THE_EDGE
    early = model.unreliability(0.0)
    if early >= _NOTABLE_SHARE:
        return f"It has {formatting.percent(early, 2)} of units failing before time 0."
    return ""
