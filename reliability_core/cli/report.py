"""weibull-lab report FILE... -o FOLDER: write reports without the dashboard."""

import argparse
import glob
import io
import sys
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from reliability_core.errors import AmbiguousDataError, DataError, ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices import confidence_percentage
from reliability_core.project.choices.report import LENGTH
from reliability_core.project.file import SUFFIX, is_project_file, project_bytes, read_project
from reliability_core.project.kinds import table_options
from reliability_core.views.report.standard import report_file, set_options, standard_study

from . import newer_file
from .reader_flags import add_reader_flags, advice, reader_keywords
from .reading import open_file, read_data


def main(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected on Windows, output takes a code page that would lose the exponent of 10⁹.
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = _options(arguments)
    files = options.files
    failed = []
    for number, (file, path) in enumerate(zip(files, _reports(files, options), strict=True), 1):
        print(f"[{number}/{len(files)}] {file}", flush=True)
        try:
            if options.replace_with:
                _write_with_newer_file(file, path, options)
            else:
                _write(_study(file, options), path, options.length)
        except Exception as error:  # Whatever it was, the other files still get their reports.
            failed.append(file)
            print(f"  No report for {file}: {_cause(error)}", file=sys.stderr, flush=True)
    print(f"Wrote {len(files) - len(failed)} of {len(files)} reports to {options.output}", flush=True)
    if failed:
        print(f"Failed: {', '.join(map(str, failed))}", file=sys.stderr)
    return 1 if failed else 0


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    options.files = list(dict.fromkeys(_expanded(options.files)))
    options.name = None
    try:
        if options.output.suffix.lower() == ".docx" and not options.output.is_dir():
            if len(options.files) > 1 or options.format == "html":
                raise DataError(
                    f"{options.output} is one Word file. For several, give a folder and --format docx."
                )
            options.output, options.name, options.format = options.output.parent, options.output.stem, "docx"
        if options.replace_with and len(options.files) > 1:
            raise DataError("--replace-with takes one project file.")
        if (options.data_set or options.accept) and not options.replace_with:
            raise DataError("--data-set and --accept go with --replace-with.")
        table_options(reader_keywords(options))
        if options.confidence is not None:
            confidence_percentage("--confidence, a percentage,", options.confidence)
        options.output.mkdir(parents=True, exist_ok=True)
    except (DataError, OSError) as error:
        parser.error(_cause(error))
    return options


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="weibull-lab report",
        usage="%(prog)s FILE... -o FOLDER [options]",
        description="Write a report and a workbook of its tables for each file. A spreadsheet gets the "
        "data, the Weibull plot and the comparison of models, or the page for its kind of data; "
        "a project gets what its Report page shows.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="spreadsheets or project files")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="made if absent; or NAME.docx, for one Word file",
    )
    parser.add_argument("--format", choices=("html", "docx"), help="docx is a Word file; default: html")
    for name in ("title", "author", "notes"):
        parser.add_argument(f"--{name}", metavar="TEXT", help=f"the report's {name}")
    parser.add_argument(
        "--length",
        choices=("short", "full"),
        help="short is at most three pages for an analysis; default: full, or what was chosen in a project",
    )
    parser.add_argument("--confidence", type=float, metavar="PERCENT", help="default: 90")
    parser.add_argument("--sides", choices=("two", "lower", "upper"), help="default: two")
    parser.add_argument(
        "--strict",
        action="store_true",
        help="where the reading is in doubt, ask; default: write the report with the doubt at its top",
    )
    newer_file.add_flags(parser)
    add_reader_flags(parser)
    return parser


def _expanded(names: Sequence[str]) -> Iterator[Path]:
    """Windows shells leave *.xlsx to the program."""
    for name in names:
        matches = [] if Path(name).exists() else sorted(glob.glob(name))  # noqa: PTH207
        yield from map(Path, matches or [name])


def _reports(files: Sequence[Path], options: argparse.Namespace) -> Iterator[Path]:
    """Numbered where one report would overwrite another, or a file that is being read."""
    taken = {str(file.resolve()).casefold() for file in (*files, options.replace_with) if file}
    for file in files:
        base = file.name.removesuffix(SUFFIX) if file.name.endswith(SUFFIX) else file.stem
        base = options.name or base
        for stem in (base if number == 1 else f"{base}-{number}" for number in count(1)):
            report = options.output / f"{stem}.{options.format or 'html'}"
            paths = {str(path.resolve()).casefold() for path in (report, _workbook_of(report))}
            if taken.isdisjoint(paths):
                taken |= paths
                yield report
                break


def _workbook_of(report: Path) -> Path:
    return report.with_name(f"{report.stem}-tables.xlsx")


def _study(file: Path, options: argparse.Namespace) -> Study:
    with file.open("rb") as opened:
        start = opened.read(200)
    if is_project_file(file.name, start):
        study = read_project(file.read_bytes(), file.name).study()
        _tell_stored_doubts(study, options.strict)
    else:
        given = open_file(file, options.claims)
        study = standard_study(read_data(given, reader_keywords(options), strict=options.strict))
    _set_flags(study, options)
    return study


def _write_with_newer_file(file: Path, path: Path, options: argparse.Namespace) -> None:
    content = file.read_bytes()
    if not is_project_file(file.name, content):
        raise DataError("--replace-with needs a project file. Save one from the dashboard.")
    project = read_project(content, file.name)
    replaced = newer_file.replace_in(project, options)
    saved = project_bytes(project)  # Before the flags, which are for this run only.
    _tell_stored_doubts(project.study(), options.strict)
    _set_flags(project.study(), options)
    told = newer_file.what_changed(project, replaced)
    _write(project.study(), path, options.length)
    written = newer_file.save(saved, told, file, path)
    print(told + "".join(f"  Written: {each}\n" for each in written), end="", flush=True)


def _set_flags(study: Study, options: argparse.Namespace) -> None:
    confidence = None if options.confidence is None else options.confidence / 100
    words = {name: getattr(options, name) for name in ("title", "author", "notes", "sides")}
    set_options(study, confidence=confidence, **words)


def _tell_stored_doubts(study: Study, strict: bool) -> None:
    """No flag can settle these, since a project is never read from its spreadsheet again."""
    from reliability_core.views.reading import doubts
    from reliability_core.views.report.contents import data_sets_of

    told = doubts(data_sets_of(study), insisted=False)
    if told and strict:
        raise DataError(f"{' '.join(told)} Settle that on the dashboard's Data page, and save the project.")
    for doubt in told:
        print(f"  In doubt: {doubt}", file=sys.stderr, flush=True)


def _write(study: Study, path: Path, length: str | None) -> None:
    # Late, so that --help and a wrong flag answer at once.
    from reliability_core.views.report.contents import gather
    from reliability_core.views.report.workbook import report_workbook

    length = length or (study.get(LENGTH) if study.is_set(LENGTH) else "full")
    report = gather(study, length="short" if length == "short" else "full")
    content, workbook = report_file(report, path.suffix), report_workbook(report)
    _workbook_of(path).write_bytes(workbook)
    path.write_bytes(content)
    for conclusion in report.conclusions:
        print(f"  {conclusion.heading}: {conclusion.section.answer}")
    print(f"  Written: {path}", flush=True)


def _cause(error: Exception) -> str:
    if isinstance(error, AmbiguousDataError):
        return advice(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.strerror}: {error.filename}"
    if isinstance(error, ReliabilityError | OSError):
        return str(error)
    return f"This is a fault in Weibull Lab ({type(error).__name__}: {error})."
