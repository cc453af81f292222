"""The standard report, in one call."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from reliability_core.life import checks
from reliability_core.life.data import as_life_data
from reliability_core.life.estimate import Sides
from reliability_core.life.rows import Rows

if TYPE_CHECKING:
    from reliability_core.project import Study
    from reliability_core.project.kinds import Data

    from .contents import Report


def write_report(
    data: Data,
    path: str | PathLike[str],
    *,
    workbook: str | PathLike[str] | None = None,
    title: str | None = None,
    author: str | None = None,
    notes: str | None = None,
    confidence: float = 0.9,
    sides: Sides = "two",
    length: Literal["short", "full"] = "full",
) -> None:
    """Write the data, its Weibull plot and the comparison of models to one HTML or Word file.

    Groups, failure modes and stress levels in the data each add their analysis. An analysis that the data
    cannot support appears as the reason why. The file opens with no network. Any other kind of data gets the
    analyses of its own page instead, and so does an S-N test or a test of several stresses.

    Parameters
    ----------
    data : LifeData, RepairLog, Readings, StaircaseTest or StepStressTest
        What to analyse.
    path : str or path-like
        The file to write: Word if its name ends in ".docx", and otherwise HTML. One that exists is replaced.
    workbook : str or path-like, optional
        An xlsx file to write too, with every result table unrounded, and the data.
    title : str, optional
        By default "Life data analysis: NAME", after the file that the data was read from.
    author : str, optional
        Named under the title.
    notes : str, optional
        Plain text, shown after the conclusions.
    confidence : float, default 0.9
        The level of every bound, from 0.5 to 0.9999. Tests use one minus it as their significance.
    sides : {"two", "lower", "upper"}, default "two"
        Which bounds to give. "lower" is the cautious side: the least life and reliability.
    length : {"full", "short"}, default "full"
        "short" gives each analysis's conclusions, cautions, chart and figures, and leaves out the rest.

    Raises
    ------
    DataError
        If `data` is none of those, or an option is not valid.
    OSError
        If a file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> from pathlib import Path
    >>> import reliability_core as rc
    >>> fans = rc.LifeData.from_times([410, 620, 790, 1150], suspensions=[1200], unit="hours")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "fans.html")
    ...     rc.write_report(fans, path, title="Fan life", confidence=0.95)
    ...     html = path.read_text(encoding="utf-8")
    >>> "5 units: 4 failed, 1 still running" in html
    True
    """
    from .contents import gather
    from .workbook import report_workbook

    data = data if isinstance(data, Rows) else as_life_data(data)
    checks.one_of("length", length, ("short", "full"))
    study = standard_study(data)
    set_options(study, title=title, author=author, notes=notes, confidence=confidence, sides=sides)
    report = gather(study, length=length)
    Path(path).write_bytes(report_file(report, Path(path).suffix))
    if workbook is not None:
        Path(workbook).write_bytes(report_workbook(report))


def report_file(report: Report, suffix: str) -> bytes:
    if suffix.lower() == ".docx":
        from .word import report_docx

        return report_docx(report)
    from .page import report_html

    return report_html(report).encode(errors="replace")


def standard_study(data: Data) -> Study:
    from reliability_core.project import DataSet, Project

    project = Project()
    project.add(
        DataSet(Path(data.source.name).stem if data.source.sha256 else data.source.name or "Data", data)
    )
    return project.study()


def set_options(
    study: Study,
    *,
    title: str | None,
    author: str | None,
    notes: str | None,
    confidence: float | None,
    sides: str | None,
) -> None:
    """Those that are None stay as they are."""
    from reliability_core.project.choices.report import AUTHOR, NOTES, TITLE
    from reliability_core.project.study import CONFIDENCE, SIDES

    for choice, value in ((TITLE, title), (AUTHOR, author), (NOTES, notes), (SIDES, sides)):
        if value is not None:
            study.set(choice, value)
    if confidence is not None:
        study.set(CONFIDENCE, round(100 * float(checks.between("confidence", confidence, 0, 1)), 10))
