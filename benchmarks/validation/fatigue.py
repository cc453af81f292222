"""python -m benchmarks.validation.fatigue [basquin | limits | staircase]: the tables in docs/fatigue.md."""

import sys
from contextlib import suppress

import numpy as np
from scipy import integrate, optimize, special, stats

import reliability_core as rc
from reliability_core.numerics.arrays import Floats
from reliability_core.project import DataSet, Project
from reliability_core.project.choices.fatigue import fatigue_fit

from .__main__ import table

LIVES = np.array([1e5, 1e6, 5e6])
_LEVELS = np.array([420, 360, 320, 290, 270, 255.0])
_SIGMA, _LIMIT, _Z = 0.4, 230.0, special.ndtri(0.1)


def _test(stress: Floats, cycles: Floats, runout: float) -> rc.LifeData:
    return rc.LifeData(np.minimum(cycles, runout), np.where(cycles < runout, cycles, np.inf), stress=stress)


def _shares(held: list[Floats]) -> str:
    """The least and the most among the lives."""
    means = np.mean(held, axis=0)
    return " to ".join(dict.fromkeys(f"{share:.0%}" for share in (means.min(), means.max())))


def _on_a_line(distribution: str, each: int, runout: float, samples: int = 1000) -> list[str]:
    generator, stress = np.random.default_rng(1), np.repeat(_LEVELS, each)
    intercept, error = (
        np.log(4e4) + 9 * np.log(420),
        stats.norm if distribution == "lognormal" else stats.gumbel_l,
    )
    truth = np.exp((intercept + _SIGMA * error.ppf(0.1) - np.log(LIVES)) / 9)
    held: dict[str, list[Floats]] = {"auto": [], "likelihood": []}
    ran_out = []
    for _ in range(samples):
        cycles = np.exp(
            intercept - 9 * np.log(stress) + _SIGMA * error.rvs(size=len(stress), random_state=generator)
        )
        curve = rc.fit_fatigue(_test(stress, cycles, runout), distribution)
        ran_out.append(np.mean(cycles >= runout))
        for bounds, found in held.items():
            found.append(curve.design_stress(LIVES, bounds=bounds) <= truth)
    method = curve.stress_for(1e6).method
    return [
        distribution.title(),
        str(len(stress)),
        f"{np.mean(ran_out):.0%}",
        method,
        *map(_shares, held.values()),
    ]


def _true_strength(cycles: float, intercept: float, limit_sigma: float) -> float:
    """Of the weakest tenth, by adaptive quadrature over the life's own scatter."""

    def above_limit(z: float) -> float:
        return float(np.exp((intercept + _SIGMA * z - np.log(cycles)) / 2.5))

    def failed(stress: float) -> float:
        def given(z: float) -> float:
            room = max(stress - above_limit(z), 1e-9)
            return float(stats.norm.pdf(z) * special.ndtr(np.log(room / _LIMIT) / limit_sigma))

        return integrate.quad(given, -8, 8, limit=120)[0]

    return optimize.brentq(lambda s: failed(s) - 0.1, 150, 600) if limit_sigma else _LIMIT + above_limit(_Z)


def _fitted(data: rc.LifeData, model: str) -> rc.FatigueFit:
    if model != "page's choice":
        return rc.fit_fatigue(data, model=model)
    project = Project()
    project.add(DataSet("Test", data))
    return fatigue_fit(project.study())


def _with_a_limit(model: str, limit_sigma: float, each: int, runout: float, samples: int) -> list[str]:
    generator, stress = np.random.default_rng(1), np.repeat(_LEVELS, each)
    intercept = np.log(4e4) + 2.5 * np.log(420 - _LIMIT)
    lives = LIVES[1:2] if model == "random_limit" else LIVES  # Each of its bounds takes a third of a second.
    truth = np.array([_true_strength(cycles, intercept, limit_sigma) for cycles in lives])
    held: dict[str, list[Floats]] = {"auto": [], "likelihood": []}
    ran_out = []
    for _ in range(samples):
        excess = stress - _LIMIT * np.exp(limit_sigma * generator.standard_normal(len(stress)))
        log_life = intercept - 2.5 * np.log(np.maximum(excess, 1e-9))
        cycles = np.exp(log_life + _SIGMA * generator.standard_normal(len(stress)))
        ran_out.append(np.mean(cycles >= runout))
        with suppress(rc.FitError):
            curve = _fitted(_test(stress, cycles, runout), model)
            for bounds, found in held.items():
                found.append(curve.design_stress(lives, bounds=bounds) <= truth)
    names = ["Random limit" if limit_sigma else "Fixed limit", model.replace("_", " ").capitalize()]
    fitted = f"{len(held['auto']):,} of {samples:,}"
    return [*names, str(len(stress)), f"{np.mean(ran_out):.0%}", fitted, *map(_shares, held.values())]


def _staircases(size: int, samples: int = 2000) -> list[str]:
    """The step is the true standard deviation, and the start is within a step of the mean."""
    generator, truth = np.random.default_rng(1), 400 + 15 * _Z
    factor = special.nctdtrit(size - 1, -_Z * np.sqrt(size), 0.9) / np.sqrt(size)
    scatters, by_factor, by_likelihood = [], [], []
    for _ in range(samples):
        stress, failed = [400 + generator.uniform(-15, 15)], []
        for strength in generator.normal(400, 15, size):
            failed.append(stress[-1] > strength)
            stress.append(stress[-1] + (-15 if failed[-1] else 15))
        mean, sd = rc.staircase(stress[:-1], failed).parameters.values()
        scatters.append(sd / 15)
        by_factor.append(mean - factor * sd <= truth)
        with suppress(rc.FitError):
            fit = rc.staircase(stress[:-1], failed, method="likelihood")
            by_likelihood.append(fit.strength(10, sides="lower").lower <= truth)
    shares = np.mean(by_factor), len(by_likelihood) / samples, np.mean(by_likelihood)
    return [str(size), f"{np.median(scatters):.2f}", *(f"{share:.0%}" for share in shares)]


def basquin() -> str:
    designs = [("lognormal", n, r) for n in (2, 4) for r in (np.inf, 2.5e6, 1e6)]
    designs += [("weibull", 2, np.inf), ("weibull", 2, 1e6), ("weibull", 4, 1e6)]
    header = ["Life", "Specimens", "Runouts", "Default method", "Default held", "Likelihood held"]
    return table(header, [_on_a_line(*design) for design in designs])


def limits() -> str:
    designs = [("fixed_limit", 0.0, n, r, 600) for n in (2, 4) for r in (np.inf, 5e6)]
    designs += [("basquin", 0.0, 4, 5e6, 600), ("page's choice", 0.0, 2, 5e6, 600)]
    designs += [("fixed_limit", 0.04, 4, 5e6, 600), ("random_limit", 0.04, 4, 5e6, 120)]
    header = ["Truth", "Fitted", "Specimens", "Runouts", "Had a fit", "Default held", "Likelihood held"]
    return table(header, [_with_a_limit(*design) for design in designs])


def staircase() -> str:
    header = ["Specimens", "Dixon–Mood's median sd ÷ true", "Mean − K·sd held", "Likelihood had a maximum"]
    return table([*header, "Its R90C90 held"], [_staircases(size) for size in (15, 30)])


if __name__ == "__main__":
    for part in (basquin, staircase, limits):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            print(part(), flush=True)
