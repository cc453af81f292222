"""What is said of a block that takes its rate from a repair log."""

from collections.abc import Iterator
from contextlib import suppress

from reliability_core.errors import FitError
from reliability_core.inference.repairs import compare_machines, power_law_test
from reliability_core.inference.repairs.current_rate import CurrentRate
from reliability_core.inference.repairs.verdict import trend_verdict
from reliability_core.life import formatting
from reliability_core.life.model import LifeModel
from reliability_core.project import Study
from reliability_core.project.choices.machine_rates import FLEET
from reliability_core.project.choices.repairs import log_of

_SIGNIFICANCE = 0.05
_NOTABLE_RISE = 1.1


def basis(owner: Study, key: str, model: LifeModel) -> str:
    """Which rate it is, and on what clock."""
    whose = "the average machine" if key == FLEET else key.partition(":")[2]
    which = "its average over the log"
    if isinstance(model, CurrentRate) and not model.fit.fixed:
        age = formatting.with_unit(model.fit.log.last_age, model.unit, 4)
        which = f"what the power law gives for {age}, where the log ends"
    calendar = " It is per calendar time, so the mission is too." * (log_of(owner).clock != "meter")
    return f"The rate of {whose} in “{owner.data_set.name}” is held at {which}.{calendar}"


def doubts(owner: Study, key: str, model: LifeModel, mission: float) -> Iterator[str]:
    if not isinstance(model, CurrentRate):
        return
    log, fit = log_of(owner), model.fit
    if fit.fixed:
        trend = owner.data_set.remember(("trend", _SIGNIFICANCE), lambda: trend_verdict(log, _SIGNIFICANCE))
        if trend.finding in ("shown", "possible"):
            yield "The log shows signs of a trend, which this average rate leaves out."
    elif (rise := model.rise_over(mission)) > _NOTABLE_RISE:
        times = formatting.number(rise, 2)
        yield f"The rate is rising: over the mission, the power law expects {times} times as many failures."
    with suppress(FitError):
        if not fit.fixed and power_law_test(fit).p_value < _SIGNIFICANCE:
            yield "The power law does not describe these failures, so the rate may be far out."
    with suppress(FitError):
        if key == FLEET and compare_machines(log).p_value < _SIGNIFICANCE:
            yield "The machines differ, so their average describes none of them."
