"""Ending with the launcher on Windows, where a process that is ended takes no children with it."""

import os
import sys
from threading import Thread


def end_with_launcher() -> None:
    """A launcher that wants this puts its process id in WEIBULL_LAB_LAUNCHER."""
    if launcher := os.environ.pop("WEIBULL_LAB_LAUNCHER", None):
        Thread(target=_end_after, args=(int(launcher),), daemon=True).start()


def _end_after(process: int) -> None:
    if sys.platform == "win32":
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except PermissionError:
            return  # It runs, but may not be watched.
        except OSError:
            os._exit(1)  # It has ended already.
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        os._exit(1)
