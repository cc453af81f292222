"""Every page, with all its tabs and its working, on ten times its example's data."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.built_in import find_example
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices import sampling
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.kinds import Data
from tests.pages_in_process import open_page, project_with, rerun

from .timing import Result

TIMES = 10


def enlarged(data: Data, times: int) -> Data:
    """Each copy of a unit, machine or specimen has its own name, and its own pace."""
    rows, copy = np.tile(np.arange(len(data)), times), np.repeat(np.arange(times), len(data))
    generator = np.random.default_rng(times)
    pace = generator.lognormal(0, 0.02, times)[copy]

    def named(names: np.ndarray) -> list[str]:
        return [f"{name}.{number}" for name, number in zip(names[rows], copy, strict=True)]

    if isinstance(data, rc.RepairLog):
        return rc.RepairLog(named(data.system), data.age[rows] * pace, data.event[rows], unit=data.unit)
    if isinstance(data, rc.Readings):
        assert data.specimen is not None
        return data.only(rows).changed({"specimen": named(data.specimen), "time": data.time[rows] * pace})
    assert isinstance(data, rc.LifeData)
    pace = np.where(data.is_suspension[rows], pace, generator.lognormal(0, 0.02, len(rows)))
    return data.select(rows).replace(lower=data.lower[rows] * pace, upper=data.upper[rows] * pace)


def project_for(key: str, times: int) -> Project:
    example = PAGES[key].example
    project = project_with(enlarged(Project().example(example).data, times))
    study = project.study()
    for name, value in find_example(example).choices.items():
        study.set(CHOICES[name], value)
    if key == "system":
        pairs = ", ".join(f"parallel(A{n}, B{n})" for n in range(4 * times))
        life = {"kind": "weibull", "shape": 2, "scale": 9000, "repair": 10}
        blocks = {f"{side}{n}": life for side in "AB" for n in range(4 * times)}
        study.set(SYSTEM, {"structure": f"series({pairs})", "blocks": blocks, "mission": 1000})
    if key == "sampling":
        study.set(sampling.UNITS, min(times * study.get(sampling.UNITS), sampling.UNITS.most))
    return project


def whole_page(key: str, times: int) -> None:
    app = open_page(key, project_for(key, times), unfold=["How this was computed"])
    for tab in [tab.label for tab in app.tabs][1:]:
        app.session_state[f"tabs:{key}"] = tab
        rerun(app)


def _seconds(work: Callable[[], None]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _megabytes(work: Callable[[], None]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure() -> list[Result]:
    results = []
    for key, page in PAGES.items():
        if key == "examples":  # Its data is fixed.
            continue
        large, small = (partial(whole_page, key, times) for times in (TIMES, 1))
        small()
        timed = Result(f"{page.title}: time", 0, "its example", 0, 0, f"at most {TIMES} times")
        for cost, result in (
            (_seconds, timed),
            (_megabytes, replace(timed, work=f"{page.title}: memory", unit="MB")),
        ):
            usual = cost(small)
            results.append(replace(result, ours=cost(large), peer=usual, allowed=TIMES * usual))
    return results
