"""python -m reliability_core.cli, for where the weibull-lab script is not on the PATH."""

import sys

from . import main

sys.exit(main())
