"""Build the portable Windows zip. It runs no Windows program, so any system will do.

Needs micromamba on the PATH, and uv in this Python. See docs/windows.md.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
BUNDLED = ROOT / "windows" / "bundled"
PYTHON = "3.13"

# What is taken from each conda package. Windows 10 has its own C runtime (ucrt).
INTERPRETER = {
    "python": ["python.exe", "python3*.dll", "DLLs", "Lib"],
    "vc14_runtime": ["vcruntime140.dll", "vcruntime140_1.dll"],
    **{
        name: ["Library/bin/*.dll"]
        for name in ("bzip2", "libexpat", "libffi", "liblzma", "libmpdec", "libzlib", "openssl")
    },
}
# Their wheels hold no licence text, and conda-forge's packages of them do.
TEXT_FROM_CONDA = ("latex2mathml", "streamlit")
UNUSED = {
    "DLLs": "*.pdb *.ico *test*.pyd xxlimited* _sqlite3.pyd _tkinter.pyd",
    "Lib": "**/__pycache__ ensurepip idlelib pydoc_data sqlite3 test tkinter turtle.py turtledemo venv",
    "Lib/site-packages": """
        .lock bin etc share */direct_url.json */uv_cache.json
        **/tests **/*.a **/*.lib **/*.h **/*.pyi **/*.pxd **/*.pxi **/*.pyx
        matplotlib/mpl-data/sample_data PIL/_avif.*
        plotly/labextension plotly/package_data/widgetbundle.js plotly/package_data/datasets
        pyarrow/include pyarrow/src pyarrow/*dataset* pyarrow/*flight* pyarrow/*parquet* pyarrow/*s3*
        pyarrow/*substrait* pydeck/nbextension streamlit/.agents
    """,
}
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


class Part(NamedTuple):
    """A package that travels in the zip."""

    name: str
    version: str
    terms: str
    texts: list[Path]


class CondaPackage(NamedTuple):
    folder: Path
    part: Part


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="FOLDER", help="default: dist")
    parser.add_argument(
        "--constraints", type=Path, metavar="FILE", help="an earlier zip's licences/wheels.txt"
    )
    options = parser.parse_args()
    build(options.output, options.constraints)


def build(output: Path, constraints: Path | None = None) -> Path:
    if not shutil.which("micromamba"):
        sys.exit("The build needs micromamba on the PATH.")
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        top = work / "zip"
        interpreter = add_interpreter(top / "python", work)
        wheels = add_wheels(top / "python/Lib/site-packages", work, constraints)
        # Before pruning, which takes some of the texts.
        add_licences(top / "licences", {"interpreter": interpreter, "wheels": wheels})
        prune(top / "python")
        add_launcher(top)
        version = next(part.version for part in wheels if part.name == "weibull-lab")
        return pack(top, output / f"weibull-lab-{version}-windows.zip")


def run(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThe build failed at: {' '.join(map(str, command))}")


def conda_packages(prefix: Path, *wanted: str) -> dict[str, CondaPackage]:
    """As they were published: an installed copy may have this computer's paths written into it."""
    source = ["--override-channels", "--channel=conda-forge"]
    run("micromamba", "create", "--yes", "--no-pyc", "--prefix", prefix, *source, *wanted)
    packages = {}
    for file in prefix.glob("conda-meta/*.json"):
        record = json.loads(file.read_bytes())
        folder = Path(record["extracted_package_dir"])
        texts = [path for path in folder.glob("info/licenses/**/*") if path.is_file()]
        part = Part(record["name"], record["version"], record["license"], texts)
        packages[part.name] = CondaPackage(folder, part)
    return packages


def add_interpreter(python: Path, work: Path) -> list[Part]:
    packages = conda_packages(work / "interpreter", "--platform=win-64", f"python={PYTHON}")
    python.mkdir(parents=True)
    for name, patterns in INTERPRETER.items():
        for pattern in patterns:
            if not (found := list(packages[name].folder.glob(pattern))):
                sys.exit(f"The package {name} no longer holds {pattern}.")
            for path in found:
                (shutil.copytree if path.is_dir() else shutil.copy)(path, python / path.name)
    # With this file, Python ignores PYTHONPATH, the registry, and any other Python on the computer.
    (python / f"python{PYTHON.replace('.', '')}._pth").write_text(".\nDLLs\nLib\nLib/site-packages\n")
    return [packages[name].part for name in INTERPRETER]


