"""python -m benchmarks [NAME ...]: run them all, or those named, and print a Markdown table."""

import sys
from importlib import import_module

from reliability_core.life.formatting import number

from .timing import Result

NAMES = (
    "fitting",
    "ranking",
    "parts",
    "repairs",
    "degradation",
    "several_stresses",
    "bayes",
    "system",
    "reading",
    "scaling",
    "growth",
    "start",
    "dashboard",
)


def row(result: Result) -> str:
    ratio = result.ours / result.peer
    beside = (
        f"{number(1 / ratio, 2)} times {'faster' if result.unit == 's' else 'less'}"
        if ratio < 1
        else f"{number(ratio, 2)} times as much"
    )
    ours, peer = (_amount(value, result.unit) for value in (result.ours, result.peer))
    cells = (
        result.work,
        ours,
        f"{result.peer_name}: {peer}",
        beside,
        result.target,
        "yes" if result.met else "**no**",
    )
    return f"| {' | '.join(cells)} |"


def _amount(value: float, unit: str) -> str:
    return f"{number(1000 * value, 2)} ms" if unit == "s" and value < 1 else f"{number(value, 2)} {unit}"


def main(names: list[str]) -> int:
    if set(names) - set(NAMES):
        sys.exit(f"The benchmarks are: {', '.join(NAMES)}")
    print("| Work | Ours | Beside | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    missed = 0
    for name in names or NAMES:
        for result in import_module(f"benchmarks.{name}").measure():
            print(row(result), flush=True)
            missed += not result.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
