"""The kinds of data that a data set can hold, and how a file is read as each."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.data import LifeData
from reliability_core.life.repair_log import RepairLog
from reliability_core.reading import options as of_lives
from reliability_core.reading.options import Options
from reliability_core.reading.repairs import options as of_logs

if TYPE_CHECKING:
    from reliability_core.reading.reader import File
    from reliability_core.reading.repairs.reader import LogReading
    from reliability_core.reading.result import Reading

Data: TypeAlias = LifeData | RepairLog
AnyReading: TypeAlias = "Reading | LogReading"


@dataclass(frozen=True, eq=False)
class Kind:
    key: str
    """In project files, and as the answer to the keyword "kind"."""
    noun: str
    holder: type[Data]
    page: str
    """The key of the page that it leads to."""
    row_arrays: tuple[str, ...]
    settings: tuple[str, ...]
    """With `row_arrays`, all that an analysis is given. Each is an attribute and a keyword of `holder`."""
    roles: Mapping[str, str]
    keywords: tuple[str, ...]
    checked: Callable[[Mapping[str, Any]], Options]
    """Checks its reader's keywords, and gives those about the table."""


class OtherKindError(DataError):
    """An analysis was asked of data that is not its kind."""

    def __init__(self, message: str, page: str = "") -> None:
        super().__init__(message)
        self.page = page


def _but_kind(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if name != "kind"}


LIVES = Kind(
    "lives",
    "life data",
    LifeData,
    "plot",
    ("lower", "upper", "count", "mode", "group", "stress", "truncated_below", "truncated_above"),
    ("unit", "stress_unit", "stopped"),
    of_lives.ROLES,
    tuple(of_lives.KEYWORDS),
    Options.of,
)
REPAIRS = Kind(
    "repairs",
    "a repair log",
    RepairLog,
    "repairs",
    ("system", "age", "event", "since", "count", "downtime"),
    ("unit", "downtime_unit", "clock"),
    of_logs.ROLES,
    of_logs.KEYWORDS,
    lambda keywords: of_logs.LogOptions.of(_but_kind(keywords)).table,
)
KINDS = {kind.key: kind for kind in (LIVES, REPAIRS)}


def kind_of(data: Data) -> Kind:
    return next(kind for kind in KINDS.values() if isinstance(data, kind.holder))


def kind_asked(keywords: Mapping[str, Any]) -> Kind:
    """Life data, unless the keyword "kind" names another."""
    return KINDS.get(str(keywords.get("kind")), LIVES)


def table_options(keywords: Mapping[str, Any]) -> Options:
    """Raises DataError unless the kind's reader takes them all."""
    return kind_asked(keywords).checked(keywords)


def read_file(file: File, keywords: Mapping[str, Any], *, strict: bool = True) -> AnyReading:
    """As the kind that is asked for. A bug comes back as an error that says whose fault it is."""
    if kind_asked(keywords) is LIVES:
        return file.read_for_page(keywords, strict=strict)
    # Late, so that opening a project loads no reader.
    from reliability_core.reading.repairs.reader import read_log_for_page

    return read_log_for_page(file, _but_kind(keywords))


def likely_kind(file: File, reading: AnyReading) -> Kind | None:
    """What a file that gave no lives, or doubtful ones, seems to be."""
    from reliability_core.reading.repairs.recognition import seems_repair_log
    from reliability_core.reading.result import Reading

    return REPAIRS if isinstance(reading, Reading) and seems_repair_log(file, reading) else None


def only_kind(reading: AnyReading) -> Kind | None:
    """What a file was recognised as, where it cannot be lives. There is then nothing to ask."""
    from reliability_core.reading.result import Reading

    if not isinstance(reading, Reading) or reading.data or isinstance(reading.error, AmbiguousDataError):
        return None
    return KINDS.get(reading.other_kind.kind) if reading.other_kind else None
