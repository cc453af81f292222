"""The same question put to the other paths and the other method, which the page's checks rest on."""

from dataclasses import dataclass

import numpy as np

from reliability_core.errors import ReliabilityError
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.checking import Residuals, residuals
from reliability_core.inference.degradation.paths import PATHS
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.degradation import PATH, life_in_use, settings


@dataclass(frozen=True)
class Rival:
    model: DegradationFit
    residuals: Residuals

    @property
    def label(self) -> str:
        return self.model.criterion.path.label


def b_life(study: Study, model: DegradationFit) -> Estimate:
    percent = study.get(PERCENT)
    return study.data_set.remember(
        ("degradation life", model, percent, study.confidence, study.sides),
        lambda: model.b_life(percent, **study.bounds),
    )


def b_value(study: Study, model: DegradationFit) -> float:
    """The estimate alone, which costs nothing."""
    return float(model.distribution.quantile(study.get(PERCENT) / 100))


def acceleration(model: DegradationFit, stress: float) -> float:
    """How many times as long a unit lasts at the model's own stress as at this one."""
    assert model.relation is not None
    use, other = (model.relation.x(each, model.readings.stress_unit) for each in (model.stress, stress))
    return float(np.exp(np.clip(model.slope * (use - other), -690, 690)))


def apart(one: float, other: float) -> float:
    """The larger over the smaller."""
    low, high = sorted((one, other))
    return 1.0 if low == high else high / low if low else np.inf


def by_path(study: Study) -> dict[str, Rival | str]:
    """What the page would give under each path, or why it would give nothing."""

    def rival(path: str) -> Rival | str:
        try:
            model = life_in_use(study, path)
            b_value(study, model)
        except ReliabilityError as error:
            return str(error)
        return Rival(model, residuals(model))

    return study.data_set.remember(("paths", settings(study)), lambda: {path: rival(path) for path in PATHS})


def _closest_first(study: Study) -> list[Rival]:
    found = [each for each in by_path(study).values() if isinstance(each, Rival)]
    return sorted(found, key=lambda each: np.inf if each.residuals.sd is None else each.residuals.sd)


def other_paths(study: Study) -> list[Rival]:
    return [each for each in _closest_first(study) if each.model.criterion.path.name != study.get(PATH)]


def plausible_paths(study: Study) -> list[Rival]:
    """Those that no other fits clearly better, the closest first."""
    found = _closest_first(study)
    return [each for each in found if not found[0].residuals.is_clearly_less(each.residuals)]


def other_method(study: Study) -> DegradationFit | str | None:
    """Or why it has no fit. None where the readings suit only one method."""
    model = life_in_use(study)
    if model.method == "destructive" or model.relation:
        return None
    try:
        return life_in_use(study, method="random_slope" if model.method == "pseudo_times" else "pseudo_times")
    except ReliabilityError as error:
        return str(error)
