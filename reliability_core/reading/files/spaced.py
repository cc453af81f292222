"""Text that was typed or printed rather than exported: cells set apart by spaces, or lined up by eye."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from reliability_core.reading.cells import numbers, units, words
from reliability_core.reading.cells.grid import MOST_COLUMNS, check_size
from reliability_core.reading.cells.headers import head, is_value

_WORD = re.compile(r'"[^"]*"|[<>≤≥]=? ?\S+|\S+(?: \+(?!\S)| [(\[][^)\]]{0,300}+[)\]]| \d\d?:\d\d\S*)*')
_WIDE_GAP = re.compile(r"\s{2,}")
_LABELLED = re.compile(r"\s*(?:([^\W\d][^:=<\t,;]*?)\s*(?:[:=]|<-)\s*(?:c\(|\[)?|\[\d+\]|\[)?(.*?)[\]).]?\s*")
COMMENT = re.compile(r"(?:[#!%]+|//) .*[^\W\d]{3}")
_MOST_TYPED = 2_000_000
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 200, 200_000
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)
TOP_ROWS = 30


def sample_of(text: str) -> list[str]:
    """The first lines, less the empty ones."""
    return [line for line in text[:_SAMPLE_CHARACTERS].split("\n")[:_SAMPLE_LINES] if line.strip()]


def _later_shapes(text: str) -> list[str]:
    """Of the lines after the sample, one for each set that differs only in its digits."""
    pairs = zip(io.StringIO(text.translate(_DIGITS_ALIKE)), io.StringIO(text), strict=True)
    return [line.rstrip("\n") for line in dict(islice(pairs, _SAMPLE_LINES, None)).values() if line.strip()]


def listed_values(text: str) -> list[list[str]] | None:
    """Rows for lines such as "Failures: 12, 34, 56", or for one long line of times. Otherwise None."""
    lists = _lists(text) if len(text) <= _MOST_TYPED else []
    longest = max((len(values) for _, values in lists), default=0)
    if longest < 3:
        return None
    if all(label for label, _ in lists):
        check_size(longest, len(lists))
        columns = [[label, *values, *[""] * (longest - len(values))] for label, values in lists]
        return [list(row) for row in zip(*columns, strict=True)]
    check_size(sum(len(values) for _, values in lists))
    return [[value] for _, values in lists for value in values]


def _lists(text: str) -> list[tuple[str, list[str]]]:
    """Each line's label and values, if all have labels, or there is one line, or R printed them."""
    needs_labels = "\n" in text.strip() and not re.match(r"\s*\[1\]", text)
    lists = []
    for line in filter(str.strip, text.split("\n")):
        match = None if re.search(r"\s{500}", line) else _LABELLED.fullmatch(line)
        if not match or (needs_labels and not match[1]) or not (values := _values(match[2])):
            return []
        lists.append((match[1] or "", values))
    return lists


def _values(line: str) -> list[str]:
    has_gaps = re.search(r"[\s;]", line.strip())
    values = re.split(r"[,;]?\s+|;" if has_gaps else ",", line.strip().rstrip(",;"))
    one_number = not has_gaps and numbers.decimal_shown(line.strip())
    return [line.strip()] if one_number else values if all(map(numbers.written, values)) else []


def _words(line: str) -> list[str]:
    return [match[0].strip('"') for match in islice(_WORD.finditer(line), MOST_COLUMNS + 1)]


def has_columns(sample: list[str]) -> bool:
    """Whether spaces part cells, rather than stand inside one as in "1 200" or "350 h"."""
    lines = [line.strip() for line in sample if any(map(is_value, _words(line[:500])))]
    several = [line for line in lines if len(_words(line)) > 1]
    all_values = all(all(map(is_value, _words(line))) for line in several)
    if 2 * len(several) < len(lines) + (-1 if all_values else 1) or not several:
        return sum(bool(_WIDE_GAP.search(line)) for line in several) > 1
    whole = list(filter(None, map(numbers.written, several)))
    if 2 * len(whole) <= len(several) or _have_labels(several):
        return True
    return _header_parts(sample, lines, several, whole)


