"""python -m benchmarks.validation.degradation: the tables of simulations in docs/degradation.md."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import optimize, special

import reliability_core as rc
from reliability_core.inference.degradation.lines import fit_lines
from reliability_core.inference.degradation.paths import PATHS
from reliability_core.inference.degradation.random_slope import NOISY
from tests.degradation.samples import on_lines

from .__main__ import table

SAMPLES = 1000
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


def _coverage(make: Make, truth: float, ask: Callable[[rc.Readings], list[rc.Estimate]]) -> Iterator[str]:
    """For each estimate: its median over the truth, and how often each bound held."""
    generator = np.random.default_rng(1)
    samples = [
        [(life.value / truth, life.lower <= truth, life.upper >= truth) for life in ask(make(generator))]
        for _ in range(SAMPLES)
    ]
    for ratio, lower, upper in np.transpose(samples, (1, 2, 0)):
        yield f"{np.median(ratio):.2f}, {lower.mean():.1%}, {upper.mean():.1%}"


def _by_each_method(readings: rc.Readings) -> list[rc.Estimate]:
    """And then whichever the page leads with."""
    pseudo, mixed = (
        rc.fit_degradation(readings, threshold=THRESHOLD, method=method).b_life(10)
        for method in ("pseudo_times", "random_slope")
    )
    is_noisy = (fit_lines(readings, PATHS["linear"]).noise_share or 0) > NOISY
    return [pseudo, mixed, mixed if is_noisy else pseudo]


def _at_use(readings: rc.Readings) -> list[rc.Estimate]:
    method = "pseudo_times" if readings.has_paths else "destructive"
    model = rc.fit_degradation(readings, threshold=THRESHOLD, method=method, relation="arrhenius").at(60)
    return [model.b_life(10, bounds=bounds) for bounds in ("auto", "likelihood")]


def main() -> None:
    rows = (
        [name, str(units), f"{share:g}", *_coverage(*design(units, share), _by_each_method)]
        for name, design in (("Lognormal", _lognormal_lives), ("Normal", _normal_lines))
        for units, share in ((5, 0.03), (15, 0.03), (15, 0.6), (15, 0.9))
    )
    head = ["Rates", "Specimens", "Noise share", "Pseudo-failure times", "Random slope", "The page's choice"]
    print(table(head, rows), end="\n\n", flush=True)
    tests = {
        "Paths, 5 at each, noise share 0.03": _at_three_temperatures(5, 0.03),
        "Paths, 5 at each, noise share 0.6": _at_three_temperatures(5, 0.6),
        "Destructive, 18 specimens": _destructive(2),
    }
    rows = ([name, *_coverage(*design, _at_use)] for name, design in tests.items())
    print(table(["Test at three temperatures", "Default (r\\*)", "Likelihood"], rows))


if __name__ == "__main__":
    main()
