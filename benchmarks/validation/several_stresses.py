"""python -m benchmarks.validation.several_stresses: the table of simulations in docs/several-stresses.md."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

import reliability_core as rc
from reliability_core.inference.accelerated.relations import RELATIONS
from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.life.distributions import FAMILIES
from reliability_core.life.distributions.location_scale import LocationScale

from .__main__ import table

SAMPLES = 1000
_SPREAD = 0.5
_LEVEL = 0.1
# The relation and the true slope. Lot B's lives are exp(0.4) times lot A's.
_TRUTH = {"T": ("arrhenius", 0.7), "RH": ("power", 2.7), "V": ("power", 2.0), "Lot": ("category", 0.4)}


@dataclass(frozen=True)
class Plan:
    use: Mapping[str, Any]
    cells: Sequence[tuple[Any, ...]]
    units: int
    """In each cell."""
    family: str = "weibull"
    stop: float = np.inf
    """As a multiple of the scale in the first cell."""
    to_failure: int = 0
    inspections: int = 0
    bounds: str = "auto"

    def centre(self, cell: Sequence[Any]) -> float:
        x = [
            v == "B" if n == "Lot" else RELATIONS[_TRUTH[n][0]].x(v)
            for n, v in zip(self.use, cell, strict=True)
        ]
        return float(np.dot([_TRUTH[name][1] for name in self.use], x))

    def life(self, cell: Sequence[Any]) -> LocationScale:
        family = FAMILIES[self.family]
        assert issubclass(family, LocationScale)
        return family.from_line(self.centre(cell) - self.centre(self.cells[0]), _SPREAD)

    def fit(self, generator: np.random.Generator) -> SeveralStressesFit:
        lives = np.array([self.life(cell).quantile(generator.random(self.units)) for cell in self.cells])
        stop = np.sort(lives)[:, [self.to_failure - 1]] if self.to_failure else self.stop
        lower, upper = np.minimum(lives, stop), np.where(lives <= stop, lives, np.inf)
        if self.inspections:
            checks = np.append(0, self.stop / 2.0 ** np.arange(self.inspections)[::-1])
            after = np.searchsorted(checks, lives)
            lower, upper = checks[after - 1], np.append(checks, np.inf)[after]
        rows = [cell for cell in self.cells for _ in range(self.units)]
        data = rc.LifeData(
            lower.ravel(), upper.ravel(), columns=dict(zip(self.use, zip(*rows, strict=True), strict=True))
        )
        return rc.fit_accelerated(data, self.family, relation={name: _TRUTH[name][0] for name in self.use})


_DAMP, _BIASED = {"T": 40, "RH": 50}, {"T": 55, "V": 5}
_PECK = [(85, 85), (110, 85), (110, 65), (130, 85), (130, 65)]
_SQUARE = list(product((105, 125), (10, 15)))
PLANS = {
    "2 × 2 cells of 5, all failed": Plan(_BIASED, _SQUARE, 5),
    "2 × 4 cells of 8, each to its 4th failure": Plan(
        _BIASED, list(product((105, 125), (10, 12, 15, 18))), 8, to_failure=4
    ),
    "Peck, lognormal, 5 cells of 6, to a set time": Plan(_DAMP, _PECK, 6, "lognormal", stop=0.6),
    "Peck, 5 cells of 10, five inspections": Plan(_DAMP, _PECK, 10, stop=0.8, inspections=5),
    "2 × 2 cells of 25, few failed": Plan(_BIASED, _SQUARE, 25, stop=0.15),
    "2 × 2 × 2 lots, cells of 3, to a set time": Plan(
        _BIASED | {"Lot": "B"}, list(product((105, 125), (10, 15), "AB")), 3, stop=1.0
    ),
    "The first, with plain likelihood bounds": Plan(_BIASED, _SQUARE, 5, bounds="likelihood"),
}


def _row(name: str, plan: Plan) -> list[str]:
    generator, rows = np.random.default_rng(1), []
    for _ in range(SAMPLES):
        with suppress(rc.FitError):
            rows.append(_outcomes(plan, plan.fit(generator)))
    failures, *shares = np.nanmean(rows, axis=0)
    pairs = (f"{100 * first:.1f} / {100 * second:.1f}" for first, second in np.reshape(shares, (-1, 2)))
    return [name, f"{len(rows):,}", f"{failures:.0f}", *pairs]


def _outcomes(plan: Plan, model: SeveralStressesFit) -> list[float]:
    life, truth = model.at(plan.use).b_life(10, bounds=plan.bounds), plan.life(list(plan.use.values()))
    estimates = [(life, truth.quantile(0.1)), (model.parameter("T", bounds=plan.bounds), _TRUTH["T"][1])]
    held = [side for found, true in estimates for side in (found.lower <= true, found.upper >= true)]
    alarms = [
        getattr(test, name) < _LEVEL if test else np.nan
        for test in (model.relation_test(), model.shape_test())
        for name in ("corrected_p_value", "p_value")
    ]
    return [model.data.failures, *held, *alarms]


def main() -> None:
    head = ["Test", "Fits", "Failures", "B10 in use", "Activation energy", "The relations", "One shape"]
    print(table(head, (_row(name, plan) for name, plan in PLANS.items())))


if __name__ == "__main__":
    main()
