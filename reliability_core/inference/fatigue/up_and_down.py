"""The order of a staircase, and Dixon and Mood's estimate from it."""

from dataclasses import dataclass

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.relations import written
from reliability_core.life import formatting
from reliability_core.life.staircase import StaircaseTest

# Of the step. Levels that were converted from another unit and rounded are this uneven.
_EVEN = 0.075
LEAST_RATIO = 0.3


@dataclass(frozen=True)
class Slip:
    """A specimen that was not run one step down from a failure, or one step up from a runout."""

    specimen: int
    """Counted from 1."""
    text: str


@dataclass(frozen=True)
class Order:
    step: float
    dropped: int
    """The specimens before the first pair of unlike outcomes. Any steps may lead up to that pair."""
    slips: tuple[Slip, ...]


@dataclass(frozen=True)
class DixonMood:
    step: float
    used: int
    counted: str
    """The rarer outcome: "failures" or "runouts"."""
    stresses: tuple[float, ...]
    """Of the specimens that were counted."""

    @property
    def ratio(self) -> float:
        return float(np.var(self.stresses)) / self.step**2

    @property
    def mean(self) -> float:
        return float(np.mean(self.stresses)) + self.step * (-0.5 if self.counted == "failures" else 0.5)

    @property
    def is_set_by_step(self) -> bool:
        """Whether the scatter is too small for the step to show it."""
        return self.ratio < LEAST_RATIO - 1e-9

    @property
    def sd(self) -> float:
        return self.step * (0.53 if self.is_set_by_step else 1.62 * (self.ratio + 0.029))


def check_order(test: StaircaseTest) -> Order:
    changes = np.flatnonzero(np.diff(test.failed))
    dropped = int(changes[0]) if len(changes) else 0
    moves = np.diff(test.stress)
    sizes = np.abs(moves[dropped:])
    usual = float(np.quantile(sizes[sizes > 0], 0.5, method="lower")) if sizes.any() else 0.0
    # The mean of the even ones, since rounding makes them alternate.
    even = sizes[(sizes > 0) & (np.abs(sizes - usual) <= 2 * _EVEN * usual)]
    step = float(f"{even.mean():.12g}") if len(even) else 0.0
    due = np.where(test.failed[:-1], -step, step)
    wrong = np.flatnonzero((np.abs(moves - due) > 2 * _EVEN * step) | (moves == 0))
    return Order(step, dropped, tuple(_slip(test, int(i), due[i]) for i in wrong if i >= dropped))


def _slip(test: StaircaseTest, before: int, due: float) -> Slip:
    last, ran = (written(float(stress), test.stress_unit) for stress in test.stress[before : before + 2])
    outcome = "failure" if test.failed[before] else "runout"
    instead = f", not at {written(float(test.stress[before] + due), test.stress_unit)}" if due else ""
    return Slip(before + 2, f"After a {outcome} at {last}, specimen {before + 2} ran at {ran}{instead}.")


def require_both_outcomes(test: StaircaseTest) -> None:
    if test.failures in (0, len(test)):
        what, way = ("failed", "down") if test.failures else ("ran out", "up")
        raise FitError(
            f"Every specimen {what}, so the test has not reached the fatigue strength. Go on stepping {way}."
        )


def dixon_mood(test: StaircaseTest) -> DixonMood:
    require_both_outcomes(test)
    order = check_order(test)
    if order.slips:
        more = len(order.slips) - 1
        others = f" {formatting.counted(more, 'other specimen')} broke the order too." if more else ""
        raise FitError(
            "Dixon–Mood needs the specimens in test order, one even step down after a failure and up after a "
            f"runout. {order.slips[0].text}{others} The likelihood method takes any steps and any order."
        )
    stress, failed = test.stress[order.dropped :], test.failed[order.dropped :]
    counts_failures = 2 * failed.sum() <= len(failed)
    counted = tuple(stress[failed == counts_failures].tolist())
    return DixonMood(order.step, len(failed), "failures" if counts_failures else "runouts", counted)
