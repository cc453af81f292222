"""What the user gave one block, as plain figures that a project file can hold."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from reliability_core.engineering.system import PassFail
from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.distributions import FAMILIES, Distribution, Exponential
from reliability_core.life.formatting import listed, per, typed
from reliability_core.project.choice_kinds import typed_number
from reliability_core.project.typed_limits import LONGEST_NAME, check_length

KINDS = {
    "reliability": "Reliability",
    "rate": "Failure rate",
    "mtbf": "Mean life (MTTF/MTBF)",
    "record": "Pass/fail record",
    "model": "Model of a data set",
} | {name: f"{family.label[0].upper()}{family.label[1:]} distribution" for name, family in FAMILIES.items()}

_FIELDS = {
    "reliability": ("reliability",),
    "rate": ("rate",),
    "mtbf": ("mean",),
    "record": ("passed", "tested"),
    "model": (),
} | {name: family.parameter_names for name, family in FAMILIES.items()}
_TEXTS = ("source", "data_set")
_FIELD_WORDS = {"rate": "failure rate", "mean": "mean life", "repair": "mean repair time"}
_FIELD_WORDS |= {"passed": "number passed", "tested": "number tested"}


@dataclass(frozen=True)
class BlockValue:
    """It may be unfinished while it is typed in, but no figure in it is wrong."""

    kind: str = "reliability"
    figures: Mapping[str, float] = field(default_factory=dict)
    """By the names in `fields`, and "repair" for the mean repair time."""
    source: str = ""
    """The key of a model, or the name of the test that several blocks' records share."""
    data_set: str = ""
    """The name of the data set that offers the model."""

    def __post_init__(self) -> None:
        checks.one_of("the kind of value", self.kind, KINDS)
        for name, figure in self.figures.items():
            checks.one_of("the name of a figure", name, (*self.fields, "repair"))
            self._check(name, figure)
        if self.kind in ("record", "rate") and not self.missing:
            self.stated()

    @classmethod
    def from_json(cls, stored: Any) -> BlockValue:
        if not isinstance(stored, dict):
            raise DataError("Its value is not a list of named figures.")
        figures = {name: figure for name, figure in stored.items() if name not in ("kind", *_TEXTS)}
        if not all(isinstance(figure, int | float) for figure in figures.values()):
            raise DataError("Its figures must be numbers.")
        return cls(str(stored.get("kind")), figures, *(str(stored.get(name, "")) for name in _TEXTS))

    def to_json(self) -> dict[str, Any]:
        texts = {name: getattr(self, name) for name in _TEXTS if getattr(self, name)}
        return {"kind": self.kind, **self.figures, **texts}

    @property
    def fields(self) -> tuple[str, ...]:
        return _FIELDS[self.kind]

    @property
    def missing(self) -> list[str]:
        if self.kind == "model" and not self.source:
            return ["model"]
        return [field_word(name) for name in self.fields if name not in self.figures]

    @property
    def repair(self) -> float | None:
        return self.figures.get("repair")

    @property
    def ages(self) -> bool:
        return self.kind not in ("reliability", "record")

    def stated(self) -> float | Distribution | PassFail:
        """For a finished value of any kind but a model."""
        figures = {name: self.figures[name] for name in self.fields}
        if self.kind == "reliability":
            return float(figures["reliability"])
        if self.kind == "record":
            return PassFail(int(figures["passed"]), int(figures["tested"]))
        if self.kind in ("rate", "mtbf"):
            return Exponential(figures.get("mean") or 1 / figures["rate"])
        return FAMILIES[self.kind](**figures)

    def with_figure(self, name: str, figure: float | None) -> BlockValue:
        figures = {**self.figures, name: figure}
        return replace(self, figures={key: value for key, value in figures.items() if value is not None})

    def as_kind(self, kind: str, mission: float) -> BlockValue:
        """A reliability, rate or mean life becomes either of the others. All else starts empty."""
        if kind == self.kind:
            return self
        value = BlockValue(kind).with_figure("repair", self.repair)
        if self.missing or not {self.kind, kind} <= {"reliability", "rate", "mtbf"}:
            return value
        stated = self.stated()
        rate = stated.rate if isinstance(stated, Exponential) else math.nan
        if isinstance(stated, float) and stated > 0:
            rate = -math.log(stated) / mission
        if not 1e-300 < rate < 1e300:
            return value
        figure = {"reliability": math.exp(-rate * mission), "rate": rate, "mtbf": 1 / rate}[kind]
        return value.with_figure(value.fields[0], float(f"{figure:.{9 if kind == 'reliability' else 6}g}"))

    def with_times_scaled(self, by: float) -> BlockValue:
        """The same life, in a unit in which every time is `by` times as great."""

        def scaled(name: str, figure: float) -> float:
            if name == "rate":
                return figure / by
            if self.unit_of(name, "time"):
                return figure * by
            return figure + math.log(by) if name == "mu" else figure

        return replace(self, figures={n: float(f"{scaled(n, f):.12g}") for n, f in self.figures.items()})

    def described(self, unit: str) -> str:
        """For any kind but a model."""
        if self.missing:
            return f"no {listed(self.missing, 'or')} given"
        shown = {name: typed(self.figures[name]) for name in self.fields}
        if self.kind == "record":
            return f"{shown['passed']} of {shown['tested']} passed"
        if self.kind == "reliability":
            return "fixed reliability"
        parts = [f"{field_word(name)} {shown[name]} {self.unit_of(name, unit)}".strip() for name in shown]
        return ", ".join([FAMILIES[self.kind].label, *parts] if self.kind in FAMILIES else parts)

    def unit_of(self, name: str, unit: str) -> str:
        if name == "rate":
            return per(unit)
        times = FAMILIES[self.kind].time_parameters if self.kind in FAMILIES else ("mean",)
        return unit if name in (*times, "repair") else ""

    def _check(self, name: str, figure: float) -> None:
        if name == "repair":
            checks.not_negative("the mean repair time", figure)
        elif self.kind in FAMILIES:
            FAMILIES[self.kind].check_parameter(name, figure)
        elif name == "reliability":
            checks.probability("the reliability", figure)
        elif self.kind == "record":
            checks.whole(f"the {field_word(name)}", figure, least=int(name == "tested"))
        else:
            checks.positive(f"the {field_word(name)}", figure)


def typed_figure(label: str, text: str) -> float | None:
    """What was typed in a field: 1,200 or 1e-6 or 99.5%. None where it is empty."""
    digits = text.strip().removesuffix("%")
    if not text.strip():
        return None
    check_length(label, digits, LONGEST_NAME)
    try:
        return float(f"{typed_number(digits) / 100:.15g}") if "%" in text else typed_number(digits)
    except ValueError:
        raise DataError(f"{label} must be a number, not “{text.strip()}”.") from None


def field_word(name: str) -> str:
    return _FIELD_WORDS.get(name, name)
