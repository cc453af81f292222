"""Competing risks: one fit for each failure mode, with the other modes' failures as suspensions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import linalg, optimize

from reliability_core.errors import DataError, FitError
from reliability_core.inference.bounds.choice import COMPETING_RISKS, BoundMethods
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.model import SurfaceModel
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood import existence
from reliability_core.inference.likelihood.surface import Likelihood, Surface
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES, Distribution
from reliability_core.life.model import LifeModel
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain

from .distributions import CompetingRisks

MODE_FAMILIES = ("weibull", "lognormal", "exponential")
NO_MODE = "(no mode given)"
MOST_MODES = 30


@dataclass(frozen=True)
class DominantMode:
    """The ages over which one mode has the highest failure rate."""

    mode: str
    start: float
    end: float


@dataclass(frozen=True, eq=False, repr=False)
class ModesFit(SurfaceModel):
    """Made by `fit_modes`. Its own figures are those of all the modes acting together."""

    data: LifeData
    fits: Mapping[str, Fit]
    """By mode, most failures first. Each is the life that a unit would have with that mode alone."""
    assumed_constant: tuple[str, ...] = ()
    """The modes whose failures cannot give a shape, and which are fitted as exponential."""

    def __reduce__(self) -> tuple[object, ...]:
        return ModesFit, (self.data, self.fits, self.assumed_constant)

    @cached_property
    def distribution(self) -> CompetingRisks:
        return CompetingRisks({mode: each.distribution for mode, each in self.fits.items()})

    @property
    def log_likelihood(self) -> float:
        return sum(each.log_likelihood for each in self.fits.values())

    @cached_property
    def bound_methods(self) -> BoundMethods:
        return BoundMethods(COMPETING_RISKS, self.data, self.family, self.surface, tangent=self._tangent)

    def _tangent(self) -> TangentModel:
        return TangentModel.joined([each.tangent for each in self.fits.values() if each.tangent])

    @cached_property
    def surface(self) -> Surface:
        """The modes' own surfaces side by side: their likelihoods share no parameter."""
        own = {mode: each.surface for mode, each in self.fits.items() if each.surface}
        edges = np.cumsum([0, *(len(surface.mle) for surface in own.values())])
        columns = {mode: slice(*ends) for mode, ends in zip(own, pairwise(edges), strict=True)}
        binned = {mode: Likelihood(each.data, each.family).binned() for mode, each in self.fits.items()}

        def distribution_at(points: Floats) -> Distribution:
            return CompetingRisks({m: own[m].distribution_at(points[..., columns[m]]) for m in own})

        def log_likelihood_at(points: Floats) -> Floats:
            return np.sum(
                [binned[m].at_points(own[m].distribution_at, points[:, columns[m]]) for m in own], 0
            )

        return Surface(
            np.concatenate([surface.mle for surface in own.values()]),
            distribution_at,
            log_likelihood_at,
            lambda: linalg.block_diag(*(surface.information() for surface in own.values())),
        )

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return CompetingRisks({mode: each.draw(size, generator) for mode, each in self.fits.items()})

    def without(self, mode: str) -> LifeModel:
        """The life if this mode were designed out, and the others stayed as they are."""
        checks.one_of("the failure mode", mode, self.fits)
        rest = {name: each for name, each in self.fits.items() if name != mode}
        if not rest:
            raise FitError(f"“{mode}” is the only failure mode seen, so the data gives no life without it.")
        if len(rest) == 1:
            return next(iter(rest.values()))
        return ModesFit(self.data, rest, tuple(name for name in self.assumed_constant if name != mode))

    @ignore_float_errors
    def hazard_shares(self, time: Numbers) -> dict[str, Numbers]:
        """For a unit that fails at this age, the chance that each mode is the cause."""
        time = checks.positive("the time", time)
        total = self.distribution.log_hazard(time)
        return {
            mode: plain(np.exp(d.log_hazard(time) - total)) for mode, d in self.distribution.modes.items()
        }

    @ignore_float_errors
    def dominant(self, start: float, end: float) -> list[DominantMode]:
        """Which mode has the highest failure rate, in order of age."""
        checks.positive("the first age", start)
        checks.not_negative("the last age less the first", end - start)
        names, parts = list(self.fits), list(self.distribution.modes.values())
        x = np.linspace(np.log(start), np.log(end), 400)
        leader = np.argmax([part.log_hazard(np.exp(x)) for part in parts], axis=0)

        def lead(at: float, before: int, after: int) -> float:
            return float(parts[before].log_hazard(np.exp(at)) - parts[after].log_hazard(np.exp(at)))

        changes = np.flatnonzero(np.diff(leader))
        ages = [np.exp(optimize.brentq(lead, x[i], x[i + 1], tuple(leader[i : i + 2]))) for i in changes]
        spans = zip(leader[[0, *(changes + 1)]], pairwise([start, *ages, end]), strict=True)
        return [DominantMode(names[index], float(first), float(last)) for index, (first, last) in spans]

    def __repr__(self) -> str:
        return f"<ModesFit: {self.distribution.modes}>"


