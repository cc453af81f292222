"""The models that the open data sets offer to other pages: fits, posteriors, a group's or a mode's fit."""

from dataclasses import replace

from reliability_core.errors import DataError
from reliability_core.inference.accelerated.likelihood import rescaled
from reliability_core.life.data import LifeData
from reliability_core.life.model import LifeModel
from reliability_core.life.readings import Readings
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.step_stress import StepStressTest
from reliability_core.project.data_set import DataSet
from reliability_core.project.inputs import Inputs
from reliability_core.project.kinds import LIVES, READINGS, REPAIRS, STEP_STRESS, Data
from reliability_core.project.study import Study
from reliability_core.reading.cells.measures import Measure, known_as

from . import (
    accelerated,
    degradation,
    fatigue,
    groups,
    machine_rates,
    modes,
    plot,
    posteriors,
    several_stresses,
    step_stress,
)
from .accelerated_form import form_of
from .offered import OfferedModel

_OFFERS = {
    LIVES: (
        plot.offered_models,
        posteriors.offered_models,
        groups.offered_models,
        modes.offered_models,
        accelerated.offered_models,
        fatigue.offered_models,
        several_stresses.offered_models,
        step_stress.offered_models,
    ),
    READINGS: (degradation.offered_models,),
    STEP_STRESS: (step_stress.offered_models,),
    REPAIRS: (machine_rates.offered_models,),
}


def models_of(study: Study) -> list[OfferedModel]:
    found = [model for offered in _OFFERS.get(study.data_set.kind, ()) for model in offered(study)]
    # A relation in one stress would pool the others, or ignore the steps.
    return [model for model in found if model.key != "use" or form_of(study) == "one"]


def condition_of(study: Study, key: str) -> str:
    """The words that follow "at", for a life at use."""
    model = next(model for model in models_of(study) if model.key == key)
    return model.condition() if model.condition else accelerated.use_words(study)


def _rescaled(data: Data, by: float, unit: str) -> Data:
    if isinstance(data, RepairLog):
        since = None if data.since is None else data.since * by
        return data.changed({"age": data.age * by, "since": since, "unit": unit})
    if isinstance(data, Readings):
        return data.changed({"time": data.time * by, "unit": unit})
    if isinstance(data, StepStressTest):
        profiles = {name: [(t * by, stress) for t, stress in steps] for name, steps in data.profiles.items()}
        times = {"lower": data.lower * by, "upper": data.upper * by, "profiles": profiles}
        return data.changed(times | {"unit": unit})
    assert isinstance(data, LifeData)  # A staircase offers no life.
    return rescaled(data, by).replace(unit=unit)


def _in_unit(data_set: DataSet, unit: str) -> DataSet:
    data = data_set.data
    by = Measure(known_as(data.unit)).factor(unit) if data.unit else None
    if by is None or data.unit == unit:
        return data_set
    converted = data_set.remember(
        ("in unit", unit), lambda: replace(data_set, data=_rescaled(data, by, unit))
    )
    # Copies of one test share what is remembered, but each has its own choices.
    return converted.standing_for(data_set)


def find_model(project: Inputs, data_set: str, key: str, unit: str | None = None) -> LifeModel:
    """As the data and choices stand now. With a `unit`, it is fitted to the times in that unit if it can be.

    A posterior cannot, since its prior is stated in the data's own unit.
    """
    if data_set not in project.data_sets:
        raise DataError(f"The data set “{data_set}” is no longer open.")
    own = project.data_sets[data_set]
    converted = own if unit is None or key == "posterior" else _in_unit(own, unit)
    for model in models_of(Study(project, converted)):
        if model.key == key:
            return model.make()
    raise DataError(f"The data set “{data_set}” no longer has the model “{key}”.")
