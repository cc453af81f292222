"""The largest system that can be built on the page, so that its answers take a few seconds at most.

The library's own limits are wider. A saved system may be over these, and then cannot grow.
"""

from reliability_core.engineering.system import System
from reliability_core.engineering.system.structure import Block, Network, parts_in, standbys_in
from reliability_core.errors import DataError

_LINKS = "links"
_SPARES = "standby spares"
_GROUPS = "groups that are parts of standby groups"
_NODES = "nodes in its decision diagram"
LIMITS = {_LINKS: 10_000, _SPARES: 40, _GROUPS: 8, _NODES: 150_000}


def check_effort(before: System, after: System) -> None:
    if after is before:
        return
    earlier = _counts(before)
    for name, count in _counts(after).items():
        if count > max(LIMITS[name], earlier[name]):
            raise DataError(
                f"The system would have {count:,} {name}, and the limit on this page is {LIMITS[name]:,}. "
                "Solve a section on its own and enter it as one block, or use the Python library."
            )


def _counts(system: System) -> dict[str, int]:
    standbys = set(standbys_in(system.structure))
    return {
        _LINKS: sum(len(part.links) for part in parts_in(system.structure) if isinstance(part, Network)),
        _SPARES: sum(len(group.parts) - 1 for group in standbys),
        _GROUPS: sum(not isinstance(part, Block) for group in standbys for part in group.parts),
        _NODES: system._solver.nodes,
    }
