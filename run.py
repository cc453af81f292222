"""Start Weibull Lab from a checkout, with nothing but Python.

    python run.py [FILE] [--port N] ...   the dashboard; the options are those of weibull-lab
    python run.py test [pytest options]   the tests

The first run makes the virtual environment .venv and installs into it.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def mend_import_path() -> None:
    """pip notes this folder in UTF-8, which Python 3.11 reads in the locale's encoding. ASCII suits both."""
    packages = "Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"
    for note in ENVIRONMENT.glob(f"{packages}/*weibull_lab.pth"):
        if not note.read_bytes().isascii():
            note.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n")


def install(extra: str) -> None:
    """Only when the dependencies have changed or the folder has moved, so later starts need no network."""
    mend_import_path()  # Or an environment made by an older release may not even run pip.
    listed = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted = hashlib.sha256(listed + bytes(ROOT)).hexdigest()
    receipt = ENVIRONMENT / f"installed{extra}.txt"
    if PYTHON.exists() and receipt.exists() and receipt.read_text() == wanted:
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, clear=True)
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        f".{extra}",
    ]
    if subprocess.call(pip, cwd=ROOT):
        sys.exit("The installation failed: see pip's message above. Run the same command to try again.")
    mend_import_path()
    receipt.write_text(wanted)


def hand_over(command: list[str]) -> int:
    """The command ends when this one does, however that is ended."""
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows has no true exec, so the command watches this process.
    try:
        return subprocess.call(command, env=os.environ | {"WEIBULL_LAB_LAUNCHER": str(os.getpid())})
    except KeyboardInterrupt:
        return 0


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Weibull Lab needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        install("[test]")
        # Many tests start a new Python, which would compile these again where it may not keep the result.
        subprocess.call([str(PYTHON), "-m", "compileall", "-q", "reliability_core", "pages"], cwd=ROOT)
        # The workers already fill the cores.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        workers = f"--numprocesses={min(os.cpu_count() or 1, 4)}"
        return subprocess.call(
            [str(PYTHON), "-m", "pytest", workers, "--dist=worksteal", *arguments[1:]], cwd=ROOT
        )
    install("")
    return hand_over([str(PYTHON), "-P", "-m", "reliability_core.cli", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
