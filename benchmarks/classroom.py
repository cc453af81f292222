"""python -m benchmarks.classroom: forty visitors at once on loopback, each with data of their own.

It fails on any error, if anyone sees another's data, or if memory grows from round to round.
"""

import re
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import psutil
from numpy.typing import ArrayLike

import reliability_core as rc
from reliability_core.life.formatting import number
from reliability_core.project.catalogue import PAGES
from tests.browser import ROOT, serve, server_process

from .light_visitor import visit
from .release import first_release
from .scaling import fleet_csv

VISITORS, ROUNDS = 40, 3
_PAGES = ("plot", "compare", "bayes", "system")
_MOST_GROWTH = 1.1


def student(address: str, seed: int, pause: float = 0.0, pages: Sequence[str] = _PAGES) -> list[float]:
    """From the Data page through these. `pause` is the mean time spent reading each."""
    generator = np.random.default_rng(seed)
    lives = np.round(rc.Weibull(shape=2, scale=1000 + seed).sample(20, seed=generator), 1) + 0.1
    name = f"student{seed:05}"
    with visit(address) as visitor:
        time.sleep(generator.uniform(0, 2 * pause))
        visitor.open("")
        visitor.upload(f"{name}.csv", "\n".join(["Hours", *map(str, lives)]).encode())
        for page in pages:
            time.sleep(generator.uniform(0, 2 * pause))
            visitor.open(page)
            if set(re.findall(r"student\d{5}", visitor.text)) != {name}:
                raise RuntimeError(f"On the {page} page, {name} did not see their own data alone.")
            if (
                page == "plot"
                and number(rc.fit(rc.LifeData.from_times(lives)).b_life(10).value) not in visitor.text
            ):
                raise RuntimeError(f"{name} did not get the B10 life of their own data.")
        return visitor.waits


def fleet_owner(address: str, content: bytes) -> float:
    with visit(address) as visitor:
        visitor.open("")
        visitor.upload("fleet.csv", content)
        for page in _PAGES:
            visitor.open(page)
            if ("fleet" if page == "system" else "1,000,000 units") not in visitor.text:
                raise RuntimeError(f"The {page} page lost the fleet.")
        return sum(visitor.waits)


def one_class(address: str, number_of_round: int, **how: Any) -> list[float]:
    seeds = range(number_of_round * VISITORS, (number_of_round + 1) * VISITORS)
    with ThreadPoolExecutor(VISITORS) as pool:
        return [wait for waits in pool.map(partial(student, address, **how), seeds) for wait in waits]


def _quantiles(waits: ArrayLike) -> str:
    return " | ".join(f"{number(wait, 2)} s" for wait in np.quantile(np.asarray(waits), [0.5, 0.95]))


def main() -> int:
    # Streamlit keeps a closed session for two minutes by default, which would read as growth.
    with server_process(ROOT / "app.py", "--server.disconnectedSessionTTL=1") as (address, process):

        def report(title: str, waits: list[float]) -> float:
            time.sleep(2)
            student(address, 99_999)
            megabytes = psutil.Process(process.pid).memory_info().rss / 1e6
            print(f"| {title} | {_quantiles(waits)} | {megabytes:,.0f} MB |", flush=True)
            return megabytes

        student(address, 99_999)
        print("| Load | Median wait | 95th percentile | Server memory after |\n|---|---|---|---|")
        report("One visitor", student(address, 99_998))
        with first_release() as app, serve(app) as released:
            student(released, 99_999)
            rounds = [(one_class(address, n), one_class(released, n)) for n in (10, 11)]
        ours, before = (np.concatenate(each) for each in zip(*rounds, strict=True))
        report(f"{VISITORS} clicking without a pause", list(ours))
        print(f"| The same, in the first release | {_quantiles(before)} | |")
        every = [key for key in PAGES if key != "data"]
        memory = [
            report(f"{VISITORS} on every page, round {n}", one_class(address, n, pages=every))
            for n in range(1, ROUNDS + 1)
        ]
        report(f"{VISITORS} reading each page for about 10 s", one_class(address, ROUNDS + 1, pause=10))
        with ThreadPoolExecutor(1) as pool:
            fleet = pool.submit(fleet_owner, address, fleet_csv(1_000_000))
            waits: list[float] = []
            while not fleet.done() and len(waits) < 2000:
                waits += student(address, 90_000 + len(waits))
            report(
                "One visitor, while another takes 1,000,000 rows through the pages in "
                f"{fleet.result():.0f} s",
                waits,
            )
    if memory[-1] > _MOST_GROWTH * memory[1]:
        sys.exit("Memory grew from round to round.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