def _have_labels(lines: list[str]) -> bool:
    """Whether a word that is neither a unit nor a mark follows the number again and again."""
    rows = [_words(line) for line in lines if not numbers.written(line)]
    labels = Counter(row[1] for row in rows if len(row) == 2 and is_value(row[0]) and row[1][:1].isalpha())
    return max(labels.values(), default=0) >= 3


def _header_parts(
    sample: list[str], lines: list[str], several: list[str], whole: list[numbers.Written]
) -> bool:
    """Whether the header makes columns of lines that could each be one value, as `whole` reads them."""
    header = sample[max(0, [line.strip() for line in sample].index(lines[0]) - 1)]
    named = any(words.lexicon("header").tags(word) - {"time", "life", "failed"} for word in _words(header))
    if any(value.unit or value.mark or value.form != "plain" for value in whole):
        return named and all(value.mark for value in whole)
    return len(several) == len(lines) and (named or header.strip() == lines[0])


def split_on_spaces(text: str) -> Iterator[list[str]]:
    """A comment stays in one piece, unless it stands where a header would."""
    top, has_header = _top_of_table(sample_of(text))
    opening = enumerate(text[:_SAMPLE_CHARACTERS].split("\n")[:_SAMPLE_LINES])
    comments = {n: [line] for n, line in opening if COMMENT.match(line) and line not in top}
    return (comments.get(n, row) for n, row in enumerate(_split_lines(text, top, has_header)))


def _split_lines(text: str, top: list[str], has_header: bool) -> Iterator[list[str]]:
    table = top + list(filter(_is_data, _later_shapes(text)))
    lines = map(str.rstrip, io.StringIO(text))
    if len({len(_words(line)) for line in table}) <= 1:
        return _with_row_names(_words(line) if _is_row(line, top) else [line] for line in lines)
    rows = top[has_header:] or table
    width = Counter(len(_joined(_words(line))) for line in rows).most_common(1)[0][0]
    example = next((line for line in reversed(rows) if len(_words(line)) == width), "")
    edges = _edges(table)
    if len(edges) > 2:
        cut = (_cut(line, edges) for line in lines)
        is_full = width == len(edges) - 1
        return ((_names_over(row[0], example) or row) if is_full and len(row) == 1 else row for row in cut)
    if all(_WIDE_GAP.search(line.strip()) for line in table):
        return _with_row_names(_WIDE_GAP.split(line.strip(), MOST_COLUMNS) for line in lines)
    return _with_row_names(_names_over(line, example) or _cells_of(line, width) for line in lines)


def _names_over(line: str, row: str) -> list[str]:
    """A header's names, where wide gaps part them and each stands over a cell of the row."""
    if not _WIDE_GAP.search(line.strip()) or not _WIDE_GAP.search(row.strip()) or _is_data(line):
        return []
    middles = [sum(cell.span()) / 2 for cell in _WORD.finditer(row)]
    names = list(islice(re.finditer(r"\S+(?: \S+)*", line), len(middles) + 1))
    if len(names) == len(middles):
        return [name[0] for name in names]
    if len(_words(line)) == len(middles):
        return []
    over = {
        min(range(len(middles)), key=lambda n: abs(middles[n] - sum(name.span()) / 2)): name[0]
        for name in names
    }
    return [over.get(n, "") for n in range(len(middles))] if len(over) == len(names) else []


def _top_of_table(sample: list[str]) -> tuple[list[str], bool]:
    """The lines of data with the line above them, and whether there is such a line."""
    first = next((n for n, line in enumerate(sample) if _is_data(line)), 0)
    top = [line for line in sample[max(0, first - 1) :] if _is_data(line) or line is sample[first - 1]]
    return top, first > 0


