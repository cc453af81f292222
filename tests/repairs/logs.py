"""The reference logs, and simulated ones."""

import json

import numpy as np

import reliability_core as rc
from reliability_core.project import DataSet, Project
from reliability_core.project.choices.repairs import CHOICES
from reliability_core.project.study import CONFIDENCE, SIDES
from tests.shared_files import DATA

CASES = {case["name"]: case for case in json.loads((DATA / "reference" / "repairs.json").read_bytes())}


def reference_log(name, given=()):
    rows = CASES[name]["rows"]
    if "failures" in CASES[name]["columns"]:
        since, age, count = zip(*rows, strict=True)
        return rc.RepairLog("1", age, "failure", since=since, count=count)
    if "ended" in given:
        rows = [row for row in rows if row[2] != "end"]
    if "observed_from" in given:
        rows = [row for row in rows if row[1] > given["observed_from"]]
        rows += [[system, given["observed_from"], "start"] for system in {row[0] for row in rows}]
    return rc.RepairLog(*zip(*rows, strict=True))


def simulated_log(generator, windows, shape, scale):
    """A system for each (start, end), failing as a power-law process."""
    rows = []
    for system, (start, end) in enumerate(windows):
        low, high = (start / scale) ** shape, (end / scale) ** shape
        ages = scale * generator.uniform(low, high, generator.poisson(high - low)) ** (1 / shape)
        rows += [(system, start, "start"), *((system, age, "failure") for age in ages), (system, end, "end")]
    return rc.RepairLog(*zip(*rows, strict=True))


def renewal_log(generator, systems, failures, shape):
    """Each repair makes the system new, so there is no trend. Each record ends at a failure."""
    ages = np.cumsum(generator.weibull(shape, (systems, failures)), axis=1)
    return rc.RepairLog(np.repeat(np.arange(systems), failures), ages.ravel(), "failure")


def study_of(log, choices=()):
    project = Project()
    project.add(DataSet("Log", log))
    study = project.study()
    by_key = {choice.key: choice for choice in (CONFIDENCE, SIDES, *CHOICES)}
    for key, value in dict(choices).items():
        study.set(by_key[key], value)
    return study
