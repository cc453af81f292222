"""A fit at the study's use condition, with the figures that every section shares."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from reliability_core.errors import ReliabilityError
from reliability_core.inference.accelerated.likelihood import rescaled
from reliability_core.inference.accelerated.relations import ARRHENIUS, EXPONENTIAL, EYRING, POWER
from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.inference.accelerated.terms import Factor
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.life.model import BoundOptions, LifeModel
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.several_stresses import several_fit, use_condition, use_words

NO_FAILURE = "With no failure there is no fitted model, only the lower bounds."
_RIVALS = {ARRHENIUS: EYRING, EYRING: ARRHENIUS, POWER: EXPONENTIAL, EXPONENTIAL: POWER}


@dataclass(frozen=True, eq=False)
class Answer:
    """It holds no study, since it is kept with the data and outlives the choices that made it."""

    model: SeveralStressesFit
    use: dict[str, Any]
    words: str
    """The use condition, as it follows "at"."""
    percent: float
    bounds: BoundOptions

    @property
    def at_use(self) -> LifeModel:
        return self.model.at(self.use)

    @cached_property
    def life(self) -> Estimate:
        return self.at_use.b_life(self.percent, **self.bounds)

    @property
    def life_name(self) -> str:
        return f"{formatting.b_name(self.percent)} life"

    @property
    def stresses(self) -> list[Factor]:
        """The factors that are no category."""
        return [factor for factor in self.model.design.factors.values() if factor.relation]

    @cached_property
    def telling(self) -> Mask:
        """The rows that show where the relation was seen to hold: the failures, if there are any."""
        data = self.model.data
        return (data.count > 0) & ~(data.is_suspension & (data.failures > 0))

    def slope(self, factor: Factor) -> Estimate:
        """At the use condition. Always two-sided, since stress could move life either way."""
        return self.model.slope_at(factor.name, self.use, confidence=self.bounds["confidence"])

    def slope_label(self, factor: Factor) -> str:
        """ "activation energy", or "exponent for RH"."""
        assert factor.relation is not None
        thermal = [each for each in self.stresses if each.relation and each.relation.is_thermal]
        return factor.relation.slope_label + ("" if thermal == [factor] else f" for {factor.label}")

    def ratio(self, factor: Factor, level: str) -> Estimate:
        """Of the life at one level of a category to that at its first, with all else as in use. Two-sided."""
        first, other = (self.use | {factor.name: each} for each in (factor.levels[0], level))
        return self.model.acceleration_factor(first, use=other, confidence=self.bounds["confidence"])

    def carried(self, but: Factor | None = None) -> LifeData:
        """Each row's times as they would have been at the use condition, but for one stress."""
        model = self.model
        table = {
            name: values.repeat(len(model.data)) for name, values in model.design.table(self.use).items()
        }
        if but is not None:
            table[but.name] = model.table[but.name]
        logs = np.clip(model.centres(table) - model.centres(model.table), -300, 300)
        stress = None if but is None else model.table[but.name]
        return rescaled(model.data, np.exp(logs)).replace(stress=stress, stopped=None)

    def lives_along(self, factor: Factor, percent: float, stresses: Floats) -> Floats:
        model = self.model
        table = {name: values.repeat(len(stresses)) for name, values in model.design.table(self.use).items()}
        offset = model.spread * model.family.standard.quantile(percent / 100)
        return np.exp(np.clip(model.centres(table | {factor.name: stresses}) + offset, -600, 600))

    @cached_property
    def rivals(self) -> dict[Factor, SeveralStressesFit]:
        """The fit with one column's relation changed for the usual other, which is the key's."""
        design, found = self.model.design, {}
        for factor in self.stresses:
            if factor.relation and factor.name not in self.model.fixed:
                other = replace(factor, relation=_RIVALS[factor.relation])
                with suppress(ReliabilityError):  # The power law needs stresses above 0.
                    rival = self.model.varied(
                        design=replace(design, factors={**design.factors, factor.name: other})
                    )
                    rival.at(self.use)
                    found[other] = rival
        return found

    def life_under(self, model: SeveralStressesFit, condition: dict[str, Any] | None = None) -> float:
        return float(model.at(condition or self.use).distribution.quantile(self.percent / 100))


def answer_of(study: Study, model: SeveralStressesFit | None = None) -> Answer:
    model = model or several_fit(study)
    parts = use_condition(study, model), use_words(study, model), study.get(PERCENT), study.bounds
    return study.data_set.remember(("several.answer", model, repr(parts)), lambda: Answer(model, *parts))


def slope_unit(factor: Factor) -> str:
    if factor.relation is EXPONENTIAL:
        return f"per {factor.unit or 'unit'}"
    return "eV" if factor.relation and factor.relation.is_thermal else ""


def title_of(factor: Factor) -> str:
    """For an axis or a table's column."""
    return f"{factor.label} ({factor.unit})" if factor.unit else factor.label
