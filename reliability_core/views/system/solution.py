"""A design with its blocks' models looked up, and the answers worked out from it as they are needed."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cache, cached_property
from typing import Any, TypeVar

from reliability_core.engineering.system.blocks import Value, ages, is_tested, life_of, unit_of
from reliability_core.engineering.system.bounds import SystemBound
from reliability_core.engineering.system.cut_sets import CutSets
from reliability_core.engineering.system.decision_diagram import Chances
from reliability_core.engineering.system.evidence import Evidence, evidence_in
from reliability_core.engineering.system.system import Importance, System
from reliability_core.errors import DataError, FitError, ReliabilityError
from reliability_core.inference.fitting.agreement import by_likelihood, is_regression
from reliability_core.inference.fitting.result import Fit
from reliability_core.life.formatting import UNKNOWN_UNIT, listed
from reliability_core.life.model import LifeModel
from reliability_core.project import Inputs, Study
from reliability_core.project.choices.machine_rates import FLEET
from reliability_core.project.choices.models import condition_of, find_model, models_of
from reliability_core.project.choices.offered import is_at_use
from reliability_core.project.choices.system import stored_design
from reliability_core.project.study import studies_of
from reliability_core.project.system.design import Design
from reliability_core.project.system.values import BlockValue
from reliability_core.views import refusals

from .shared_data import copies_as_one

T = TypeVar("T")
ModelKey = tuple[str, str]
"""The name of a data set, and the key of a model that it offers."""
_MOST_KEPT = 16


class Solution:
    def __init__(self, study: Study, design: Design, models: dict[ModelKey, LifeModel | str]) -> None:
        """`models` holds each model that a block asks for, or the reason that there is none."""
        self.project, self.confidence = study.project, study.confidence
        self._study, self.design, self.models = study, design, models
        self.system, self.mission, self.unit = design.system, design.mission, design.unit
        self.other_units: dict[str, str] = {}
        """For each block whose model could not be put in the system's unit, its own."""
        self.blocks: dict[str, Value] = {}
        self.unfinished: dict[str, str] = {}
        """For each block with no value, why."""
        self._kept: dict[Hashable, Any] = {}
        records: dict[Hashable, Value] = {}
        for name in self.system.names:
            value = design.value(name)
            if value.missing:
                wanted = f"Give its {listed(value.missing)}."
                self.unfinished[name] = (
                    "Choose a model, or upload a sheet." if value.kind == "model" else wanted
                )
            elif value.kind != "model":
                test = (value.source, *map(value.figures.get, value.fields)) if value.source else name
                self.blocks[name] = records.setdefault(test, value.stated())
            elif isinstance(model := models[value.data_set, value.source], str):
                self.unfinished[name] = model
            elif (unit := unit_of(model)) and unit != self.unit:
                self.other_units[name] = unit
                self.unfinished[name] = f"Its model is in {unit}, and the system is in {self.unit}."
            else:
                self.blocks[name] = model

    @classmethod
    def of_blocks(cls, study: Study, system: System, blocks: dict[str, Value], mission: float) -> Solution:
        """For values that a program gave, which belong to no project."""
        unit = next(filter(None, map(unit_of, blocks.values())), UNKNOWN_UNIT)
        solution = cls(study, Design(str(system), mission=mission, unit=unit), {})
        solution.blocks, solution.unfinished = blocks, {}
        return solution

    @cached_property
    def ages(self) -> bool:
        return any(map(ages, self.blocks.values()))

    @property
    def has_life(self) -> bool:
        return all(map(ages, self.blocks.values()))

    @cached_property
    def bound_only(self) -> list[str]:
        """The blocks whose test had no failure, and so gives no best estimate."""
        return [name for name, v in self.blocks.items() if isinstance(v, Fit) and not v.has_estimate]

    @cached_property
    def best(self) -> dict[str, Value]:
        """The blocks, with those in `bound_only` at their lower bound."""
        return {
            name: self._at_lower_bound(value) if isinstance(value, Fit) and not value.has_estimate else value
            for name, value in self.blocks.items()
        }

    @cached_property
    def block_chances(self) -> dict[str, Chances]:
        return {name: life_of(name, value).at(self.mission) for name, value in self.best.items()}

    @cached_property
    def problem(self) -> str:
        """Why there is no answer; empty if there is one."""
        if self.unfinished:
            (name, why), *others = self.unfinished.items()
            more = f" {len(others):,} more {'has' if len(others) == 1 else 'have'} none." if others else ""
            return f'Block "{name}" has no value. {why}{more}'
        try:
            self.system.reliability(self.best, 0.0)
            if self.bound_only:
                self.system.lower_bound(self.blocks, self.mission)
        except ReliabilityError as error:
            return str(error)
        return ""

    @cached_property
    def chances(self) -> Chances:
        self.require_answer()
        return Chances(
            self.system.reliability(self.best, self.mission),
            self.system.unreliability(self.best, self.mission),
        )

    @cached_property
    def importance(self) -> list[Importance]:
        self.require_answer()
        return self.system.importance(self.best, self.mission)

    @cached_property
    def bounded(self) -> Solution:
        """The one whose estimate goes with the bound: itself, unless a block is a regression line."""
        # Blocks that share a fit must go on sharing one, or its data would count twice.
        refit = cache(by_likelihood)
        lines = {key: refit(model) for key, model in self.models.items() if is_regression(model)}
        if not lines or self.bound_only:
            return self
        return Solution(self._study, self.design, self.models | lines)

    @cached_property
    def bound(self) -> SystemBound | str | None:
        """None with no test data, or with a regression line; the reason where a model can give no bound."""
        if self.bounded is not self or not any(map(is_tested, self.blocks.values())):
            return None
        try:
            return self.system.lower_bound(self.blocks, self.mission, confidence=self.confidence)
        except FitError as error:
            return str(error)

    @cached_property
    def evidence(self) -> list[Evidence]:
        return evidence_in(self.blocks)

    @cached_property
    def losses(self) -> dict[tuple[str, ...], float]:
        """As `System.uncertainty`; empty unless there are tests to choose between."""
        if not isinstance(self.bound, SystemBound) or len(self.evidence) < 2:
            return {}
        try:
            return self.system.uncertainty(self.blocks, self.mission, confidence=self.confidence)
        except FitError:
            return {}

    @cached_property
    def cut_sets(self) -> CutSets:
        return self.system.cut_sets()

    def keep(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A click that only moves the selection should not work everything out again."""
        if key not in self._kept:
            self._kept[key] = compute()
            if len(self._kept) > _MOST_KEPT + len(self.blocks):  # Each block may keep one too.
                del self._kept[next(iter(self._kept))]
        return self._kept[key]

    def require_answer(self) -> None:
        if self.problem:
            raise DataError(self.problem)

    def described(self, name: str) -> str:
        value = self.design.value(name)
        if name in self.unfinished:
            return f"no value. {self.unfinished[name]}"
        if name not in self.design.values:
            return "as given"
        if isinstance(model := self.blocks[name], LifeModel):
            return f"{model.family.label} model of “{value.data_set}”{_which(self.owner(name), value)}"
        return value.described(self.unit)

    def owner(self, name: str) -> Study:
        """Of the data behind this block's model."""
        return Study(self.project, self.project.data_sets[self.design.value(name).data_set])

    @property
    def refusals(self) -> dict[str, tuple[Study, str]]:
        """By its name, each open data set that refuses a block its model, and why."""
        return {
            name: (Study(self.project, self.project.data_sets[name]), why)
            for (name, _), why in self.models.items()
            if isinstance(why, str) and name in self.project.data_sets
        }

    def _at_lower_bound(self, fit: Fit) -> Value:
        (scale,) = set(fit.family.parameter_names) - set(fit.fixed)
        lowest = fit.parameter(scale, confidence=self.confidence, sides="lower").lower
        return fit.family(**fit.fixed, **{scale: lowest})


def solve(study: Study) -> Solution:
    """The last solution again, while its design, models and confidence stand."""
    design = stored_design(study)
    wanted = {(v.data_set, v.source) for v in design.values.values() if v.kind == "model" and v.source}
    project = copies_as_one(study.project, wanted)
    models = {key: _model(project, key, design.unit) for key in wanted}
    last: list[Solution] = study.data_set.remember("system", list)
    same = last and (last[0].design, last[0].confidence) == (design, study.confidence)
    same = same and last[0].project is study.project
    if not same or any(model is not last[0].models[key] for key, model in models.items()):
        last[:] = [Solution(study, design, models)]
    return last[0]


def available_models(project: Inputs) -> dict[ModelKey, str]:
    """The label of every model that an open data set offers."""
    return {
        (study.data_set.name, model.key): f"{study.data_set.name}: {model.label}"
        for study in studies_of(project)
        for model in models_of(study)
    }


def _model(project: Inputs, key: ModelKey, unit: str) -> LifeModel | str:
    try:
        return find_model(project, *key, unit)
    except ReliabilityError as error:
        data_set = project.data_sets.get(key[0])
        return refusals.explained(Study(project, data_set), error) if data_set else str(error)


def _which(owner: Study, value: BlockValue) -> str:
    if is_at_use(value.source):
        return f", at {condition_of(owner, value.source)}"
    names = {"fit": "", "mixture": "", "modes": ", all failure modes", FLEET: ", the average machine"}
    return names.get(value.source, f", {value.source.replace(':', ' ', 1)}")
