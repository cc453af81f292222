"""python -m benchmarks.validation.degradation: the tables of simulations in docs/degradation.md."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np
from scipy import optimize, special

import reliability_core as rc
from reliability_core.inference.degradation.random_slope import NOISY
from tests.degradation.samples import on_lines

from .__main__ import table

SAMPLES = 2000
THRESHOLD = 10.0
_TIMES = np.linspace(0, 4, 9)
_START_SD, _RATE, _RATE_SD = 0.2, 1.0, 0.2
_Z = special.ndtri(0.9)
_BOLTZMANN = 8.617333262e-5
Make = Callable[[np.random.Generator], rc.Readings]


def _error_sd(noise_share: float) -> float:
    return float(_RATE_SD * np.sqrt(noise_share / (1 - noise_share) * len(_TIMES) * _TIMES.var()))


def _lognormal_lives(units: int, noise_share: float) -> tuple[Make, float]:
    """All start at 0, so that lognormal rates give lognormal lives. With the true B10."""

    def make(generator: np.random.Generator) -> rc.Readings:
        rates = _RATE * np.exp(_RATE_SD * generator.standard_normal(units))
        return on_lines(generator, 0.0, rates, _TIMES, _error_sd(noise_share))

    return make, THRESHOLD / _RATE * np.exp(-_Z * _RATE_SD)


def _normal_lines(units: int, noise_share: float) -> tuple[Make, float]:
    def make(generator: np.random.Generator) -> rc.Readings:
        starts, rates = generator.normal(0, _START_SD, units), generator.normal(_RATE, _RATE_SD, units)
        return on_lines(generator, starts, rates, _TIMES, _error_sd(noise_share))

    return make, optimize.brentq(
        lambda t: _RATE * t + _Z * np.hypot(_START_SD, _RATE_SD * t) - THRESHOLD, 0, 99
    )


def _speed(celsius: np.ndarray | float) -> np.ndarray:
    """Against 100 °C, at 0.7 eV."""
    return np.exp(0.7 / _BOLTZMANN * (1 / 373.15 - 1 / (np.asarray(celsius) + 273.15)))


def _at_three_temperatures(each: int, noise_share: float) -> tuple[Make, float]:
    """The noise share is that at the mildest."""
    stress = np.repeat([100.0, 110.0, 120.0], each)

    def make(generator: np.random.Generator) -> rc.Readings:
        rates = _RATE * _speed(stress) * np.exp(_RATE_SD * generator.standard_normal(len(stress)))
        return on_lines(generator, 0.0, rates, _TIMES, _error_sd(noise_share), stress)

    return make, float(THRESHOLD / _RATE / _speed(60) * np.exp(-_Z * _RATE_SD))


def _destructive(each: int) -> tuple[Make, float]:
    time, stress = (np.repeat(cells.ravel(), each) for cells in np.meshgrid([1.0, 2, 4], [100.0, 110, 120]))

    def make(generator: np.random.Generator) -> rc.Readings:
        return rc.Readings(time, generator.normal(_RATE * _speed(stress) * time, 1.0), stress=stress)

    return make, float((THRESHOLD - _Z) / _RATE / _speed(60))


def _coverage(make: Make, truth: float, *asks: Callable[[rc.Readings], rc.Estimate]) -> Iterator[str]:
    """For each way of asking: the median estimate over the truth, and how often each bound held."""
    for ask in asks:
        generator, rows = np.random.default_rng(1), []
        for _ in range(SAMPLES):
            with suppress(rc.FitError):
                life = ask(make(generator))
                rows.append([life.value / truth, life.lower <= truth, life.upper >= truth])
        _, lower, upper = np.mean(rows, axis=0)
        refused = f" ({1 - len(rows) / SAMPLES:.1%} refused)" * (len(rows) < SAMPLES)
        yield f"{np.median(rows, axis=0)[0]:.2f}, {lower:.1%}, {upper:.1%}{refused}"


def _b10(readings: rc.Readings, method: str, bounds: str = "auto") -> rc.Estimate:
    stressed = readings.stress is not None
    model = rc.fit_degradation(
        readings,
        threshold=THRESHOLD,
        direction="rising",
        method=method,
        relation="arrhenius" if stressed else None,
    )
    return (model.at(60) if stressed else model).b_life(10, bounds=bounds)


def _as_the_page(readings: rc.Readings) -> rc.Estimate:
    model = rc.fit_degradation(readings, threshold=THRESHOLD, direction="rising")
    return _b10(readings, "random_slope") if (model.noise_share or 0) > NOISY else model.b_life(10)  # type: ignore[attr-defined]


def main() -> None:
    asks = partial(_b10, method="pseudo_times"), partial(_b10, method="random_slope"), _as_the_page
    rows = (
        [name, str(units), f"{share:g}", *_coverage(*design(units, share), *asks)]
        for name, design in (("Lognormal", _lognormal_lives), ("Normal", _normal_lines))
        for units, share in ((5, 0.03), (15, 0.03), (15, 0.6), (15, 0.9), (50, 0.6))
    )
    head = ["Rates", "Specimens", "Noise share", "Pseudo-failure times", "Random slope", "The page's choice"]
    print(table(head, rows), end="\n\n", flush=True)
    tests = {
        "Paths, 5 at each, noise share 0.03": (_at_three_temperatures(5, 0.03), "pseudo_times"),
        "Paths, 5 at each, noise share 0.6": (_at_three_temperatures(5, 0.6), "pseudo_times"),
        "Destructive, 18 specimens": (_destructive(2), "destructive"),
        "Destructive, 45 specimens": (_destructive(5), "destructive"),
    }
    rows = (
        [name, *_coverage(*design, *(partial(_b10, method=method, bounds=b) for b in ("auto", "likelihood")))]
        for name, (design, method) in tests.items()
    )
    print(table(["Test at three temperatures", "Default (r\\*)", "Likelihood"], rows))


if __name__ == "__main__":
    main()
