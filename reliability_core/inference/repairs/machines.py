"""Which machine has more failures than its age and its hours explain?"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.life import checks
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.life.repair_log import RepairLog, as_repair_log
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

from .power_law import fit_power_law

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

_SEED, _SAMPLES, _MOST_CELLS = 189, 10_000, 5_000_000
_ENOUGH_EXPECTED = 5


@dataclass(frozen=True)
class MachineComparison(ShownInNotebook):
    """The arrays are in the order of `names`: the most failures over those expected come first."""

    log: RepairLog
    names: tuple[str, ...]
    failures: Floats
    expected: Floats
    adjusted_p_values: Floats
    """Of so many failures or more, allowing for the number of machines (Holm)."""
    shape: float
    """Of the power law behind `expected`. It is 1 where the log cannot show one."""
    statistic: float
    degrees_of_freedom: int
    p_value: float
    """That the machines are all alike."""
    significance: float

    @property
    @ignore_float_errors
    def ratios(self) -> Floats:
        return self.failures / self.expected

    def summary(self) -> pd.DataFrame:
        """A row for each machine, with its MTBF, and its MTTR and availability where the log has downtime."""
        from reliability_core.views import notebook

        return notebook.machines_frame(self)

    def plot(self) -> go.Figure:
        """The worst machines' failures beside those expected."""
        from reliability_core.views import notebook

        return notebook.machines_figure(self)

    @property
    def worse(self) -> tuple[str, ...]:
        """Those whose failures chance will not explain."""
        return tuple(
            n for n, p in zip(self.names, self.adjusted_p_values, strict=True) if p < self.significance
        )


@ignore_float_errors
def compare_machines(log: RepairLog, *, significance: float = 0.05) -> MachineComparison:
    """Rank the machines by their failures over those expected of any machine watched at the same ages.

    Parameters
    ----------
    log : RepairLog
        Of two machines or more.
    significance : float, default 0.05
        The chance of calling any machine worse when all are alike, and fail as a Poisson process.

    Returns
    -------
    MachineComparison
        With the `names` in order, their `failures`, `expected` and `ratios`, those that are `worse`, and the
        `p_value` of all being alike.

    Raises
    ------
    FitError
        If there is one machine, or no failure.

    Examples
    --------
    >>> import reliability_core as rc
    >>> log = rc.RepairLog(["A", "B", "C"], [900, 100, 1000], "failure", since=[0] * 3, count=[9, 8, 7])
    >>> found = rc.compare_machines(log)
    >>> found.names, found.worse
    (('B', 'A', 'C'), ('B',))
    """
    log, significance = as_repair_log(log), checks.between("the significance", significance, 0, 1)
    watched = log.exposure > 0
    if watched.sum() < 2 or not log.failures:
        raise FitError("Comparing machines takes at least two of them, and a failure.")
    try:
        shape = fit_power_law(log).parameters["shape"]
    except FitError:
        shape = 1.0
    start, end = log.windows.start / log.last_age, log.windows.end / log.last_age
    shares = log.per_system(end**shape - start**shape)[watched]
    shares, failures = np.maximum(shares / shares.sum(), 1e-300), log.system_failures[watched]
    total = int(failures.sum())
    expected = total * shares
    statistic, freedom = float(_pearson(failures, expected)), len(shares) - 1
    if expected.min() >= _ENOUGH_EXPECTED:
        p_value = float(special.chdtrc(freedom, statistic))
    else:
        samples = int(np.clip(_MOST_CELLS // len(shares), 200, _SAMPLES))
        drawn = np.random.default_rng(_SEED).multinomial(total, shares, samples)
        p_value = float(1 + np.sum(_pearson(drawn, expected) >= statistic * (1 - 1e-12))) / (1 + samples)
    adjusted = _holm(np.where(failures > 0, special.betainc(failures, total - failures + 1, shares), 1.0))
    order = np.lexsort((expected, -failures / expected))
    names = tuple(np.array(log.names, dtype=object)[watched][order])
    figures = failures[order], expected[order], adjusted[order]
    return MachineComparison(log, names, *figures, shape, statistic, freedom, p_value, significance)


def _pearson(counts: Numbers, expected: Floats) -> Floats:
    return np.sum((counts - expected) ** 2 / expected, axis=-1)


def _holm(p_values: Floats) -> Floats:
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0)
