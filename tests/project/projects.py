"""Projects for the tests of files, links and reports."""

from dataclasses import fields
from pathlib import Path

import numpy as np

from reliability_core.project import DataSet, Project
from reliability_core.project.file import project_bytes, read_project

LABEL = "=1+1 <b>seal</b> $x$ *a*"
VERSION_1 = Path(__file__).with_name("version-1.weibull.json")
VERSION_2 = Path(__file__).with_name("version-2.weibull.json")


def version_1():
    """Two data sets, an example and a system."""
    return read_project(VERSION_1.read_bytes())


def contents(project, *, uploads=True):
    """All that a project holds, in a form that compares with ==."""
    return {
        "active": project.active,
        "choices": project.choices,
        "data_choices": {name: chosen for name, chosen in project.data_choices.items() if chosen},
        "data_sets": [(name, _data_set(one, uploads)) for name, one in project.data_sets.items()],
    }


def _data_set(data_set, uploads):
    # By the classes' own lists, so that a field added to either fails here until the format holds it.
    held = {field.name: getattr(data_set, field.name) for field in fields(DataSet) if field.init}
    names = ("columns", "source", "unit", *type(data_set.data).__annotations__)
    data = {name: getattr(data_set.data, name) for name in names}
    held["data"] = {name: _listed(v) if isinstance(v, np.ndarray) else v for name, v in data.items()}
    held["data"]["columns"] = [
        (n, v.dtype, list(map(repr, v + 0 if v.dtype == float else v))) for n, v in data["columns"].items()
    ]
    return held if uploads else held | {"upload": None}


def _listed(array):
    return [None if cell != cell else cell for cell in array.tolist()]


def size_in_file(data_set):
    """What it adds to a project."""
    project = Project()
    project.open_example("bulbs")
    without = len(project_bytes(project))
    project.put(data_set)
    return len(project_bytes(project)) - without
