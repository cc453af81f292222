"""weibull-lab [FILE]: serve the dashboard."""

import argparse
import gc
import runpy
import sys
import threading
import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from reliability_core.version import __version__

_PACKAGE = Path(__file__).resolve().parent.parent


def main(arguments: Sequence[str]) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.file is not None and not options.file.is_file():
        parser.error(f"there is no file {options.file}")
    if options.port is not None and not 0 < options.port < 65536:
        parser.error(f"the port must be from 1 to 65535, not {options.port}")
    command = ["streamlit", "run", str(_app())]
    command += [f"--server.address={options.address}", f"--server.headless={options.no_browser}"]
    if options.port is not None:
        command.append(f"--server.port={options.port}")
    if options.file is not None:
        command += ["--", str(options.file.resolve())]
    return _serve(command)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="weibull-lab",
        description="Open the Weibull Lab dashboard.",
        epilog="To write reports without the dashboard, see: weibull-lab report --help",
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a spreadsheet or project to open")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next that is free")
    parser.add_argument(
        "--address", default="127.0.0.1", metavar="A", help="default: 127.0.0.1, so this computer only"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    parser.add_argument("--version", action="version", version=f"Weibull Lab {__version__}")
    return parser


def _app() -> Path:
    """Inside the installed package, or beside it in a checkout."""
    installed = _PACKAGE / "_dashboard" / "app.py"
    return installed if installed.is_file() else _PACKAGE.parent / "app.py"


def _serve(command: list[str]) -> int:
    """In this process: a child would import the library again, and outlive a command that is killed."""
    sys.argv = command
    # Imports make no garbage, and looking for it would add a tenth to the start.
    gc.disable()
    threading.Thread(target=_load_early, daemon=True).start()
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _load_early() -> None:
    """While the browser starts. Every page imports this first, and so waits for it."""
    # Streamlit must be running, since the pages register their components with it.
    while not getattr(sys.modules.get("streamlit.runtime"), "exists", bool)():
        time.sleep(0.02)
    usual = sys.getswitchinterval()
    # Or the server would wait 5 ms for this thread at each step of sending the browser a file.
    sys.setswitchinterval(2e-4)
    try:
        import_module("pages.ui")
    finally:
        sys.setswitchinterval(usual)
        gc.enable()
