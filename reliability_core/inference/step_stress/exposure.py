"""Cumulative exposure: the time at one stress that does the harm of a profile's steps so far."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Indices, Mask, ignore_float_errors

_TIMES = ("lower", "upper", "truncated_below", "truncated_above")


@dataclass(frozen=True, eq=False)
class Places:
    """Times on test, each as a step and how long it had been held."""

    profile: Indices
    step: Indices
    """A time at a change of stress belongs to the step that ends there."""
    log_held: Floats


@dataclass(frozen=True, eq=False)
class Steps:
    """A row for each profile. The shorter ones are padded with steps that never start."""

    start: Floats
    x: Floats

    @classmethod
    def of(cls, starts: Sequence[Floats], x: Sequence[Floats]) -> "Steps":
        most = max(map(len, starts))
        return cls(
            np.array([np.pad(row, (0, most - len(row)), constant_values=np.inf) for row in starts]),
            np.array([np.pad(row, (0, most - len(row)), mode="edge") for row in x]),
        )

    @ignore_float_errors
    def places(self, profile: Indices, times: Floats) -> Places:
        step = np.maximum((self.start[profile] < times[:, None]).sum(axis=1) - 1, 0)
        return Places(profile, step, np.log(times - self.start[profile, step]))

    def x_at(self, places: Places) -> Floats:
        return self.x[places.profile, places.step]

    @ignore_float_errors
    def log_exposure(self, places: Places, slopes: Floats, x: float) -> Floats:
        """ln of the equal time at x, with a row for each slope."""
        log_rates = slopes[:, None, None] * (x - self.x)
        whole_steps = np.logaddexp.accumulate(np.log(np.diff(self.start)) + log_rates[..., :-1], axis=2)
        before = np.concatenate([np.full((*log_rates.shape[:2], 1), -np.inf), whole_steps], axis=2)
        own = slice(None), places.profile, places.step
        return np.logaddexp(before[own], log_rates[own] + places.log_held)

    @ignore_float_errors
    def times_at(self, profile: int, exposure: Floats, slope: float, x: float) -> Floats:
        """When a unit on this profile has had each exposure."""
        starts = self.start[profile][np.isfinite(self.start[profile])]
        places = self.places(np.full(len(starts), profile), starts)
        reached = np.exp(self.log_exposure(places, np.array([slope]), x)[0])
        step = np.searchsorted(reached, exposure, side="right") - 1
        return starts[step] + (exposure - reached[step]) * np.exp(slope * (self.x[profile, step] - x))


@dataclass(frozen=True, eq=False)
class SteppedLives:
    data: LifeData
    profile: Indices
    """Of each row, among the `steps`."""
    steps: Steps

    def select(self, rows: Mask | Indices) -> "SteppedLives":
        return SteppedLives(self.data.select(rows), self.profile[rows], self.steps)

    @property
    def informative(self) -> "SteppedLives":
        data = self.data
        return self.select((data.count > 0) & ~(data.is_suspension & (data.lower == 0)))

    @property
    def last_seen(self) -> Places:
        """Where each row failed, was found failed, or was still running."""
        data = self.data
        return self.steps.places(self.profile, np.where(data.is_suspension, data.lower, data.upper))

    def log_times(self, slope: float, x: float) -> dict[str, Floats]:
        """By the data's names for them, as ln of the equal time at x."""
        columns = {name: times for name in _TIMES if (times := getattr(self.data, name)) is not None}
        return {
            name: self.steps.log_exposure(self.steps.places(self.profile, times), np.array([slope]), x)[0]
            for name, times in columns.items()
        }
