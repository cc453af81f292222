"""A Wine prefix of its own, and programs run in it."""

import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Thread

from .build import conda_packages

PATIENCE = 180
# Python's WMI query aborts in Wine's wbemprox, and NumPy in Wine's C runtime.
_OVERRIDES = "mscoree,mshtml,wbemprox,winedbg.exe,winemenubuilder.exe=;ucrtbase=n,b"


class Window:
    """A program, and what its console window would show."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process, self.text = process, ""
        self._reader = Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        assert self.process.stdout
        while chunk := os.read(self.process.stdout.fileno(), 4096):
            self.text += chunk.decode(errors="replace")

    def wait_for(self, pattern: str) -> str:
        deadline = time.monotonic() + PATIENCE
        while True:
            is_open = self._reader.is_alive()
            if found := re.search(pattern, self.text):
                return found[0]
            assert is_open and time.monotonic() < deadline, f"No {pattern!r} in:\n{self.text}"
            time.sleep(0.1)

    def press_enter(self) -> int:
        """Returns the program's exit code."""
        assert self.process.stdin
        self.process.stdin.write(b"\r\n")
        self.process.stdin.close()
        return self.process.wait(PATIENCE)


class Wine:
    def __init__(self, prefix: Path) -> None:
        self.drive = prefix / "drive_c"
        self.environment = os.environ | {
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": _OVERRIDES,
            "LC_ALL": "C.UTF-8",
            "PYTHONDONTWRITEBYTECODE": "",
        }

    def path(self, path: Path) -> str:
        return "\\".join(("C:", *path.relative_to(self.drive).parts))

    def run(self, *command: str) -> None:
        quiet = subprocess.DEVNULL
        subprocess.run(
            command, env=self.environment, stdout=quiet, stderr=quiet, check=True, timeout=PATIENCE
        )

    @contextmanager
    def launch(self, launcher: Path, *arguments: str) -> Iterator[Window]:
        """From another folder, as Explorer does for a dropped file. Only cmd.exe is ended afterwards."""
        command = ["wine", "cmd", "/c", "call", self.path(launcher), *arguments]
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            command, env=self.environment, cwd=self.drive, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
        )
        try:
            yield Window(process)
        finally:
            process.kill()
            process.wait()

    def take_browser_address(self) -> str:
        """What Windows was last asked to show in the default browser."""
        record, deadline = self.drive / "opened.txt", time.monotonic() + 30
        while not (record.exists() and (address := record.read_text()).endswith("\n")):
            assert time.monotonic() < deadline, "No browser was opened."
            time.sleep(0.1)
        record.unlink()
        return address.strip().strip('"')


@contextmanager
def new_prefix(folder: Path) -> Iterator[Wine]:
    wine = Wine(prefix := folder / "prefix")
    prefix.mkdir()
    runtime = conda_packages(folder / "ucrt", "--platform=win-64", "ucrt")["ucrt"].folder / "ucrtbase.dll"
    try:
        wine.run("wine", "winecfg", "-v", "win10")
        wine.run("wineserver", "--wait")
        shutil.copy(runtime, wine.drive / "windows/system32")
        wine.run("wineserver", "--persistent")
        # A default browser that only notes the address.
        opening, browser = r"HKCR\http\shell\open", r'cmd /c echo "%1"> C:\opened.txt'
        wine.run("wine", "reg", "delete", opening, "/f")
        wine.run("wine", "reg", "add", rf"{opening}\command", "/ve", "/d", browser, "/f")
        yield wine
    finally:
        subprocess.run(["wineserver", "--kill"], env=wine.environment)