def _is_data(line: str) -> bool:
    if COMMENT.match(line):
        return False
    cells = _words(line[:500])
    values = sum(map(is_value, cells))
    return values > 0 and (len(cells) - values <= 3 or is_value(cells[0]) or bool(_WIDE_GAP.search(line)))


def _is_row(line: str, table: list[str]) -> bool:
    """A title or a note stays in one piece."""
    return (
        not table
        or line.count(" ") <= table[-1].count(" ")
        or line in table
        or _is_data(line)
        or "  " in line
    )


def _edges(lines: list[str]) -> list[int]:
    """Where columns of fixed width begin: after each gap that runs down through every line."""
    if not any(_WIDE_GAP.search(line) for line in lines) or max(map(len, lines)) > 1_000:
        return []
    edges = [0, *_column_starts(lines), 10**9]
    cells = {cell for line in lines[1:] for cell in _cut(line, edges)}
    return (
        [] if any(len(_joined(_words(cell))) > 1 and is_value(_words(cell)[0]) for cell in cells) else edges
    )


def _column_starts(lines: list[str]) -> list[int]:
    width = max(map(len, lines))
    filled = "".join("x" if any(line[n : n + 1].strip() for line in lines) else " " for n in range(width))
    runs = [run.span() for run in re.finditer("x+", filled)]
    header, body = lines[0], lines[1:]
    # A gap between two words of one header, or of one status, has nothing under or over its right side.
    return [
        start
        for (_, end), (start, stop) in pairwise(runs)
        if start - end > 1 or (header[start:stop].strip() and any(line[start:stop].strip() for line in body))
    ]


def _cut(line: str, edges: list[int]) -> list[str]:
    if any(line[edge - 1 : edge].strip() for edge in edges[1:]):
        return [line]
    return [line[start:end].strip() for start, end in pairwise(edges)]


def _joined(cells: list[str]) -> list[str]:
    """Puts a unit back with its number, and the words of one status together."""
    joined: list[str] = []
    for cell in cells:
        unit = joined and len(cell) < 12 and cell != "S" and units.unit_named(cell) and is_value(joined[-1])
        if unit or (joined and _is_one_status(joined[-1], cell)):
            joined[-1] += " " + cell
        else:
            joined.append(cell)
    return joined


def _is_one_status(first: str, second: str) -> bool:
    if not (first.replace(" ", "").isalpha() and second.isalpha()):
        return False
    lead = words.status_tags(first) & {"not", "filler"}
    return bool(lead or not words.status_meaning(second)) and bool(words.status_meaning(f"{first} {second}"))


def _cells_of(line: str, width: int) -> list[str]:
    """The line's cells. A header with too many words has its known phrases put together."""
    cells = _words(line)
    if _is_data(line):
        return _joined(cells)
    while len(cells) > width:
        pair = next((n for n in range(len(cells) - 1) if _is_one_header(cells[n], cells[n + 1])), None)
        if pair is None:
            return cells if len(cells) == width + 1 else [line]
        cells[pair : pair + 2] = [f"{cells[pair]} {cells[pair + 1]}"]
    return cells


def _is_one_header(first: str, second: str) -> bool:
    phrases = list(words.lexicon("header").scan(words.tokens(f"{first} {second}")))
    return len(phrases) == 1 or second.islower() > first.islower() or second in ("No.", "No", "ID")


def with_tabs_throughout(text: str) -> str:
    """Puts tabs into a header or a row that was typed with spaces, among rows that have tabs."""
    rows = [line.strip().split("\t") for line in sample_of(text)]
    full = [row for row in rows if len(row) > 1 and is_value(row[0])]
    if not full or '"' in text or " " not in text:
        return text
    width = Counter(map(len, full)).most_common(1)[0][0]
    header, second, *_ = *text[:_SAMPLE_CHARACTERS].split("\n", 2), ""
    if header.count("\t") < width - 1 and second.strip().split("\t") in full:
        text = ("\t".join(_header_names(header, width)) or header) + text[len(header) :]
    too_few_tabs = rf"\n(?![^\t\n]*+(?:\t[^\t\n]*+){{{width - 1}}})(.+)"
    return re.sub(too_few_tabs, lambda line: "\n" + _with_tabs(line[1], width, full[0]), "\n" + text)[1:]