def add_wheels(site: Path, work: Path, constraints: Path | None) -> list[Part]:
    uv = [sys.executable, "-m", "uv"]
    run(*uv, "build", "--wheel", "--out-dir", work, ROOT)
    options = [
        "--python-platform=x86_64-pc-windows-msvc",
        f"--python-version={PYTHON}",
        "--only-binary=:all:",
    ]
    options += [f"--python={sys.executable}", f"--target={site}", "--link-mode=copy"]
    options += [f"--constraints={constraints}"] if constraints else []
    run(*uv, "pip", "install", *options, *work.glob("*.whl"))
    donors = conda_packages(work / "texts", "--no-deps", *TEXT_FROM_CONDA)
    parts = [wheel_part(wheel) for wheel in metadata.distributions(path=[str(site)])]
    for part in parts:
        if part.name in TEXT_FROM_CONDA:
            part.texts.extend(donors[part.name].part.texts)
    return parts


def wheel_part(wheel: metadata.Distribution) -> Part:
    about = wheel.metadata
    classified = [line for line in about.get_all("Classifier", []) if line.startswith("License ::")]
    # Some put their whole text in "License".
    names = [*about.get_all("License-Expression", []), *classified, *about.get_all("License", [])]
    terms = next((name.rpartition(":: ")[2] for name in names if "\n" not in name), "see its folder")
    texts = [
        Path(file.locate())
        for file in wheel.files or ()
        if LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyi", ".js")
    ]
    return Part(wheel.name, wheel.version, terms, texts)


def add_licences(folder: Path, lists: dict[str, list[Part]]) -> None:
    for title, parts in lists.items():
        for part in parts:
            if not part.texts:
                sys.exit(f"{part.name} comes with no licence text. Find one before it is passed on.")
            (folder / part.name).mkdir(parents=True)
            # Numbered, as many share a name, and their own folders would make long paths.
            for number, text in enumerate(sorted(part.texts), 1):
                name = f"{number}-{text.parent.name}-{text.stem}{text.suffix or '.txt'}"
                shutil.copy(text, folder / part.name / name)
        # Ours is left unpinned, so that the list can constrain the build of another version.
        lines = [
            f"{'# ' * (part.name == 'weibull-lab')}{part.name}=={part.version}  # {part.terms}\n"
            for part in sorted(parts, key=lambda part: part.name.lower())
        ]
        (folder / f"{title}.txt").write_text("".join(lines), encoding="utf-8", newline="\r\n")


def prune(python: Path) -> None:
    for folder, patterns in UNUSED.items():
        for pattern in patterns.split():
            remove(list((python / folder).glob(pattern)))


def remove(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def add_launcher(top: Path) -> None:
    shutil.copy(BUNDLED / "start.py", top / "python")
    for name in ("Weibull Lab.cmd", "Read me.txt"):
        # cmd.exe can miss a label in a file with other line ends, and reads no UTF-8.
        (top / name).write_text((BUNDLED / name).read_text("ascii"), "ascii", newline="\r\n")


def pack(top: Path, target: Path) -> Path:
    """With no folder at the top, since "Extract All" makes one, and paths must stay short."""
    files = {path.relative_to(top).as_posix(): path for path in sorted(top.rglob("*")) if path.is_file()}
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, path in files.items():
            archive.write(path, name)
    unpacked = sum(path.stat().st_size for path in files.values())
    print(f"{target}: {target.stat().st_size / 1e6:.0f} MB")
    print(f"Unpacked: {unpacked / 1e6:.0f} MB in {len(files):,} files")
    print(f"Longest path: {max(map(len, files))} characters")
    return target


if __name__ == "__main__":
    main()
