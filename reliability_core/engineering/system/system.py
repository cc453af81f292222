"""A system of blocks, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.numerics.arrays import Numbers, ignore_float_errors, plain

from . import links, text
from .blocks import Blocks, Value, ages, checked, life_of
from .bounds import Bounder, SystemBound
from .cut_sets import CutSets, cut_sets
from .decision_diagram import Chances
from .evaluation import Solver, SystemLife
from .lives import Life
from .logic import blocks_of, event_name
from .structure import Block, Cause, Part, check_whole, names_in, some_names

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


@dataclass(frozen=True)
class Importance:
    """How much one block, standby group or common cause matters."""

    name: str
    blocks: tuple[str, ...]
    is_common_cause: bool
    reliability: float
    unreliability: float
    birnbaum: float
    """The system's gain in reliability for each unit that this gains."""
    criticality: float
    """The share of the system's failures that would not happen if this never failed."""
    doubling_gain: float | None
    """The system's gain in reliability from a second one in parallel. None for a common cause."""


class System(ShownInNotebook):
    """A reliability block diagram. Make one with `parse` or `from_edges`.

    It holds the structure alone. Each question takes `blocks`, which maps every name to a probability,
    a distribution, a fit, a posterior or a `PassFail` record. A name used twice is one physical block.

    Parameters
    ----------
    structure : Part
        The blocks and groups, as those two methods build them.

    Attributes
    ----------
    names, irrelevant : tuple of str
        All the blocks, and those whose state never matters.

    Examples
    --------
    >>> import reliability_core as rc
    >>> system = rc.System.parse("series(A, parallel(B, C))")
    >>> round(system.reliability({"A": 0.9, "B": 0.8, "C": 0.8}), 6)
    0.864
    """

    def __init__(self, structure: Part) -> None:
        if not isinstance(structure, Part):
            raise DataError("Make a system with System.parse(text) or System.from_edges(links).")
        check_whole(structure)
        self.structure = structure
        self.names = names_in(structure)
        self._solver = Solver(structure)

    @classmethod
    def parse(cls, description: str) -> System:
        """Make a system from text, which is never evaluated.

        Parameters
        ----------
        description : str
            Names in the groups `series`, `parallel`, `k_of_n`, `consecutive`, `standby`, `network` and
            `common_cause`, which nest freely.

        Returns
        -------
        System

        Raises
        ------
        DataError
            With the position of the fault.

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.System.parse("series(A, k_of_n(2, B, C, D))").names
        ('A', 'B', 'C', 'D')
        """
        return cls(text.parse(description))

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[str]]) -> System:
        """Make a system from one-way links. Give a two-way link in both directions.

        Parameters
        ----------
        edges : iterable of (str, str)
            Between blocks and the two ends, "in" and "out".

        Returns
        -------
        System

        Raises
        ------
        DataError
            If a link is not two names, or a block is on no path from "in" to "out".

        Examples
        --------
        >>> import reliability_core as rc
        >>> print(rc.System.from_edges([("in", "A"), ("in", "B"), ("A", "out"), ("B", "out")]))
        parallel(A, B)
        """
        if isinstance(edges, str) or not isinstance(edges, Iterable):
            raise DataError('Give the links as pairs, such as [("in", "A"), ("A", "out")].')
        return cls(links.simplified(links.network(_pairs(edges))))

    @cached_property
    def irrelevant(self) -> tuple[str, ...]:
        """The blocks whose state never matters, such as one at the dead end of a two-way link."""
        logic = self._solver.open_logic
        tested = {logic.events[level] for level in {node[0] for node in logic.diagram.nodes[2:]}}
        return tuple(name for name in self.names if Block(name) not in tested)

    def reliability(self, blocks: Blocks, time: Numbers | None = None) -> Numbers:
        """Give the chance that the system works at `time`.

        Parameters
        ----------
        blocks : mapping
            For each name, a probability, a distribution, a fit, a posterior or a `PassFail` record.
        time : float or array_like, optional
            Needed unless every block has a fixed reliability.

        Returns
        -------
        float or ndarray

        Raises
        ------
        DataError
            If a block has no value, or a time is needed.

        Examples
        --------
        >>> import reliability_core as rc
        >>> system = rc.System.parse("series(A, parallel(B, C))")
        >>> round(system.reliability(dict.fromkeys("ABC", rc.Weibull(2, 1000)), time=500), 3)
        0.741
        """
        return self._at(blocks, time).working

    def unreliability(self, blocks: Blocks, time: Numbers | None = None) -> Numbers:
        """Give 1 - reliability, with its digits kept where it is tiny.

        Parameters
        ----------
        blocks : mapping
            For each name, a probability, a distribution, a fit, a posterior or a `PassFail` record.
        time : float or array_like, optional
            Needed unless every block has a fixed reliability.

        Returns
        -------
        float or ndarray

        Raises
        ------
        DataError
            If a block has no value, or a time is needed.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.System.parse("parallel(A, B)").unreliability({"A": 0.999, "B": 0.999}), 12)
        1e-06
        """
        return self._at(blocks, time).failed

    @ignore_float_errors
    def hazard(self, blocks: Blocks, time: Numbers) -> Numbers:
        """Give the failure rate among the systems that have reached `time`.

        Parameters
        ----------
        blocks : mapping
            For each name, a distribution, a fit or a posterior.
        time : float or array_like
            Above 0.

        Returns
        -------
        float or ndarray

        Raises
        ------
        DataError
            If a block has no value, or only a fixed reliability.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.System.parse("series(A, B)").hazard(dict.fromkeys("AB", rc.Exponential(100)), 50), 6)
        0.02
        """
        time = checks.positive("the time", time)
        chances = self._life(self._lifetimes(blocks, "a failure rate")).at(time, density=True)
        if np.any(chances.working == 0):
            raise DataError("No system lasts that long, so there is no failure rate at that time.")
        return plain(chances.density / chances.working)

    def mean_life(self, blocks: Blocks) -> float:
        """Give the mean time to the system's failure, with no repair.

        Parameters
        ----------
        blocks : mapping
            For each name, a distribution, a fit or a posterior.

        Returns
        -------
        float
            Infinite where the tail has no mean.

        Raises
        ------
        DataError
            If a block has no value, or only a fixed reliability.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.System.parse("parallel(A, B)").mean_life(dict.fromkeys("AB", rc.Exponential(100))))
        150
        """
        return self._life(self._lifetimes(blocks, "a mean life")).mean()

    def b_life(self, blocks: Blocks, percent: Numbers = 10) -> Numbers:
        """Give the time by which `percent` of the systems have failed.

        Parameters
        ----------
        blocks : mapping
            For each name, a distribution, a fit or a posterior.
        percent : float or array_like, default 10
            Above 0 and below 100.

        Returns
        -------
        float or ndarray

        Raises
        ------
        DataError
            If a block has no value, or only a fixed reliability.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.System.parse("series(A, B)").b_life(dict.fromkeys("AB", rc.Exponential(100)), 50), 2)
        34.66
        """
        share = checks.between("the percent failed", percent, 0, 100) / 100
        return plain(self._life(self._lifetimes(blocks, "a B-life")).quantile(share))

    def importance(self, blocks: Blocks, time: float | None = None) -> list[Importance]:
        """Measure how much each block matters. A standby group counts as one, and so does a common cause.

        Parameters
        ----------
        blocks : mapping
            For each name, a probability, a distribution, a fit, a posterior or a `PassFail` record.
        time : float, optional
            Needed unless every block has a fixed reliability.

        Returns
        -------
        list of Importance
            Highest `criticality` first. Each also has its `name`, `birnbaum` and `doubling_gain`.

        Raises
        ------
        DataError
            If a block has no value, or a time is needed.

        Examples
        --------
        >>> import reliability_core as rc
        >>> system = rc.System.parse("series(A, parallel(B, C))")
        >>> [item.name for item in system.importance({"A": 0.9, "B": 0.8, "C": 0.8})]
        ['A', 'B', 'C']
        """
        values = self._values(blocks)
        events = SystemLife(self._solver, _lives(values)).events(_one_time(values, time))
        logic = self._solver.logic
        total = float(logic.diagram.chances(events).failed)
        found = []
        for event, chances, slope in zip(logic.events, events, logic.diagram.slopes(events), strict=True):
            working, failed, birnbaum = float(chances.working), float(chances.failed), float(slope)
            shared = isinstance(event, Cause)
            criticality = min(1.0, birnbaum * failed / total) if total else 0.0
            gain = None if shared else birnbaum * working * failed
            found.append(
                Importance(
                    event_name(event), blocks_of(event), shared, working, failed, birnbaum, criticality, gain
                )
            )
        place = {name: index for index, name in enumerate(self.names)}
        # Rounding keeps equal blocks in reading order.
        return sorted(found, key=lambda item: (-float(f"{item.criticality:.9e}"), place[item.blocks[0]]))

    def cut_sets(self, *, most: int = 100) -> CutSets:
        """Find the sets of failures that fail the system, with none to spare.

        Parameters
        ----------
        most : int, default 100
            How many to list.

        Returns
        -------
        CutSets
            With the `smallest` of them, their `total` number, and all the `single_points` of failure.

        Raises
        ------
        DataError
            If they are too many and too varied to count.

        Examples
        --------
        >>> import reliability_core as rc
        >>> system = rc.System.parse("series(A, parallel(B, C))")
        >>> system.cut_sets().smallest
        (('A',), ('B', 'C'))
        """
        return cut_sets(self._solver.open_logic, self.names, checks.whole("most", most))

    def availability(self, blocks: Blocks, repair_times: Mapping[str, float]) -> float:
        """Give the long-run share of time that the system is up, with every block repaired on its own.

        Spares count as running, which errs on the safe side.

        Parameters
        ----------
        blocks : mapping
            For each name, a distribution, a fit or a posterior.
        repair_times : mapping of str to float
            The mean repair time of each block.

        Returns
        -------
        float

        Raises
        ------
        DataError
            If a block has no life or no repair time.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.System.parse("A").availability({"A": rc.Exponential(990)}, {"A": 10}), 6)
        0.99
        """
        lives = _lives(self._lifetimes(blocks, "an availability"))
        if missing := [f'"{name}"' for name in self.names if repair_times.get(name) is None]:
            raise DataError(f"Availability needs a mean repair time for {some_names(missing, 8)} too.")
        states = {}
        for name, life in lives.items():
            repair = checks.not_negative(f'the mean repair time of block "{name}"', repair_times[name])
            mean = life.mean()
            states[name] = Chances(1 / (1 + repair / mean), repair / (mean + repair))
        return float(self._solver.at_states(states.__getitem__).working)

    def lower_bound(
        self, blocks: Blocks, time: Numbers | None = None, *, confidence: float = 0.9
    ) -> SystemBound:
        """Give a one-sided bound on the reliability, from the tests behind the blocks.

        Parameters
        ----------
        blocks : mapping
            As for `reliability`, with at least one fit, posterior or `PassFail` record.
        time : float or array_like, optional
            Needed unless every block has a fixed reliability.
        confidence : float, default 0.9
            One-sided.

        Returns
        -------
        SystemBound
            An `Estimate` that also says whether it is `exact`, and gives the bound as an `unreliability`.

        Raises
        ------
        DataError
            If no block comes from test data.

        Examples
        --------
        >>> import reliability_core as rc
        >>> blocks = {"A": rc.PassFail(22, 22), "B": rc.PassFail(30, 30)}
        >>> bound = rc.System.parse("series(A, B)").lower_bound(blocks)
        >>> round(bound.lower, 3), bound.exact
        (0.901, True)
        """
        values = self._values(blocks)
        return self._bounder(values, confidence).bound(_time(values, time))

    def uncertainty(
        self, blocks: Blocks, time: float | None = None, *, confidence: float = 0.9
    ) -> dict[tuple[str, ...], float]:
        """Find the reliability that is lost when one test's blocks alone are at their lower bound.

        Parameters
        ----------
        blocks : mapping
            As for `reliability`, with at least one fit, posterior or `PassFail` record.
        time : float, optional
            Needed unless every block has a fixed reliability.
        confidence : float, default 0.9
            One-sided.

        Returns
        -------
        dict of tuple of str to float
            By the blocks that rest on each test. The largest loss comes first: that is the test to extend.

        Raises
        ------
        DataError
            If no block comes from test data.

        Examples
        --------
        >>> import reliability_core as rc
        >>> blocks = {"A": rc.PassFail(200, 200), "B": rc.PassFail(10, 10)}
        >>> list(rc.System.parse("series(A, B)").uncertainty(blocks))
        [('B',), ('A',)]
        """
        values = self._values(blocks)
        return self._bounder(values, confidence).losses(_one_time(values, time))

    def summary(
        self, blocks: Blocks | None = None, time: float | None = None, *, confidence: float = 0.9
    ) -> pd.DataFrame:
        """Tabulate the blocks and, given their values, the system's reliability and what matters most to it.

        Parameters
        ----------
        blocks : mapping, optional
            The value of each block, by its name.
        time : float, optional
            The mission time.
        confidence : float, default 0.9
            The level of the one-sided lower bound, where a block rests on test data.

        Returns
        -------
        pandas.DataFrame
            With values: the whole system, then each block by its `criticality`. Without: whether each block
            is a `single_point` of failure, and whether it is `irrelevant`.

        Examples
        --------
        >>> import reliability_core as rc
        >>> system = rc.System.parse("series(A, parallel(B, C))")
        >>> system.summary({"A": 0.9, "B": 0.8, "C": 0.8}).reliability.round(3).to_dict()
        {'(system)': 0.864, 'A': 0.9, 'B': 0.8, 'C': 0.8}
        """
        from reliability_core.views import notebook

        if blocks is None:
            return notebook.structure_frame(self)
        values = self._values(blocks)
        return notebook.system_frame(self, values, _one_time(values, time), confidence)

    def plot(
        self, blocks: Blocks | None = None, time: float | None = None, *, confidence: float = 0.9
    ) -> go.Figure:
        """Draw the reliability against time or, where no block's value depends on time, the block diagram.

        Parameters
        ----------
        blocks : mapping, optional
            The value of each block, by its name.
        time : float, optional
            The mission time.
        confidence : float, default 0.9
            The level of the one-sided lower bound, where a block rests on test data.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import reliability_core as rc
        >>> pumps = {"A": rc.Weibull(2, 900), "B": rc.Weibull(2, 900)}
        >>> rc.System.parse("parallel(A, B)").plot(pumps, 500).layout.yaxis.title.text
        'System reliability'
        """
        from reliability_core.views import notebook

        if blocks is None:
            return notebook.structure_figure(self)
        values = self._values(blocks)
        is_open = time is None and all(map(ages, values.values()))
        return notebook.system_figure(self, values, None if is_open else _one_time(values, time), confidence)

    def __str__(self) -> str:
        return text.write(self.structure)

    def __repr__(self) -> str:
        return f"System.parse({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, System) and other.structure == self.structure

    def __hash__(self) -> int:
        return hash(self.structure)

    def _bounder(self, values: dict[str, Value], confidence: float) -> Bounder:
        return Bounder(self._solver, values, checks.between("the confidence", confidence, 0, 1))

    def _values(self, blocks: Blocks) -> dict[str, Value]:
        values = checked(self.names, blocks)
        for name, value in values.items():
            if name in self._solver.in_standby and not ages(value):
                raise DataError(
                    f'Block "{name}" is in a standby group, where it matters when a part fails. Give it a '
                    "failure rate, a mean life or a distribution in place of a fixed reliability."
                )
        return values

    def _lifetimes(self, blocks: Blocks, wanted: str) -> dict[str, Value]:
        values = self._values(blocks)
        if fixed := [name for name, value in values.items() if not ages(value)]:
            raise DataError(
                f"The reliability of {some_names(fixed)} is one figure for the whole mission and says "
                f"nothing of when failures come, so {wanted} has no meaning for this system. "
                "Give every block a failure rate, a mean life or a distribution."
            )
        return values

    def _life(self, values: dict[str, Value]) -> Life:
        return SystemLife(self._solver, _lives(values))

    def _at(self, blocks: Blocks, time: Numbers | None) -> Chances:
        values = self._values(blocks)
        return Chances(*map(plain, self._life(values).at(_time(values, time))))