def _with_tabs(line: str, width: int, example: list[str]) -> str:
    cells = line.split()
    if len(cells) != width or not is_value(cells[0]):
        return line
    if all(map(is_value, cells + example)) and not re.search(r"(?<![\d.,])\d{1,3} \d{3}(?!\d)", line):
        return "\t".join(cells) if "\t" not in line or all(map(str.strip, line.split("\t"))) else line
    # Without a status among them, "1 200" may be one number and "12 samples" a note.
    word = next((place for place, cell in enumerate(cells) if not is_value(cell)), 0)
    has_status = words.status_meaning(cells[word]) and not any(map(is_value, example[word : word + 1]))
    return "\t".join(cells) if has_status else line


def _header_names(line: str, width: int) -> list[str]:
    """A name for each column, or none where the line may be a title."""
    names = re.split(r"\s{2,}|\t", line.strip())
    if len(names) != width:
        names = line.split()
        roles = ({"count"}, {"status"}, {"mode"})
        if not any(name.casefold() == "event" or head(name).tags in roles for name in names[1:]):
            return []
    return names if len(names) == width and not any(map(is_value, names)) else []


def without_padding_tabs(text: str) -> str:
    """Takes out tabs that were doubled to make columns look straight, where an empty cell means nothing."""
    sample = sample_of(text)
    top = _full_rows(sample)
    if (
        top
        and (_is_staggered(top) or "\t\t" in text)
        and _is_staggered(_full_rows(sample + _later_shapes(text)))
    ):
        return re.sub(r"(?m)^[ \t]+", "", re.sub(r"\t[ \t]+", "\t", text))
    return text


def _filled(row: list[str]) -> tuple[int, ...]:
    return tuple(n for n, cell in enumerate(row) if cell.strip())


def _full_rows(lines: list[str]) -> list[list[str]]:
    """The table's rows, without titles, notes and summaries, if all have as many filled cells."""
    rows = [line.split("\t") for line in lines]
    counts = [len(_filled(row)) for row in rows]
    if not rows:
        return []
    width = Counter(counts).most_common(1)[0][0]
    start = next(n for n, count in enumerate(counts) if count >= width)
    if start and any(map(is_value, rows[start])):
        return []
    table = [n for n in range(start, len(rows)) if _is_table_row(rows[n])]
    return [rows[n] for n in table] if all(counts[n] == width for n in table) else []


def _is_table_row(row: list[str]) -> bool:
    has_data = len(_filled(row)) > 1 or any(map(is_value, row))
    return has_data and not words.opens_with("\t".join(row), "summary")


def _is_staggered(rows: list[list[str]]) -> bool:
    return len(set(map(_filled, rows))) > 1 and len(set(map(len, rows))) > 1


def has_row_names(top: list[list[str]]) -> bool:
    """R and pandas print no header over their row numbers, which leaves the header one cell short."""
    if len(top) <= 2 or {len(row) for row in top[1:]} != {len(top[0]) + 1}:
        return False
    names = [row[0].strip() for row in top[1:]]
    counted = all(name.isdecimal() for name in names) and len(set(names)) == len(names)
    in_order = counted and names[:2] in (["0", "1"], ["1", "2"])
    return in_order and all(row[-1].strip() for row in top) and not any(map(is_value, top[0]))


def _with_row_names(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    top = list(islice(rows, TOP_ROWS))
    if has_row_names(top):
        top[0] = ["", *top[0]]
    return chain(top, rows)