def fit_modes(data: LifeData, distribution: str = "weibull") -> ModesFit:
    """Fit each failure mode on its own, with the other modes' failures as suspensions.

    Failures with no mode count as one more mode, so that none is lost. A mode with too few failures
    for a shape is fitted as exponential.

    Parameters
    ----------
    data : LifeData
        With a `mode` for each failure.
    distribution : {"weibull", "lognormal", "exponential"}, default "weibull"
        For each mode.

    Returns
    -------
    ModesFit
        It answers a fit's questions for all the modes together, and has each mode's `fits`, `without(mode)`,
        `hazard_shares(time)` and `dominant(start, end)`.

    Raises
    ------
    DataError
        If the data has no modes, or more than 30.
    FitError
        If no unit has failed, or only failed units were seen.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([100, 200, 300, 400], mode=["seal", "seal", "seal", "shaft"])
    >>> modes = rc.fit_modes(data, "exponential")
    >>> round(modes.distribution.mean), round(modes.without("seal").mean_life().value)
    (250, 1000)
    """
    data = as_life_data(data)
    family = FAMILIES[checks.one_of("the distribution", distribution, MODE_FAMILIES)]
    if data.mode is None:
        raise DataError("The data has no failure modes. Give each failure its mode, or fit a mixture.")
    existence.require_failure(data, family)
    if distribution != "exponential":
        existence.refuse_failure_at_zero(data, family)
    if data.truncated_above is not None:
        raise FitError("Failure modes cannot be fitted apart where only units that had failed were seen.")
    counts = failures_by_mode(data)
    if len(counts) > MOST_MODES:
        raise DataError(
            f"The data has {len(counts):,} different failure modes, and at most {MOST_MODES} can be fitted. "
            "Merge those that are one cause under several names."
        )
    fits = {mode: _fit_one(data, mode, distribution) for mode in counts}
    return ModesFit(data, fits, tuple(mode for mode, each in fits.items() if each.family is not family))


def failures_by_mode(data: LifeData) -> dict[str, int]:
    """Most first."""
    counts: dict[str, int] = {}
    if data.mode is not None:
        failed = ~data.is_suspension & (data.count > 0)
        for mode, count in zip(data.mode[failed], data.count[failed].tolist(), strict=True):
            counts[mode or NO_MODE] = counts.get(mode or NO_MODE, 0) + count
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))


def mode_data(data: LifeData, mode: str) -> LifeData:
    """As this mode saw the test. A unit lost to another between inspections leaves at their midpoint."""
    assert data.mode is not None
    own = (data.mode == mode) | ((data.mode == "") & (mode == NO_MODE))
    other = ~own & ~data.is_suspension
    last = data.upper[~data.is_suspension & (data.count > 0)].max()
    ended_the_test = (own & (data.upper == last)).any()
    return data.replace(
        lower=np.where(other, data.lower / 2 + data.upper / 2, data.lower),
        upper=np.where(other, np.inf, data.upper),
        stopped=data.stopped if ended_the_test else None,
    )


def _fit_one(data: LifeData, mode: str, distribution: str) -> Fit:
    own = mode_data(data, mode)
    try:
        if own.failures > 1:
            found = fit(own, distribution)
            _ = found.distribution
            return found
    except FitError:
        pass
    try:
        return fit(own, "exponential")
    except FitError as error:
        raise FitError(f"Failure mode “{mode}”: {error}") from None
