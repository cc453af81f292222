"""Is it getting worse? One verdict from the tests that suit the log."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from reliability_core.errors import FitError
from reliability_core.life.repair_log import RepairLog

from .power_law import fit_power_law
from .trend import METHODS, TrendTest, trend_test

SHAPE_TEST = "shape"
Finding = Literal["shown", "possible", "between machines", "not shown", "untested"]


@dataclass(frozen=True)
class TrendVerdict:
    finding: Finding
    deciding: TrendTest | None
    tests: dict[str, TrendTest]
    """All that the log allows, by method."""


def trend_verdict(log: RepairLog, significance: float) -> TrendVerdict:
    """Only Lewis–Robinson shows a trend in timed failures, since the others take bursts for one."""
    tests = _tests(log)
    rejects = {name for name, test in tests.items() if test.p_value < significance}
    laplace, robust, shape = (tests.get(name) for name in ("laplace", "lewis_robinson", SHAPE_TEST))
    if "lewis_robinson" in rejects and laplace and robust and laplace.direction == robust.direction:
        return TrendVerdict("shown", robust, tests)
    if "laplace" in rejects:
        return TrendVerdict("possible", laplace, tests)
    if SHAPE_TEST in rejects:
        if len(log.names) > 1 and log.windows.start.any():
            return TrendVerdict("between machines", shape, tests)
        if log.is_counted:
            return TrendVerdict("shown", shape, tests)
    deciding = laplace or shape
    return TrendVerdict("not shown" if deciding else "untested", deciding, tests)


def _tests(log: RepairLog) -> dict[str, TrendTest]:
    tests = {}
    for method in METHODS:
        with suppress(FitError):
            tests[method] = trend_test(log, method=method)
    with suppress(FitError):
        fit = fit_power_law(log)
        shape, p_value = fit.parameters["shape"], fit.constant_rate_p_value
        assert p_value is not None
        tests[SHAPE_TEST] = TrendTest(SHAPE_TEST, shape, p_value, "worsening" if shape > 1 else "improving")
    return tests
