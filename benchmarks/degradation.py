"""All that the Degradation page first computes, for 1,000 specimens beside 100."""

from functools import partial

import numpy as np

import reliability_core as rc
from reliability_core.project import DataSet, Project
from reliability_core.views import degradation
from tests.degradation.samples import on_lines

from .timing import Result, in_turn


def _readings(specimens: int) -> rc.Readings:
    generator = np.random.default_rng(1)
    starts, rates = generator.normal(10, 0.2, specimens), generator.lognormal(0, 0.2, specimens)
    readings: rc.Readings = on_lines(generator, starts, rates, np.linspace(0, 8, 17), 0.2, threshold=20)
    return readings


def _first_screen(readings: rc.Readings) -> None:
    project = Project()
    project.add(DataSet("Readings", readings))
    degradation.summary(project.study())
    degradation.path_choice(project.study())


def measure() -> list[Result]:
    many, few = in_turn(*(partial(_first_screen, _readings(size)) for size in (1000, 100)), rounds=3)
    work = "Degradation by both methods and four paths, with charts: 1,000 specimens, 17,000 readings"
    return [Result(work, many, "100 specimens", few, 5 * few, "at most 5 times")]
