"""The project format: a whole project as plain JSON, and back. docs/project.md states it.

Files, links and the tab's storage all hold this. Every version must open for ever, so a field never
changes its meaning, and `migration.py` fills in what an older one lacks.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from reliability_core.errors import DataError
from reliability_core.numerics.stopping import allow_stop
from reliability_core.version import __version__

from .built_in import EXAMPLES
from .choices.table import CHOICES
from .data_set import DataSet
from .fields import Fields, filled, passed, place
from .migration import from_version_1
from .project import Project
from .stored_data import FIELDS, known_example, read_data_set, write_data_set

FORMAT = "weibull-lab-project"
VERSION = 2

_FIELDS = ("format", "version", "written_by", "active", "choices", "example_choices", "data_sets")


def write_document(
    project: Project, write: Callable[[DataSet], dict[str, Any]] = write_data_set
) -> dict[str, Any]:
    chosen = project.data_choices
    shown = [example for example in EXAMPLES.values() if example.title not in project.data_sets]
    return filled(
        format=FORMAT,
        version=VERSION,
        written_by=__version__,
        active=project.active,
        choices=dict(project.choices),
        example_choices={e.key: dict(chosen[e.title]) for e in shown if chosen.get(e.title)},
        data_sets=[
            {"name": name, **filled(choices=dict(chosen.get(name, {}))), **write(data_set)}
            for name, data_set in project.data_sets.items()
        ],
    )


def read_document(document: object) -> Project:
    """A new project in which everything has been checked, or a DataError."""
    fields = Fields(_up_to_date(document), _FIELDS)
    project = Project(choices=_checked_choices(fields.get("choices", dict, {}), per_data=False))
    for key, choices in fields.get("example_choices", dict, {}).items():
        title = EXAMPLES[known_example(key)].title
        with place(f"Example “{key}”"):
            project.data_choices[title] = _checked_choices(choices, per_data=True)
    for number, entry in enumerate(fields.get("data_sets", list, []), 1):
        allow_stop()
        with place(f"Data set {number}"):
            _add(project, Fields(entry, (*FIELDS, "choices")))
    project.active = fields.get("active", str, next(iter(project.data_sets), None))
    if project.active is not None and project.active not in project.data_sets:
        raise DataError(f"The data set in use, “{project.active}”, is not among its data sets.")
    return project


@contextmanager
def opening(what: str) -> Iterator[None]:
    """Say what could not be opened, before the reason."""
    try:
        yield
    except DataError as error:
        raise DataError(f"{what} cannot be opened. {error}") from None


def _up_to_date(document: object) -> dict[str, Any]:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise DataError("It is not a Weibull Lab project.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise DataError("Its format version is missing or damaged.")
    if version > VERSION:
        raise DataError(
            f"It comes from a newer Weibull Lab: its format is version {version}, and Weibull Lab "
            f"{__version__} reads up to version {VERSION}. Update Weibull Lab to open it."
        )
    return from_version_1(document) if version == 1 else document


def _add(project: Project, fields: Fields) -> None:
    data_set = read_data_set(fields)
    if data_set.name in project.data_sets:
        raise DataError(f"Another data set is already called “{data_set.name}”.")
    project.data_sets[data_set.name] = data_set
    project.data_choices[data_set.name] = _checked_choices(fields.get("choices", dict, {}), per_data=True)


def _checked_choices(stored: object, *, per_data: bool) -> dict[str, Any]:
    if not isinstance(stored, dict):
        raise DataError("Its choices must be an object, in curly brackets.")
    checked = {}
    for key, value in stored.items():
        if key not in CHOICES:
            raise DataError(
                f"Weibull Lab {__version__} has no choice “{key[:60]}”. It is damaged, or comes from a "
                "newer version."
            )
        with place(f"The choice “{key}”"):
            if CHOICES[key].per_data != per_data:
                raise DataError(f"It belongs to {'the whole project' if per_data else 'a data set'}.")
            checked[key] = passed(CHOICES[key].check, value)
    return checked
