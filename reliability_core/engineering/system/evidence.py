"""The tests behind a system's blocks, and the reliabilities that each test allows."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import numpy as np

from reliability_core.errors import FitError
from reliability_core.life.distributions import Distribution
from reliability_core.life.model import LifeModel
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

from .blocks import PassFail, Value

SEED = 20_260_101


@dataclass(frozen=True)
class Evidence:
    """One model or record, and the blocks that rest on it."""

    model: LifeModel | PassFail
    names: tuple[str, ...]
    stream: int
    """Models of one data set draw from one stream of random numbers."""
    _drawn: dict[int, Distribution] = field(default_factory=dict, compare=False, repr=False)

    @ignore_float_errors
    def log_reliabilities(self, size: int, times: Floats) -> Numbers:
        """A row for each draw and a column for each time; the same draws at every call."""
        generator = np.random.default_rng([SEED, self.stream])
        model = self.model
        if isinstance(model, PassFail):
            failed = generator.beta(model.tested - model.passed + 1, max(model.passed, 1), (size, 1))
            return np.log1p(-failed if model.passed else -np.ones_like(failed)) + np.zeros(len(times))
        if size not in self._drawn:
            try:
                self._drawn[size] = model.draw(size, generator)
            except FitError as error:
                raise FitError(f'Block "{self.names[0]}": {error}') from None
        return self._drawn[size].log_reliability(times)


def evidence_in(values: Mapping[str, Value]) -> list[Evidence]:
    found: dict[Hashable, tuple[LifeModel | PassFail, list[str]]] = {}
    for name, value in values.items():
        if isinstance(value, LifeModel | PassFail):
            found.setdefault(_identity(value), (value, []))[1].append(name)
    streams: dict[int, int] = {}
    return [
        Evidence(model, tuple(names), streams.setdefault(id(_tested(model)), len(streams)))
        for model, names in found.values()
    ]


def _tested(model: LifeModel | PassFail) -> object:
    """The data that it rests on, or else itself."""
    return getattr(model, "data", getattr(model, "readings", model))


def _identity(model: LifeModel | PassFail) -> Hashable:
    """The same for one fit made twice from the same data."""
    if isinstance(model, PassFail) or (tested := _tested(model)) is model:
        return id(model)
    try:
        best: Hashable = model.distribution
    except FitError:
        best = repr(getattr(model, "fixed", None))
    return id(tested), type(model), getattr(model, "family", None), best
