"""A log of 100,000 events on 1,000 machines: its curve with bounds and its power law, beside the peers."""

import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from reliability.Repairable_systems import MCF_nonparametric
from surpyval.recurrent import CrowAMSAA, NonParametricCounting

import reliability_core as rc
from reliability_core.numerics.arrays import Floats, Indices

from .timing import Result, in_turn

_AGES = np.linspace(50, 1000, 20)
_Rows = tuple[Indices, Floats, Indices]
"""The machine, the age, and 1 for the end of its record."""


def _rows(events: int, machines: int) -> _Rows:
    generator, ends = np.random.default_rng(1), np.linspace(1000, 2000, machines)
    failed = generator.choice(machines, events - machines, p=ends**1.5 / np.sum(ends**1.5))
    ages = ends[failed] * generator.random(len(failed)) ** (1 / 1.5)
    machine, age = np.append(failed, np.arange(machines)), np.append(ages, ends)
    order = np.lexsort((age, machine))
    return machine[order], age[order], (order >= len(failed)).astype(np.intp)


def _ours(machine: Indices, age: Floats, ended: Indices) -> list[Any]:
    log = rc.RepairLog(machine, age, np.where(ended, "end", "failure"))
    return [*rc.mean_cumulative(log, _AGES).value, rc.fit_power_law(log).parameter("shape").value]


def _surpyval(machine: Indices, age: Floats, ended: Indices) -> list[Any]:
    curve, fit = (model.fit(age, i=machine, c=ended) for model in (NonParametricCounting, CrowAMSAA))
    return [*curve.mcf(_AGES), fit.params[1]]


def _megabytes(rows: _Rows) -> float:
    tracemalloc.start()
    _ours(*rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure() -> list[Result]:
    rows, work = _rows(100_000, 1000), "Curve and power law, 100,000 events on 1,000 machines"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if not np.allclose(found := _ours(*rows), theirs := _surpyval(*rows), rtol=1e-3):
            raise RuntimeError(f"surpyval finds {theirs}, and we find {found}.")
        lists = [rows[1][rows[0] == machine].tolist() for machine in range(1000)]
        peers: dict[str, Callable[[], object]] = {
            "surpyval": partial(_surpyval, *rows),
            "reliability, curve only": lambda: MCF_nonparametric(lists, print_results=False, show_plot=False),
        }
        ours, *times = in_turn(partial(_ours, *rows), *peers.values(), rounds=3)
    peer, name = min(zip(times, peers, strict=True))
    memory, fewer_machines, fewer_events = map(_megabytes, (rows, _rows(100_000, 10), _rows(10_000, 1000)))
    return [
        Result(work, ours, name, peer, peer, "faster"),
        Result(
            "Its memory",
            memory,
            "10 machines",
            fewer_machines,
            1.5 * fewer_machines,
            "at most 1.5 times",
            "MB",
        ),
        Result(
            "Its memory", memory, "10,000 events", fewer_events, 15 * fewer_events, "at most 15 times", "MB"
        ),
    ]
