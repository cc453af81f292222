"""Every part of parts200.xlsx fitted at once, beside a loop over surpyval."""

import warnings
from functools import partial
from pathlib import Path

import numpy as np

import reliability_core as rc
from reliability_core.numerics.arrays import Floats
from reliability_core.project import DataSet, Project
from reliability_core.views import groups

from .fitting import surpyval_shape
from .timing import Result, in_turn

_FILE = Path(__file__).resolve().parent.parent / "tests" / "data" / "cases" / "parts200.xlsx"
_FACTOR, _WITH_BOUNDS = 10, 2


def _loop(parts: dict[str, tuple[Floats, Floats]]) -> dict[str, float]:
    return {name: surpyval_shape(*times) for name, times in parts.items()}


def _table(project: Project, *, afresh: bool) -> None:
    study = project.study()
    if afresh:
        study.data_set.forget()
    groups.ranking(study)
    groups.every_group(study)


def measure() -> list[Result]:
    data, project = rc.read_life_data(_FILE), Project()
    project.add(DataSet("Parts", data))
    ours = partial(rc.fit_each, data, "weibull", by="Part number", period=500, with_bounds=False)
    shapes = ours()["shape"].dropna()
    # The peer is spared the splitting, the ranking and the parts with too few failures.
    rows = {name: data.group == name for name in shapes.index}
    parts = {
        n: (data.lower[own & data.is_exact], data.lower[own & data.is_suspension]) for n, own in rows.items()
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for name, shape in _loop(parts).items():
            if not np.isclose(shape, shapes[name], rtol=1e-3):
                raise RuntimeError(
                    f"For {name} surpyval finds the shape {shape}, and we find {shapes[name]}."
                )
        tables = (partial(_table, project, afresh=afresh) for afresh in (True, False))
        bare, peer, first, again = in_turn(ours, partial(_loop, parts), *tables, rounds=2)
    loop, page = "a loop over surpyval", "The Groups page's answer and table, 200 parts, with bounds"
    return [
        Result(
            "`fit_each`, 200 parts, no bounds", bare, loop, peer, peer / _FACTOR, f"{_FACTOR} times faster"
        ),
        Result(page, first, f"{loop}, no bounds", peer, _WITH_BOUNDS * peer, f"at most {_WITH_BOUNDS} times"),
        Result(
            "The same, drawn again",
            again,
            "the first time",
            first,
            first / _FACTOR,
            f"{_FACTOR} times faster",
        ),
    ]
