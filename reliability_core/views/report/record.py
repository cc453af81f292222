"""What a report states whichever analyses are picked: where the data came from, and the methods."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

import pandas as pd

from reliability_core.errors import ReliabilityError
from reliability_core.life import formatting
from reliability_core.life.data import Labels, LifeData
from reliability_core.project import DataSet, Study
from reliability_core.project.kinds import Data
from reliability_core.version import __version__
from reliability_core.views import subsets, wording
from reliability_core.views.blocks import Figures, ResultTable, SectionBlock
from reliability_core.views.view import Facts, View

_SIDES = {"two": "two-sided", "lower": "one-sided (lower)", "upper": "one-sided (upper)"}
SOFTWARE = ("Software", f"Weibull Lab {__version__}")


def origin(data_set: DataSet) -> Facts:
    data, source = data_set.data, data_set.data.source
    file = "File" if source.sha256 else "Source"
    facts = [
        ("Data set", data_set.name + (" (a built-in example)" if data_set.example else "")),
        (file, source.name or "Not read from a file"),
        ("SHA-256 checksum", source.sha256),
        ("Credit", source.credit),
        ("Subset", subsets.in_words(data_set.subset, data) if data_set.subset else ""),
        (f"{data_set.kind.counted_in.capitalize()}s", wording.totals(data)),
        ("Time unit", data.unit or "Not given"),
        ("How it was read", "\n".join(source.reading)),
        ("The reader's warnings", "\n".join(source.warnings)),
        ("Left out", _left_out(data)),
    ]
    return [(name, value) for name, value in facts if value and (name, value) != (file, data_set.name)]


def _left_out(data: Data) -> str:
    """A log's rows are set aside for a few reasons, which can all be given."""
    rows = data.source.left_out
    if not rows or isinstance(data, LifeData):
        return formatting.counted(len(rows), "row") if rows else "Nothing"
    reasons = Counter(row.reason for row in rows).most_common()
    return " ".join(f"{reason}: {formatting.counted(count, 'row')}." for reason, count in reasons)


def origin_in_one_line(data_set: DataSet) -> str:
    source = data_set.data.source
    said = (
        source.name or "Not read from a file",
        source.credit,
        source.left_out and f"{formatting.counted(len(source.left_out), 'row')} left out",
        *source.warnings,
    )
    return " ".join(f"{str(words).rstrip('.')}." for words in said if words)


def counts(data: Data) -> list[ResultTable]:
    """By failure mode and by group, where the data has them."""
    if not isinstance(data, LifeData) or not data.units:
        return []
    data = data.informative
    failed = data.count * ~data.is_suspension
    units = pd.DataFrame({"Units": data.count, "Failed": failed, "Still running": data.count - failed})
    tables = []
    if data.mode is not None and data.failures:
        by_mode = _summed(units[["Failed"]], "Failure mode", data.mode).query("Failed > 0")
        by_mode = by_mode.sort_values("Failed", ascending=False, kind="stable")
        by_mode["Share of failures"] = by_mode["Failed"] / data.failures
        tables.append(
            ResultTable("Failures by mode", by_mode, digits=3, percent_columns=["Share of failures"])
        )
    if data.group is not None:
        tables.append(ResultTable("Units by group", _summed(units, "Group", data.group)))
    return tables


def _summed(units: pd.DataFrame, name: str, labels: Labels) -> pd.DataFrame:
    named = pd.Series([label or "(none given)" for label in labels], name=name)
    return units.groupby(named, sort=False).sum().reset_index()


def left_out(data: Data) -> list[ResultTable]:
    rows = [(row.row, row.reason, " | ".join(filter(None, row.cells))) for row in data.source.left_out]
    frame = pd.DataFrame(rows, columns=["Row", "Why it was left out", "What it held"])
    return (
        [ResultTable("Rows left out", frame, "Rows are numbered as a spreadsheet shows them.")]
        if rows
        else []
    )


def confidence(study: Study) -> str:
    return f"{formatting.level(study.confidence)}, {_SIDES[study.sides]}"


def methods(study: Study, views: Iterable[View]) -> Facts:
    level = (
        f"{confidence(study)}. Tests use a significance of {formatting.level(study.significance)}. "
        "A requirement states its own one-sided level."
    )
    facts = [("Confidence", level)]
    for view in views:
        # An analysis that has no answer has said so in its own chapter.
        with suppress(ReliabilityError):
            facts += view.methods(study)
    scope = (
        "Bounds allow for the chance of which units were tested. They do not allow for a wrong model, or "
        "for service that differs from the test."
    )
    return [*facts, ("What bounds cover", scope)]


def estimates(blocks: Iterable[SectionBlock]) -> list[ResultTable]:
    """The headline figures among these blocks, unrounded."""
    figures = (figure for block in blocks if isinstance(block, Figures) for figure in block.items)
    found = {figure.label: figure.estimate for figure in figures if figure.estimate is not None}
    frame = wording.estimate_frame("Figure", found)
    frame["Confidence"] = [estimate.confidence for estimate in found.values()]
    frame["Bounds"] = [wording.method_name(estimate.method) for estimate in found.values()]
    return [ResultTable("Estimates", frame)] if found else []
