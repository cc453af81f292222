"""The keywords of the readers as flags, and their questions as advice on which to give."""

import argparse
from contextlib import suppress
from pathlib import Path
from typing import Any

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.project.kinds import KINDS, table_options

KEYWORDS = tuple(dict.fromkeys(keyword for kind in KINDS.values() for keyword in kind.keywords))

_HELP = {
    "sheet": ("NAME", "the sheet to read"),
    "header_row": ("N", "the row that holds the headers"),
    "layout": ("NAME", "how the table is laid out"),
    "time": ("COLUMN", "the column of times"),
    "columns": ("ROLES", 'such as "B=time, C=status"'),
    "status": ("MEANINGS", 'such as "1=failed, 0=running"'),
    "decimal": ("MARK", 'the decimal mark: "." or ","'),
    "date_order": ("ORDER", "whether the day or the month comes first"),
    "as_of": ("DATE", "when units with no end date were last seen, such as 2025-06-30"),
    "units_on_test": ("N", "how many units the test began with"),
    "unit": ("NAME", "the time unit, such as hours"),
    "stopped": ("HOW", "at a failure or at a time"),
    "truncated_below": ("TIME", "units were seen only if they outlived this"),
    "truncated_above": ("TIME", "units were seen only if they failed by this"),
    "separator": ("NAME", "between the cells of a text file, such as comma"),
    "encoding": ("NAME", "of a text file, such as cp1252"),
    "cell_range": ("RANGE", "the table with its header, such as B4:E40"),
    "across": ("ANSWERS", 'of a table of returns, such as "counts=running_totals, blanks=future, size=B"'),
    "returns_at": ("WHEN", "of returns counted by period: interval (default), or period_end as ReliaSoft"),
    "join": ("ANSWERS", 'of sales and claims: serial, period or none; or such as "sold=C, warranty=36"'),
    "kind": (
        "KIND",
        "repairs, readings, staircase or step_stress; fatigue, for an S-N test; or lives, to insist",
    ),
    "runouts": ("TIME", "units that reached this time were still running"),
    "events": ("MEANINGS", 'of a repair log, such as "CM=failure, PM=planned"'),
    "start": (
        "WHEN",
        "of a repair log: a date, an age, new, first_failure or first_row; of readings: a date",
    ),
    "end": ("WHEN", "of a repair log: a date, an age, last_failure or last_row"),
    "fleet": ("SHEET", "the sheet that lists a repair log's systems, or none"),
    "other_systems": ("NAMES", "systems that were watched and have no row in a repair log, or their count"),
    "repeats": ("HOW", "once or each: how a system's failures at one time count"),
    "blank_counts": ("HOW", "zero, one or leave_out: a repair log's empty counts of failures"),
    "invalid": ("HOW", "leave_out, running or as_written: specimens that are marked invalid"),
    "quantity": ("NAME", "of readings: which measurement to use"),
    "stress_unit": ("NAME", "of readings, a staircase or a step-stress test, such as kV"),
    "series": ("LABEL", "which of a file's staircases to use"),
    "profiles": ("STEPS", 'of a step-stress test: from time=stress, such as "0=10, 120=14"'),
    "times_from": ("WHEN", "of a step-stress test: test_start or last_step"),
    "step_times": ("WHAT", "a profile's times: step_start, step_end or hold"),
    "downtime_unit": ("NAME", "of a repair log's downtime, such as hours"),
}
_REPEATED = {
    "corrections": ("CELL=TEXT", "read this text in place of a cell's, such as B8=512; may be repeated"),
    "leave_out": ("ROW=REASON", 'such as "8=rig fault"; may be repeated'),
}


def add_reader_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("answers for the reader", "They apply to every spreadsheet given.")
    for keyword in KEYWORDS:
        value, meaning = (_HELP | _REPEATED).get(keyword, ("VALUE", None))
        action = "append" if keyword in _REPEATED else "store"
        group.add_argument(flag_of(keyword), action=action, metavar=value, help=meaning)
    group.add_argument("--claims", type=Path, metavar="FILE", help="claims to join to the sales in FILE")


def reader_keywords(options: argparse.Namespace) -> dict[str, Any]:
    given = {keyword: value for keyword in KEYWORDS if (value := getattr(options, keyword)) is not None}
    for keyword in given.keys() & _REPEATED.keys():
        pairs = (pair.partition("=") for pair in given[keyword])
        given[keyword] = {place.strip(): words.strip() for place, _, words in pairs}
    return given if "kind" in given else _with_their_kind(given)


def _with_their_kind(given: dict[str, Any]) -> dict[str, Any]:
    """Answers that only another kind's reader takes, such as the end of a log, say which kind is meant."""
    asked = [given, *(given | {"kind": key} for key in list(KINDS)[1:])]
    for keywords in asked:
        with suppress(DataError):
            table_options(keywords)
            return keywords
    knowing = (
        each for each, kind in zip(asked, KINDS.values(), strict=True) if set(given) <= set(kind.keywords)
    )
    return next(knowing, given)


def advice(question: AmbiguousDataError) -> str:
    return f"{question.question} {answers(question)}"


def answers(question: AmbiguousDataError) -> str:
    """In double quotes, which every shell understands."""
    flag = flag_of(question.keyword)
    return "\n    ".join([f"Answer with {flag}:", *question._listed(flag + '="{answer}"   {effect}')])


def flag_of(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")
