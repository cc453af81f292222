"""How often the bounds of a step-stress fit hold: `python -m benchmarks.validation.step_stress [TESTS]`.

Each test is drawn from a known model, by spending each unit's life step by step.
"""

import sys
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

import reliability_core as rc

from .__main__ import table

VOLTS = [(0, 2), (250, 3), (350, 4), (370, 5), (380, 6), (390, 7)]
KILOVOLTS = [(0, 10), (120, 14), (240, 18), (300, 22), (360, 26)]
SLOW, FAST = ([(hold * step, 10 + 4 * step) for step in range(6)] for hold in (200, 20))
METHODS = ("auto", "likelihood")


@dataclass(frozen=True)
class Design:
    name: str
    profiles: dict[str, list[tuple[int, int]]]
    units: int
    """On each profile."""
    end: float
    use: float
    life: rc.Distribution
    """At the use stress."""
    exponent: float
    readouts: float | None = None
    """The time between inspections, where failure times are not known."""

    def draw(self, generator: np.random.Generator) -> rc.LifeData:
        times = np.concatenate([self._times(steps, generator) for steps in self.profiles.values()])
        lower = upper = times
        if self.readouts:
            lower = np.floor(times / self.readouts) * self.readouts
            upper = lower + self.readouts
        return rc.LifeData(
            np.minimum(lower, self.end),
            np.where(times > self.end, np.inf, upper),
            group=np.repeat(list(self.profiles), self.units),
        )

    def _times(self, steps: list[tuple[int, int]], generator: np.random.Generator) -> np.ndarray:
        left, times = self.life.sample(self.units, seed=generator), np.zeros(self.units)
        for (start, stress), (end, _) in pairwise([*steps, (np.inf, 0)]):
            rate = (stress / self.use) ** self.exponent
            held = np.minimum(left / rate, end - start)
            times, left = times + held, np.maximum(left - held * rate, 0)
        return times


DESIGNS = (
    Design("The example's profile, 11 units", {"A": VOLTS}, 11, np.inf, 2, rc.Weibull(2.68, 1177), 4),
    Design("The same, lognormal", {"A": VOLTS}, 11, np.inf, 2, rc.Lognormal(7.6, 0.73), 5.7),
    Design("One profile, 14 units, stopped", {"A": KILOVOLTS}, 14, 420, 6, rc.Weibull(1.5, 15_000), 3),
    Design("One profile, 40 units, stopped", {"A": KILOVOLTS}, 40, 420, 6, rc.Weibull(1.5, 15_000), 3),
    Design("The same, read every 30 minutes", {"A": KILOVOLTS}, 40, 420, 6, rc.Weibull(1.5, 15_000), 3, 30),
    Design("Two profiles, 8 units on each", {"S": SLOW, "F": FAST}, 8, 1200, 6, rc.Weibull(1.5, 50_000), 5),
)


def coverage(design: Design, tests: int) -> list[str]:
    generator, truth = np.random.default_rng(2026), design.life.quantile(0.1)
    held = []
    for _ in range(tests):
        try:
            data = design.draw(generator)
            model = rc.fit_step_stress(data, design.life.name, relation="power", profiles=design.profiles)
            lives = [model.at(design.use).b_life(10, bounds=method) for method in METHODS]
        except rc.FitError:
            continue
        held.append([inside for life in lives for inside in (life.lower <= truth, truth <= life.upper)])
    return [design.name, f"{len(held):,}", *(f"{share:.1%}" for share in np.mean(held, axis=0))]


def main() -> None:
    tests = int(sys.argv[1]) if sys.argv[1:] else 400
    head = ["Test", "Fitted", "Default, lower", "Default, upper", "Likelihood, lower", "Likelihood, upper"]
    print(table(head, (coverage(design, tests) for design in DESIGNS)))


if __name__ == "__main__":
    main()