def _lives(values: dict[str, Value]) -> dict[str, Life]:
    return {name: life_of(name, value) for name, value in values.items()}


def _time(values: dict[str, Value], time: Numbers | None) -> Numbers:
    if time is not None:
        return checks.not_negative("the time", time)
    if name := next((name for name, value in values.items() if ages(value)), None):
        raise DataError(f'Give a time: the reliability of block "{name}" depends on it.')
    return 0.0


def _one_time(values: dict[str, Value], time: float | None) -> float:
    if np.ndim(checked_time := _time(values, time)):
        raise DataError("Give one time here, not several.")
    return checked_time


def _pairs(edges: Iterable[Sequence[str]]) -> Iterator[tuple[links.End, links.End]]:
    ends: dict[str, links.End] = {"in": "in", "out": "out"}
    for number, edge in enumerate(edges, 1):
        names = list(edge) if hasattr(edge, "__iter__") and not isinstance(edge, str) else []
        if len(names) != 2 or not (isinstance(names[0], str) and isinstance(names[1], str)):
            raise DataError(f'Link {number} must be two names, such as ("A", "B"), not {repr(edge)[:60]}.')
        for name in names:
            if name not in ends:
                try:
                    ends[name] = Block(str(name))
                except DataError as error:
                    raise DataError(f"Link {number}: {error}") from None
        yield ends[names[0]], ends[names[1]]
