"""weibull-lab report PROJECT --replace-with FILE: next month's file, for a scheduled job."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from reliability_core.errors import DataError
from reliability_core.project import DataSet, Project, Study, Upload
from reliability_core.project.file import SUFFIX
from reliability_core.project.kinds import read_file
from reliability_core.reading.log.phrases import quoted

from .reader_flags import flag_of, reader_keywords
from .reading import open_file


@dataclass(frozen=True)
class Replaced:
    earlier: DataSet
    now: DataSet
    accepted: list[str]


def add_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "next month's file",
        "For one project. It also writes the updated project and what changed. A question writes nothing.",
    )
    group.add_argument("--replace-with", type=Path, metavar="FILE", help="a newer file, in place of the data")
    group.add_argument("--data-set", metavar="NAME", help="whose data it replaces, where there are several")
    group.add_argument(
        "--accept",
        action="store_true",
        help="go on where it differs from the earlier file, as by other headers or fewer failures",
    )


def replace_in(project: Project, options: argparse.Namespace) -> Replaced:
    """A question is raised, and leaves the project as it was."""
    from reliability_core.project.newer_file import first_options, queries, replace_data

    earlier = _data_set(project, options.data_set)
    file = open_file(options.replace_with, options.claims)
    keywords = first_options(earlier, file, reader_keywords(options))
    reading = read_file(file, keywords)
    asked = queries(project, earlier, file, keywords, reading)
    # --accept does not stand for an answer, such as this month's date of observation.
    if open_ones := [query for query in asked if query.keyword or (reading.data and not options.accept)]:
        lines = (
            f"\n    {q.text} "
            + (f"Answer with {flag_of(q.keyword)}." if q.keyword else "To go on, give --accept.")
            for q in open_ones
        )
        raise DataError(f"There are questions about “{file.name}”:{''.join(lines)}")
    if reading.data is None:
        raise reading.error or DataError("There is no data.")
    upload = Upload(file.name, file.content, keywords)
    # A job that names the data set must find it again next month.
    now = replace_data(project, earlier.name, reading.data, upload, rename=options.data_set is None)
    return Replaced(earlier, now, [query.text for query in asked])


def save(saved: bytes, told: str, source: Path, report: Path) -> list[Path]:
    """The project goes last, and whole or not at all: until then the job can be run again."""
    stem = source.name.removesuffix(SUFFIX) if source.name.endswith(SUFFIX) else source.stem
    changes, target = report.with_name(f"{report.stem}-changes.txt"), report.with_name(stem + SUFFIX)
    changes.write_text(told, encoding="utf-8", errors="replace")
    if target.exists():
        target.with_name(f"{stem}-before{SUFFIX}").write_bytes(target.read_bytes())
    partial = target.with_name(f"{target.name}.part")
    partial.write_bytes(saved)
    partial.replace(target)
    return [changes, target]


def _data_set(project: Project, name: str | None) -> DataSet:
    own = {
        n: each
        for n, each in project.data_sets.items()
        if project.whole_of(each) is each and not each.example
    }
    if not own:
        raise DataError("The project has no data of its own to replace.")
    if name is None and len(own) == 1:
        return next(iter(own.values()))
    if name not in own:
        raise DataError(f"Say with --data-set whose data it replaces: {quoted(own, 'or')}.")
    return own[name]


def what_changed(project: Project, replaced: Replaced) -> str:
    from reliability_core.project.newer_file import as_before
    from reliability_core.views import changes, subsets

    before = as_before(project, replaced.now.name, replaced.earlier)
    lines = [f"Accepted: {text}" for text in replaced.accepted]
    for each in (replaced.now, *project.subsets_of(replaced.now.name)):
        section = changes.changes(Study(before, before.data_sets[each.name]), Study(project, each))
        said = dict.fromkeys([*subsets.warnings([each]), *changes.as_text(section)])
        lines += [f"What changed in “{each.name}”", *(f"  {line}" for line in said)]
    section = changes.conclusions(before.study(), project.study())
    lines += [f"Every conclusion on “{project.active}”", *(f"  {line}" for line in changes.as_text(section))]
    return "".join(f"{line}\n" for line in lines)
