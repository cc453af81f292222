"""The kinds of data that a data set can hold, and how a file is read as each."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.data import LifeData
from reliability_core.life.readings import Readings
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.staircase import StaircaseTest
from reliability_core.life.step_stress import StepStressTest
from reliability_core.reading import options as of_lives
from reliability_core.reading.options import Options
from reliability_core.reading.readings import options as of_readings
from reliability_core.reading.repairs import options as of_logs
from reliability_core.reading.staircase import options as of_staircases
from reliability_core.reading.step_stress import options as of_steps

if TYPE_CHECKING:
    from reliability_core.reading.other_kinds.reader import KindReading
    from reliability_core.reading.reader import File
    from reliability_core.reading.result import Reading

Data: TypeAlias = LifeData | RepairLog | Readings | StaircaseTest | StepStressTest
AnyReading: TypeAlias = "Reading | KindReading[Data]"


class ReaderOptions(Protocol):
    """A reader's module `options`."""

    @property
    def ROLES(self) -> Mapping[str, str]: ...
    @property
    def SHARED_ROLES(self) -> tuple[str, ...]: ...
    @property
    def KEYWORDS(self) -> Collection[str]: ...


@dataclass(frozen=True, eq=False)
class Kind:
    key: str
    """In project files, as the answer to the keyword "kind", and as the name of its folder in `reading/`."""
    noun: str
    holder: type[Data]
    page: str
    """The key of the page that it leads to."""
    required: tuple[str, ...]
    optional: tuple[str, ...]
    """With `required`, its arrays, which have an entry for each row."""
    settings: tuple[str, ...]
    """With the arrays, all that an analysis is given. Each is an attribute and a keyword of `holder`."""
    options: ReaderOptions
    checked: Callable[[Mapping[str, Any]], Options]
    """Checks its reader's keywords, and gives those about the table."""
    holds: str
    """Why an analysis of another kind cannot use it."""
    counted_in: str = "unit"
    seen_as: str = ""
    """What the reader of lives calls it, where that is not its key."""

    @property
    def row_arrays(self) -> tuple[str, ...]:
        return (*self.required, *self.optional)

    @property
    def roles(self) -> Mapping[str, str]:
        return self.options.ROLES

    @property
    def keywords(self) -> tuple[str, ...]:
        return tuple(self.options.KEYWORDS)

    def _module(self, name: str) -> ModuleType:
        """Late, so that opening a project loads no reader."""
        return import_module(f"reliability_core.reading.{self.key}.{name}")


class OtherKindError(DataError):
    """An analysis was asked of data that is not its kind."""

    def __init__(self, message: str, page: str = "") -> None:
        super().__init__(message)
        self.page = page


LIVES = Kind(
    "lives",
    "life data",
    LifeData,
    "plot",
    ("lower", "upper"),
    ("count", "mode", "group", "stress", "truncated_below", "truncated_above"),
    ("unit", "stress_unit", "stopped"),
    of_lives,
    Options.of,
    "Life data has one life for each unit, and nothing of what happened to it on the way.",
)
REPAIRS = Kind(
    "repairs",
    "a repair log",
    RepairLog,
    "repairs",
    ("system", "age", "event"),
    ("since", "count", "downtime"),
    ("unit", "downtime_unit", "clock"),
    of_logs,
    of_logs.table_options,
    "Its machines are repaired and fail again. Fitted as lives, the failures would lose their order, and a "
    "machine that is wearing out could show infant mortality.",
    counted_in="failure",
)
READINGS = Kind(
    "readings",
    "a set of degradation readings",
    Readings,
    "degradation",
    ("time", "reading"),
    ("specimen", "stress"),
    ("unit", "quantity", "reading_unit", "stress_unit", "threshold", "direction"),
    of_readings,
    of_readings.table_options,
    "Its times are when the specimens were measured, not when they failed. A life comes from carrying the "
    "readings on to a threshold.",
    counted_in="reading",
    seen_as="degradation",
)
STAIRCASE = Kind(
    "staircase",
    "a fatigue staircase",
    StaircaseTest,
    "fatigue",
    ("stress", "failed"),
    (),
    ("runout", "unit", "stress_unit"),
    of_staircases,
    of_staircases.table_options,
    "Each specimen failed or ran out at its own stress, so it gives a fatigue strength, and no life.",
    counted_in="specimen",
)
STEP_STRESS = Kind(
    "step_stress",
    "a step-stress test",
    StepStressTest,
    "accelerated",
    ("lower", "upper"),
    ("count", "profile"),
    ("profiles", "unit", "stress_unit"),
    of_steps,
    of_steps.table_options,
    "The stress was raised as the test ran. Fitted as lives, its times would show the steps as wear.",
)
KINDS = {kind.key: kind for kind in (LIVES, REPAIRS, READINGS, STAIRCASE, STEP_STRESS)}
_SEEN_AS = {kind.seen_as or kind.key: kind for kind in KINDS.values() if kind is not LIVES}


def kind_of(data: Data) -> Kind:
    return next(kind for kind in KINDS.values() if isinstance(data, kind.holder))


def count_of(data: Data) -> int:
    """Of what its kind is counted in."""
    if isinstance(data, RepairLog):
        return data.failures
    lives = data.lives if isinstance(data, StepStressTest) else data
    return lives.units if isinstance(lives, LifeData) else len(lives)


def kind_asked(keywords: Mapping[str, Any]) -> Kind:
    """Life data, unless the keyword "kind" names another."""
    return KINDS.get(str(keywords.get("kind")), LIVES)


def table_options(keywords: Mapping[str, Any]) -> Options:
    """Raises DataError unless the kind's reader takes them all."""
    kind = kind_asked(keywords)
    return kind.checked(keywords if kind is LIVES else _but_kind(keywords))


def read_file(file: File, keywords: Mapping[str, Any], *, strict: bool = True) -> AnyReading:
    """As the kind that is asked for. A bug comes back as an error that says whose fault it is."""
    if (kind := kind_asked(keywords)) is LIVES:
        return file.read_for_page(keywords, strict=strict)
    from reliability_core.reading.other_kinds.reader import read_for_page

    return read_for_page(kind._module("reader").read, file, _but_kind(keywords))


def recognised_kind(reading: AnyReading) -> Kind | None:
    """What the reader of lives itself took the file for."""
    other = getattr(reading, "other_kind", None)
    return _SEEN_AS.get(other.kind) if other else None


def likely_kind(file: File, reading: AnyReading) -> Kind | None:
    """What a file that gave no lives, or doubtful ones, seems to be."""
    from reliability_core.reading.result import Reading

    if not isinstance(reading, Reading) or (reading.data is not None and not reading.doubts):
        return None
    kinds = sorted(_SEEN_AS.values(), key=lambda kind: kind is not recognised_kind(reading))
    return next((kind for kind in kinds if kind._module("recognition").seems(file, reading)), None)


def only_kind(reading: AnyReading) -> Kind | None:
    """What a file was recognised as, where it cannot be lives. There is then nothing to ask."""
    is_open = reading.data is not None or isinstance(reading.error, AmbiguousDataError)
    return None if is_open else recognised_kind(reading)


def _but_kind(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if name != "kind"}
