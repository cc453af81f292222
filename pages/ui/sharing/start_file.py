"""The file that the dashboard was started with, and which visitors get it."""

import hmac
import os
import sys
from pathlib import Path

import streamlit as st

_OFFERED = "sharing:file-key"


def start_file() -> Path | None:
    """`weibull-lab FILE` passes it on as the script's one argument, for every visitor.

    The Windows launcher sets a key too, since others may be signed in to the same computer.
    The file is then only for a visitor whose address has that key.
    """
    if len(sys.argv) != 2 or Path(sys.argv[0]).name != "app.py":
        return None
    if key := os.environ.get("WEIBULL_LAB_FILE_KEY"):
        # Out of the address, which may be passed on. Kept, as a tab that resumes its work asks again.
        offered = st.session_state.setdefault(_OFFERED, st.query_params.pop("key", ""))
        if not hmac.compare_digest(offered.encode(), key.encode()):
            return None
    return Path(sys.argv[1])
