"""python -m benchmarks.validation.repairs: the tables of simulations in docs/repairs.md."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

import reliability_core as rc
from reliability_core.inference.repairs.verdict import trend_verdict
from reliability_core.views.repairs import on_the_worst
from tests.repairs.logs import renewal_log, simulated_log

from .__main__ import table

SAMPLES = 1000
Windows = list[tuple[float, float]]
_LATE: Windows = [(0, 300), (200, 600), (500, 800)]
_FLEET: Windows = [(0, end) for end in np.linspace(400, 800, 30)]
# The windows, the shape and the scale. Where a width follows, the failures are counted in periods of it.
_FITTED: dict[str, tuple[Windows, float, float, float | None]] = {
    "One growth test": ([(0, 800)], 0.5, 8, None),
    "Three machines, two seen late": (_LATE, 1.8, 250, None),
    "Five machines from new": (_FLEET[::7], 1.5, 250, None),
    "Thirty machines from new": (_FLEET, 1.5, 400, None),
    "One test, counted in five periods": ([(0, 800)], 0.7, 8, 160),
}


def _counted(log: rc.RepairLog, width: float) -> rc.RepairLog:
    counts, edges = np.histogram(log.failure_rows.age, np.arange(0, log.last_age + 1, width))
    return rc.RepairLog("1", edges[1:], "failure", since=edges[:-1], count=counts)


def _held(estimate: rc.Estimate, truth: float) -> float:
    return np.nan if estimate.lower is None else float(estimate.lower <= truth <= estimate.upper)


def _coverage(windows: Windows, shape: float, scale: float, width: float | None) -> list[str]:
    generator, life, rows = np.random.default_rng(1), rc.Weibull(shape, scale), []
    ends = np.array([end for _, end in windows])
    ahead = np.sum(life.cumulative_hazard(ends + 200) - life.cumulative_hazard(ends))
    for _ in range(SAMPLES):
        log = simulated_log(generator, windows, shape, scale)
        with suppress(rc.FitError):
            fit = rc.fit_power_law(_counted(log, width) if width else log)
            found = [
                _held(fit.parameter("shape"), shape),
                _held(fit.mtbf(), 1 / life.hazard(800)),
                _held(fit.forecast(200), generator.poisson(ahead)),
                _held(rc.mean_cumulative(log, 400), life.cumulative_hazard(400)),
            ]
            rows.append([log.failures, *found])
    failures, *shares = np.mean(rows, axis=0)
    return [f"{failures:.0f}", *map(_percent, shares)]


def _false_alarms(make: Callable[[np.random.Generator], rc.RepairLog], *, is_poisson: bool) -> list[str]:
    generator, rows = np.random.default_rng(1), []
    for _ in range(SAMPLES):
        verdict = trend_verdict(log := make(generator), 0.05)
        tests = [verdict.tests.get(name) for name in ("laplace", "mil_hdbk", "lewis_robinson")]
        row = [float(test.p_value < 0.05) if test else 0.0 for test in tests]
        worse = [np.nan, np.nan]
        if len(log.names) > 1:
            found = rc.compare_machines(log)
            worse = [bool(found.worse), bool(found.worse) and not on_the_worst(found)]
        rejected = rc.power_law_test(rc.fit_power_law(log)).p_value < 0.05 if is_poisson else np.nan
        rows.append([*row, verdict.finding == "shown", *worse, rejected])
    return list(map(_percent, np.mean(rows, axis=0)))


def _percent(share: float) -> str:
    return "" if np.isnan(share) else f"{share:.1%}"


def main() -> None:
    head = ["Log", "Failures", "β", "MTBF at 800", "Forecast", "Curve at 400"]
    print(
        table(head, ([name, *_coverage(*design)] for name, design in _FITTED.items())), end="\n\n", flush=True
    )
    steady: dict[str, tuple[Callable[[np.random.Generator], rc.RepairLog], bool]] = {
        "Constant rate, one machine, 20 failures": (lambda g: simulated_log(g, [(0, 800)], 1, 40), True),
        "Constant rate, 30 machines, 60 failures": (lambda g: simulated_log(g, _FLEET, 1, 300), True),
        "Renewal in bursts (shape 0.6), one machine, 30 failures": (
            lambda g: renewal_log(g, 1, 30, 0.6),
            False,
        ),
        "The same, five machines with 10 each": (lambda g: renewal_log(g, 5, 10, 0.6), False),
        "Regular renewal (shape 3), five machines with 10 each": (lambda g: renewal_log(g, 5, 10, 3), False),
    }
    head = [
        "Log with no trend",
        "Laplace",
        "MIL-HDBK",
        "Lewis–Robinson",
        "The page",
        "A worse machine",
        "That, with no caution",
        "Test of fit",
    ]
    print(table(head, ([name, *_false_alarms(make, is_poisson=own)] for name, (make, own) in steady.items())))


if __name__ == "__main__":
    main()
