"""Finds what separates the cells of a text file, from its first lines."""

from __future__ import annotations

import re

from reliability_core.errors import AmbiguousDataError
from reliability_core.reading.cells import loads, numbers, units, words

from . import spaced

_QUOTED = re.compile(r'"[^"\n]*"')


def without_quoted_separators(line: str) -> str:
    return _QUOTED.sub(lambda cell: re.sub("[\t;|,]", "_", cell[0]), line)


def find_separator(sample: list[str]) -> str:
    """A tab, semicolon, bar, comma or space, or "" for one column."""
    if _ends_in_spaced_numbers(sample):
        return " "
    lines = list(map(without_quoted_separators, sample))
    shares = _shares_of_lines(lines)
    for separator, share in shares.items():
        if _separates(separator, share, lines):
            return separator if separator != "," else _comma_or_not(lines)
    if shares.get(",") and any(map(_is_comma_header, lines)):
        return ","
    return " " if spaced.has_columns(sample) else ""


def _ends_in_spaced_numbers(sample: list[str]) -> bool:
    """The commas of a long preamble say nothing of the table under it."""
    table = [re.fullmatch(r" *[-+.\deE]+( +[-+.\deE]+)+ *", line) for line in sample[-5:]]
    return len(sample) > 5 and all(table) and all("  " in line.strip() for line in sample[-5:])


def _shares_of_lines(lines: list[str]) -> dict[str, float]:
    """For each separator, in order of preference, the share of the lines that hold it."""
    data = [line for line in lines if re.search(r"\d", line) and not spaced.COMMENT.match(line)] or lines
    # Titles and notes have separators of their own, so the lines that are mostly digits count most.
    weights = [0.2 + len(re.findall(r"\d", line)) / len(line) for line in data]
    return {
        mark: sum(weight for line, weight in zip(data, weights, strict=True) if mark in line) / sum(weights)
        for mark in ("\t;|," if data else "")
    }


def _separates(mark: str, share: float, lines: list[str]) -> bool:
    is_comma_table = len({line.count(",") for line in lines}) == 1 and _is_comma_header(lines[0])
    is_rare = share < 1 or len(lines) == 2  # A lone row makes no rule.
    if is_comma_table and is_rare and mark not in lines[0]:  # It stands within a cell.
        return False
    in_header = mark != "," and any(mark in line for line in lines[:3])
    return share >= 0.5 or (in_header and share > 0.15)


def _is_comma_header(line: str) -> bool:
    """Whether a line names several columns, rather than one as "Life, hours" does."""
    cells = [cell.strip() for cell in units.without_brackets(line).split(",")]
    if len(cells) < 2 or any(numbers.written(cell) for cell in cells) or numbers.written(line):
        return False
    is_time = words.lexicon("header").tags(cells[0]) & {"time", "life"}
    return not (len(cells) == 2 and is_time and ", " in line and units.unit_named(cells[1]))


def _comma_or_not(lines: list[str]) -> str:
    """Commas may be inside the numbers of one column, or of columns set apart by spaces."""
    with_comma = [line.strip() for line in lines if "," in line and re.search(r"\d", line)]
    inside = [line for line in with_comma if not re.search(r"(?<!\d),|,(?!\d)", line)]
    first = next((n for n, line in enumerate(lines) if line.strip() in inside), 0)
    if len(inside) < 0.7 * len(with_comma) or _end_in_comma_header(lines[:first]):
        return ","
    return _separator_around_numbers(lines, inside, has_header=first > 0)


def _end_in_comma_header(lines: list[str]) -> bool:
    """The heading of the table's first part, such as "85 °C", may stand between the header and the rows."""
    if len(lines) > 1 and "," not in lines[-1] and ", " not in lines[-2]:
        names_part = "group" in words.lexicon("header").tags(lines[-1]) or units.stress_level(lines[-1])
        lines = lines[:-1] if names_part or loads.states_ratio(lines[-1]) else lines
    return bool(lines) and _is_comma_header(lines[-1])


def _separator_around_numbers(lines: list[str], inside: list[str], has_header: bool) -> str:
    """`inside` are the lines whose every comma stands between digits."""
    digits = re.findall(r"[\d.,]*,[\d.,]*", "\n".join(inside))
    if not all(map(numbers.decimal_shown, digits)):
        return ","
    if spaced.has_columns(lines):
        return " "
    if not all(map(numbers.written, inside)):
        return ","
    some_without = any(numbers.written(line) and "," not in line for line in lines)
    if has_header or some_without or set(map(numbers.decimal_shown, digits)) <= {"either"}:
        return ""
    if any("." in number for number in digits):
        return "" if all(re.search(r"\.\d{3},|,\d{3}\.", number) for number in digits) else ","
    left, _, right = inside[0].partition(",")
    raise AmbiguousDataError(
        f"Is “{inside[0]}” one number with a decimal comma, or two cells?",
        "separator",
        {"none": f"One number: {left}.{right}", "comma": f"Two cells: {left} and {right}"},
    )
