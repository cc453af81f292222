"""What a repair log, or the power law fitted to it, cannot support."""

from contextlib import suppress

from reliability_core.errors import FitError
from reliability_core.inference.repairs import compare_machines, power_law_test
from reliability_core.inference.repairs.bursts import bursts_p_value
from reliability_core.inference.repairs.machines import MachineComparison
from reliability_core.inference.repairs.power_law import PowerLawFit
from reliability_core.life import formatting
from reliability_core.life.repair_log import RepairLog
from reliability_core.project import Study
from reliability_core.views.blocks import Caution

_FEW_FAILURES = 10
# For cautions, which should not cry wolf on one log in ten.
_SIGNIFICANCE = 0.05


def on_the_log(log: RepairLog) -> list[Caution]:
    found = [Caution(warning) for warning in log.source.warnings]
    if 0 < log.failures < _FEW_FAILURES:
        found.append(
            Caution(f"Only {formatting.counted(log.failures, 'failure')}: a trend could well be missed.")
        )
    return found


def on_bursts(log: RepairLog, shape: float, effect: str, *, leads: bool = False) -> list[Caution]:
    p_value = bursts_p_value(log, shape)
    if p_value is None or p_value >= _SIGNIFICANCE:
        return []
    evidence = formatting.p_value(p_value, _SIGNIFICANCE)
    return [Caution(f"Failures come in bursts (Greenwood's test, {evidence}), so {effect}", leads=leads)]


def on_the_worst(comparison: MachineComparison) -> list[Caution]:
    if not comparison.worse:
        return []
    effect = "a machine can look worse by chance more easily than its p-value says. Look for repeat repairs."
    return on_bursts(comparison.log, comparison.shape, effect, leads=True)


def fit_cautions(study: Study, fit: PowerLawFit) -> list[Caution]:
    """`on_the_fit`, kept: it can simulate thousands of fleets, and each part of the page asks for it."""
    return list(study.data_set.remember(("fit cautions", fit), lambda: on_the_fit(fit)))


def on_the_fit(fit: PowerLawFit) -> list[Caution]:
    """For beside every figure that comes from it."""
    found = []
    with suppress(FitError):
        if (test := power_law_test(fit)).p_value < _SIGNIFICANCE:
            model = "A constant rate" if fit.fixed.get("shape") == 1 else "The power law"
            p_value = formatting.p_value(max(test.p_value, 0.00009), _SIGNIFICANCE)
            text = (
                f"{model} does not describe this log ({test.method}, {p_value}), so its figures may be "
                "far out."
            )
            found.append(Caution(text, leads=True))
    with suppress(FitError):
        if (alike := compare_machines(fit.log).p_value) < _SIGNIFICANCE:
            found.append(
                Caution(
                    f"The machines differ ({formatting.p_value(alike, _SIGNIFICANCE)}). The figures are for "
                    "their average, and the bounds are too narrow for any one of them."
                )
            )
    if fit.log.clock == "log" and not fit.fixed:
        found.append(
            Caution(
                "The machines' true ages are not known, so time counts from the start of the log. The shape "
                "describes these dates, and not how a machine wears."
            )
        )
    return found
