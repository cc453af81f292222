"""Readings for tests and simulations."""

import json

import numpy as np

import reliability_core as rc
from tests.shared_files import DATA

CASES = {
    case["name"]: case for case in json.loads((DATA / "reference" / "degradation.json").read_text("utf-8"))
}


def reference_readings(name, **settings):
    case = CASES[name]
    columns = dict(zip(case["columns"], zip(*case["rows"], strict=True), strict=True))
    return rc.Readings(
        columns["time"], columns["reading"], columns.get("unit"), columns.get("stress"), **settings
    )


def on_lines(generator, starts, rates, times, error_sd, stress=None, **settings):
    """Each specimen is read at the same times."""
    values = np.reshape(starts, (-1, 1)) + np.outer(rates, times)
    values = values + error_sd * generator.standard_normal(values.shape)
    names = np.repeat([f"S{n + 1}" for n in range(len(rates))], len(times))
    stress = None if stress is None else np.repeat(stress, len(times))
    return rc.Readings(np.tile(times, len(rates)), values.ravel(), names, stress, **settings)


def from_paths(paths, **settings):
    """From each specimen's readings by time: {"A": {0: 1.0, 10: 1.5}}."""
    rows = [(time, reading, name) for name, path in paths.items() for time, reading in path.items()]
    return rc.Readings(*zip(*rows, strict=True), **settings)
