"""From the chances of the blocks to the chances of the system."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property

import numpy as np

from reliability_core.numerics.arrays import Numbers, ignore_float_errors

from .decision_diagram import Chances
from .lives import Life, from_log_working, log_working
from .logic import Event, Logic, Switch, logic_of
from .standby import standby_life, standby_on_grid
from .structure import Block, Cause, Group, Part, names_in, own_shares, standbys_in

BlockChances = Callable[[str], Chances]


class Solver:
    """All that is worked out from the structure alone, kept for any values of the blocks."""

    def __init__(self, root: Part, shares: Mapping[str, float] | None = None) -> None:
        self.root = root
        self.logic = logic_of(root)
        self._shares = own_shares(root) if shares is None else shares
        self.standbys = {
            event: [Solver(part, self._shares) for part in event.parts]
            for event in self.logic.events
            if isinstance(event, Group)
        }

    @cached_property
    def open_logic(self) -> Logic:
        """With standby groups opened, for questions about states rather than times."""
        return logic_of(self.root, open_standby=True) if self.standbys else self.logic

    @cached_property
    def in_standby(self) -> frozenset[str]:
        return frozenset(name for standby in standbys_in(self.root) for name in names_in(standby))

    @property
    def nodes(self) -> int:
        """In its decision diagram, and those of the parts in standby."""
        return len(self.logic.diagram) + sum(part.nodes for parts in self.standbys.values() for part in parts)

    def is_plain(self, name: str) -> bool:
        """Whether the block is an event of its own, with its whole chance of failing."""
        return name not in self._shares and name not in self.in_standby

    def event(self, event: Event, block: BlockChances) -> Chances:
        """The chances of any event but a whole standby group."""
        if isinstance(event, Cause):
            return _product((block(name), event.beta / len(event.names)) for name in event.names)
        if isinstance(event, Switch):
            return Chances(float(event.standby.switch), 1.0 - event.standby.switch)
        assert isinstance(event, Block)
        if event.name in self._shares:
            return _product([(block(event.name), self._shares[event.name])])
        return block(event.name)

    def at_states(self, block: BlockChances) -> Chances:
        """Where every block, spare or not, is up or down on its own."""
        return self.open_logic.diagram.chances([self.event(e, block) for e in self.open_logic.events])

    def on_grid(self, block: BlockChances, *, whole_grid: bool = False) -> Chances:
        """For rows of candidates. Blocks in standby come over a grid that ends at the time in question."""
        columns = slice(None) if whole_grid else slice(-1, None)
        events = []
        for event in self.logic.events:
            if isinstance(event, Group):
                parts = [part.on_grid(block, whole_grid=True) for part in self.standbys[event]]
                rows = np.broadcast_arrays(*(values for part in parts for values in part[:2]))
                pairs = [Chances(*rows[index : index + 2]) for index in range(0, len(rows), 2)]
                chances = standby_on_grid(pairs, event.switch)
            else:
                chances = self.event(event, _columns_of(block, columns))
            events.append(Chances(chances.working[:, columns], chances.failed[:, columns]))
        return self.logic.diagram.chances(events)

    def life(self, blocks: Mapping[str, Life]) -> Life:
        if isinstance(self.root, Block) and self.root.name not in self._shares:
            return blocks[self.root.name]
        return SystemLife(self, blocks)


class SystemLife(Life):
    def __init__(self, solver: Solver, blocks: Mapping[str, Life]) -> None:
        self._solver, self._blocks = solver, blocks
        self._standbys: dict[Event, Life] = {
            group: standby_life(tuple(part.life(blocks) for part in parts), group.switch)
            for group, parts in solver.standbys.items()
        }

    def events(self, times: Numbers, *, density: bool = False) -> list[Chances]:
        # Blocks often share one life, which is then worked out once.
        of_life = cache(lambda life: life.at(times, density=density))
        return [
            of_life(self._standbys[event])
            if isinstance(event, Group)
            else self._solver.event(event, lambda name: of_life(self._blocks[name]))
            for event in self._solver.logic.events
        ]

    def at(self, times: Numbers, *, density: bool = False) -> Chances:
        chances = self._solver.logic.diagram.chances(self.events(times, density=density), density=density)
        return Chances(*(values + np.zeros(np.shape(times)) for values in chances))


def _columns_of(block: BlockChances, columns: slice) -> BlockChances:
    return lambda name: Chances(block(name).working[:, columns], block(name).failed[:, columns])


@ignore_float_errors
def _product(factors: Iterable[tuple[Chances, float]]) -> Chances:
    """The life whose reliability is the product of these, each raised to its power."""
    log_reliability: Numbers = 0.0
    hazard: Numbers = 0.0
    for chances, power in factors:
        own = power * log_working(chances) if power else np.zeros(np.shape(chances.working))
        log_reliability = log_reliability + own
        hazard = hazard + power * np.nan_to_num(np.divide(chances.density, chances.working))
    return from_log_working(log_reliability, hazard * np.exp(log_reliability))
