"""What every benchmark shares. Each module has `measure() -> list[Result]`, and checks that answers agree."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    work: str
    ours: float
    peer_name: str
    peer: float
    allowed: float
    """The most that `ours` may be for the target to hold."""
    target: str
    """In words."""
    unit: str = "s"

    @property
    def met(self) -> bool:
        return self.ours <= self.allowed


def in_turn(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """The best time of each job in seconds, after a warm-up. Taking turns spreads any load evenly."""
    best = [float("inf")] * len(jobs)
    for job in jobs:
        job()
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best
