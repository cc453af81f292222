"""python -m reliability_core.cli, for where the weibull-lab script is not on the PATH."""

import sys

from . import main

# -m put the user's folder on the import path, where a "streamlit.py" of their own would hide the real one.
if not sys.flags.safe_path:
    del sys.path[0]

sys.exit(main())
