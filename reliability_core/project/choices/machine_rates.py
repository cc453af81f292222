"""The rates that a repair log offers to the blocks of a system: each machine's, and their average."""

from contextlib import suppress
from functools import partial

from reliability_core.errors import FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.repairs.current_rate import CurrentRate
from reliability_core.inference.repairs.power_law import fit_power_law
from reliability_core.life.data import LifeData
from reliability_core.life.model import LifeModel
from reliability_core.life.repair_log import RepairLog
from reliability_core.project.study import Study

from .offered import OfferedModel
from .repairs import log_of

FLEET = "machines"
FEWEST_FOR_A_SHAPE = 10


def offered_models(study: Study) -> list[OfferedModel]:
    names = log_of(study).names
    labels = {FLEET: "the average machine's rate"} if len(names) > 1 else {}
    labels |= {f"machine:{name}": f"the rate of {name}" for name in names}
    return [OfferedModel(key, label, partial(rate_of, study, key)) for key, label in labels.items()]


def rate_of(study: Study, key: str) -> LifeModel:
    return study.data_set.remember(("rate", key), lambda: _rate(log_behind(study, key)))


def log_behind(study: Study, key: str) -> RepairLog:
    log = log_of(study)
    if key == FLEET:
        return log
    rows = log.system == key.partition(":")[2]
    if not log.exposure[log.machine[rows][0]]:
        raise FitError(f"{log.system[rows][0]} was not watched for any time, so it has no rate.")
    return log.only(rows)


def _rate(log: RepairLog) -> LifeModel:
    if not log.failures:  # As a life test with none, which a system takes at its bound.
        return fit(LifeData.from_times(suspensions=[log.exposure.sum()], unit=log.unit), "exponential")
    if log.failures >= FEWEST_FOR_A_SHAPE:
        with suppress(FitError):
            return CurrentRate(fit_power_law(log))
    return CurrentRate(fit_power_law(log, fixed={"shape": 1}))
