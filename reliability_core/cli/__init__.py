"""The weibull-lab command."""

import sys
from collections.abc import Sequence

from . import dashboard
from .lifetime import end_with_launcher


def main(arguments: Sequence[str] | None = None) -> int:
    end_with_launcher()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments[:1] == ["report"]:
        from . import report

        return report.main(arguments[1:])
    return dashboard.main(arguments)
