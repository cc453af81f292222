"""A staircase's specimens as a list or a chart gives them, and the rule that sets each one's stress."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from reliability_core.life.columns import Columns
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.other_kinds.sheet import Sheet

_SURE_SHARE = 0.8
_FEWEST_STEPS = 4


@dataclass(frozen=True, eq=False)
class Specimens:
    """In the order of the test."""

    sheet: Sheet
    stress: Floats
    failed: Mask
    stress_unit: str | None
    cycles: Floats | None = None
    unit: str | None = None
    kept: Columns = field(default_factory=lambda: Columns({}, 0))

    def select(self, keep: Mask) -> Specimens:
        cycles = None if self.cycles is None else self.cycles[keep]
        kept = self.kept.select(keep) if self.kept else self.kept
        return replace(self, stress=self.stress[keep], failed=self.failed[keep], cycles=cycles, kept=kept)


def share_by_the_rule(stress: Floats, failed: Mask) -> float:
    """The share of steps that go down after a failure, or up after a runout."""
    steps = np.sign(np.diff(stress))
    return float(np.mean(steps == np.where(failed[:-1], -1, 1))) if len(steps) else 0.0


def follows_the_rule(stress: Floats, failed: Mask) -> bool:
    """Whether that is too regular for chance. A list that is merely sorted has steps one way only."""
    steps = np.diff(stress)
    both_ways = (steps > 0).any() and (steps < 0).any()
    return bool(
        len(steps) >= _FEWEST_STEPS and both_ways and share_by_the_rule(stress, failed) >= _SURE_SHARE
    )
