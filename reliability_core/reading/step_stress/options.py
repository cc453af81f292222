"""The keywords of `read_step_stress`, all plain JSON values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reliability_core.errors import DataError
from reliability_core.life.step_stress import Profile, checked_profiles
from reliability_core.reading import options as of_lives
from reliability_core.reading.options import Options, _choice, with_answers
from reliability_core.reading.other_kinds.options import OF_ANY_TABLE, checked_table

_NOT_HERE = ("stress", "condition", "entry", "seen_by", "entered_count", "stopped", "ignore")
ROLES = {
    **{role: meaning for role, meaning in of_lives.ROLES.items() if role not in _NOT_HERE},
    "profile": "profile",
    "step": "step",
    "stress": "stress",
    "step_start": "start of the step",
    "step_end": "end of the step",
    "hold": "length of the step",
    "ignore": "not used",
}
SHARED_ROLES = of_lives.SHARED_ROLES
"""Several columns may have one of these."""
STEP_ROLES = ("profile", "step", "stress", "step_start", "step_end", "hold")
TIMES_FROM = ("test_start", "last_step")
STEP_TIMES = ("step_start", "step_end", "hold")
ONE_PROFILE = "A"
_AS_FOR_LIVES = ("time", "status", "layout", "runouts", "invalid", "units_on_test", "as_of")
KEYWORDS = (*OF_ANY_TABLE, "columns", *_AS_FOR_LIVES, "profiles", "times_from", "step_times", "stress_unit")


@dataclass(frozen=True)
class StepOptions:
    """Checked, and in one form. docs/test-files.md describes each."""

    table: Options
    profiles: Mapping[str, Profile] | None
    times_from: str | None
    step_times: str | None
    stress_unit: str | None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> StepOptions:
        table = checked_table(keywords, KEYWORDS, ROLES, "a step-stress test")
        given = {name: value for name, value in keywords.items() if value is not None}

        def chosen(name: str, allowed: tuple[str, ...]) -> str | None:
            return _choice(name, given[name], allowed) if name in given else None

        return cls(
            with_answers(table, keywords, _AS_FOR_LIVES),
            _profiles(given["profiles"]) if "profiles" in given else None,
            chosen("times_from", TIMES_FROM),
            chosen("step_times", STEP_TIMES),
            str(given.get("stress_unit", "")).strip() or None,
        )


def table_options(keywords: Mapping[str, Any]) -> Options:
    """Raises DataError unless the reader takes them all."""
    return StepOptions.of(keywords).table


def _profiles(value: Any) -> dict[str, Profile]:
    if isinstance(value, str):
        named = [part.rpartition(":") for part in value.split(";") if part.strip()]
        value = {
            name.strip() or ONE_PROFILE: [step.split("=") for step in steps.split(",")]
            for name, _, steps in named
        }
        if len(value) < len(named) or any(len(step) != 2 for steps in value.values() for step in steps):
            raise DataError(
                "Give profiles as each step's start and stress, such as '0=10, 120=14', or by name, such as "
                "'A: 0=10, 120=14; B: 0=12, 60=18'."
            )
    return checked_profiles({ONE_PROFILE: value} if isinstance(value, list | tuple) else value)
