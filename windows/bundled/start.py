"""What the launcher runs: weibull-lab, for someone who double-clicks or drops a file."""

import os
import secrets
import sys
import time
import webbrowser
from importlib import import_module
from pathlib import Path
from threading import Thread


def main(arguments: list[str]) -> int | str:
    os.environ["WEIBULL_LAB_LAUNCHER"] = str(os.getppid())
    # Whoever types options gets the command as it is everywhere else.
    if arguments[:1] == ["report"] or any(argument.startswith("-") for argument in arguments):
        return weibull_lab(arguments)
    if len(arguments) > 1:
        return "Drop one file on the launcher. The Data page takes several at once."
    if arguments and not Path(arguments[0]).is_file():
        return f'There is no file "{arguments[0]}". Start with a double-click, and drop it on the Data page.'
    print("Starting Weibull Lab. The first time can take a minute.", flush=True)
    query = ""
    if arguments:
        key = os.environ["WEIBULL_LAB_FILE_KEY"] = secrets.token_urlsafe(16)
        query = f"?key={key}"
    os.environ["STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE"] = "true"
    return weibull_lab([*arguments, "--no-browser"], then_open=f"/{query}")


def weibull_lab(arguments: list[str], then_open: str | None = None) -> int:
    # Not at the top: this takes a while, and the window should not stay blank.
    from reliability_core import cli

    if then_open:
        import_module("streamlit")  # Two threads that import it at once can deadlock.
        Thread(target=open_when_served, args=(then_open,), daemon=True).start()
    return cli.main(arguments)


def open_when_served(path: str) -> None:
    """Streamlit starts its runtime once it holds a port, which may not be the first that it tried."""
    from streamlit import get_option, runtime

    while not runtime.exists() or runtime.get_instance().state is runtime.RuntimeState.INITIAL:
        time.sleep(0.1)
    address = f"http://127.0.0.1:{get_option('server.port')}{path}"
    print(
        f"\nWeibull Lab is at {address}\nKeep this window open while you work. Close it to stop.", flush=True
    )
    webbrowser.open(address)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
