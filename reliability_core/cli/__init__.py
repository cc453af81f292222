"""The weibull-lab command."""

import sys
from collections.abc import Sequence

from . import dashboard


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments[:1] == ["report"]:
        from . import report

        return report.main(arguments[1:])
    return dashboard.main(arguments)
