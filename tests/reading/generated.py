"""Strategies: the other tests' tables with cells changed, and their files with bytes changed."""

import io
import re
import zipfile
from functools import cache

from hypothesis import strategies as st

from reliability_core.errors import DataError
from reliability_core.reading.files import read_grids
from tests.degradation import tables as readings
from tests.repairs import test_reading as logs
from tests.repairs import test_reading_other_columns as wider_logs
from tests.shared_files import DATA

from . import cases, doubtful, test_staircases, test_step_stress
from .written import zipped

# fmt: off
ODD_CELLS = [
    "", "0", "-1", "0.5", "1e308", "1e-320", "1e999", "9" * 20, "9" * 400, "inf", "NaN", "NA", "-", "*",
    "?", "+", "1,200", "1.200", "٣", "²", "10⁹⁹⁹", "½", "5+", "<0", "9-3", "0-0", "(0, inf)", "3/0", "7/5",
    "99999:59", "5%", "3 h", "2 km", "85 °C", "-300 °C", "2024-02-30", "0001-01-01", "9999-12-31",
    "Feb 2024", "13/01/24", "45302", "#N/A", "=A1", "Total", "Note", "{}", "{0", "%s", "\\", "(", '"',
    "a\nb", "a,b", "a=b", "(blank)", "ß", "İ",
]
ODD_ATTRIBUTES = [
    "", "0", "-1", "1", "2", "3.5", "99999", "4294967295", "9" * 30, "nan", "inf", "1e999", "x", "²", "A0",
    "XFD9", "A1:A", "B9:A1", "true", "s", "d", "e", "b", "date", "time", "P9999999999999D", "0001-01-01",
    "[h]", "0%;;",
]
# fmt: on
_MOST_ROWS = 40


def _texts(*collections):
    found = (each for collection in collections for each in collection.values())
    return [text for each in found if isinstance(text := each[0] if isinstance(each, tuple) else each, str)]


def _lines(texts, end):
    return [text.replace(end, "\n").replace("~", "") for text in texts]


TEXTS = {
    "lives": _texts(cases.PLAIN, cases.GROUPED, cases.ASKED, cases.REFUSED)
    + _lines(_texts(doubtful.RIVALS, doubtful.OTHER_KINDS, doubtful.CLEAR, doubtful.SETTLED), " / "),
    "repairs": _lines(
        _texts(logs.LAYOUTS, logs.COUNTS, logs.QUESTIONS, wider_logs.HIDDEN, wider_logs.TALLIES), "|"
    ),
    "readings": _texts(readings.CLEAR),
    "staircase": _lines(_texts(test_staircases.FORMS), " / "),
    "step_stress": _lines(_texts(test_step_stress.FORMS, test_step_stress.REFUSED), " / "),
}
_WORDS = {
    kind: sorted({cell for text in texts for cell in re.split("[,;\t\n]", text) if not cell.isdigit()})
    for kind, texts in TEXTS.items()
}


@cache
def files(*starts):
    """The tests' own small files that begin so."""
    contents = (path.read_bytes() for path in sorted(DATA.rglob("*.*")) if path.stat().st_size < 20_000)
    return [content for content in contents if content.startswith(starts)]


def _rows_of(text):
    try:
        grid = read_grids(text.encode())[0]
    except DataError:
        return [line.split(",") for line in text.split("\n")]
    held = {int(grid.rows[n]): grid.row(n) for n in range(min(len(grid), _MOST_ROWS))}
    return [held.get(row, [""] * len(grid.cells)) for row in range(max(held) + 1)]


def cells(kind):
    return st.sampled_from(ODD_CELLS) | st.sampled_from(_WORDS[kind]) | st.text(max_size=6)


@st.composite
def tables(draw, kind):
    """The rows of a table of this kind, after a few changes."""
    rows = _rows_of(draw(st.sampled_from(TEXTS[kind])))
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    for change in draw(st.lists(st.sampled_from(["cell"] * 4 + list(_CHANGES)), min_size=1, max_size=3)):
        row, column = draw(st.integers(0, len(rows) - 1)), draw(st.integers(0, len(rows[0]) - 1))
        if change == "cell":
            rows[row] = [*rows[row][:column], draw(cells(kind)), *rows[row][column + 1 :]]
        else:
            rows = _CHANGES[change](rows, row, column, draw(cells(kind)))
    return rows


_CHANGES = {
    "fill": lambda rows, r, c, cell: rows[: r or 1] + [[*x[:c], cell, *x[c + 1 :]] for x in rows[r or 1 :]],
    "end": lambda rows, r, c, cell: rows[: r + 1],
    "row again": lambda rows, r, c, cell: rows[: r + 1] + rows[r:],
    "drop row": lambda rows, r, c, cell: rows[:r] + rows[r + 1 :] or rows,
    "drop column": lambda rows, r, c, cell: [x[:c] + x[c + 1 :] or x for x in rows],
    "new column": lambda rows, r, c, cell: [[*x, x[c] if n else cell] for n, x in enumerate(rows)],
    "turn": lambda rows, r, c, cell: [list(x) for x in zip(*rows, strict=True)],
}


@st.composite
def spliced(draw, content, pieces):
    """With a few stretches replaced."""
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(content)))
        content = content[:at] + draw(pieces) + content[at + draw(st.sampled_from([0, 1, 1, 4, 30])) :]
    return content


@st.composite
def overwritten(draw, content):
    """A binary file of the same length, since its parts are found by their places."""
    content = bytearray(content)
    used = [at for at, byte in enumerate(content) if byte not in (0, 255)]
    for _ in range(draw(st.integers(1, 4))):
        at = min(draw(st.sampled_from(used)) + draw(st.integers(0, 3)), len(content) - 1)
        content[at] = draw(st.sampled_from([0, 1, 127, 255]) | st.integers(0, 255))
    return bytes(content)


@st.composite
def remarked(draw, xml):
    """Markup with other values, other text, or a tag lost or doubled. It mostly stays well formed."""
    for _ in range(draw(st.integers(1, 3))):
        pattern = draw(
            st.sampled_from([rb'(?<==")[^"]*', rb"(?<=>)[^<]+", rb"<[^<>]*/>", rb"<([\w:]+)[ >].*?</\1>"])
        )
        if found := [match for match in re.finditer(pattern, xml) if b"http" not in match[0][:4]]:
            match = found[draw(st.integers(0, len(found) - 1))]
            is_tag = pattern.startswith(b"<")
            others = [b"", match[0] * 2] if is_tag else [each.encode() for each in ODD_ATTRIBUTES]
            xml = xml[: match.start()] + draw(st.sampled_from(others)) + xml[match.end() :]
    return xml


@st.composite
def repacked(draw, content):
    """An xlsx or ods file with one part changed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = draw(
        st.sampled_from([n for n in parts if re.search(r"sheet\d|workbook|styles|Strings|content\.", n)])
    )
    return zipped(parts | {name: draw(remarked(parts[name]))})
