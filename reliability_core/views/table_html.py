"""A table as HTML, the same on a page and in the report."""

from html import escape
from numbers import Integral, Real

import pandas as pd

from reliability_core.life import formatting

from .blocks import ResultTable

MOST_ROWS = 500
# A cell of more characters is marked, so that a narrow page can give it room.
_SENTENCE = 40

STYLE = """
table.results { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
table.results th, table.results td {
  padding: 0.3rem 0.8rem; border-bottom: 1px solid rgba(133, 140, 150, 0.25); text-align: left;
}
table.results th { font-weight: 600; vertical-align: bottom; border-bottom-color: rgba(133, 140, 150, 0.7); }
table.results .number { text-align: right; }
table.results td.number { white-space: nowrap; }
table.results tr.strong td { font-weight: 600; }
table.results small { opacity: 0.75; margin-right: 0.5em; }
"""


def table_html(table: ResultTable) -> str:
    """The first MOST_ROWS rows; `table_caption` says where there are more."""
    numeric = number_columns(table)
    head = "".join(
        f"<th{_classes(name, numeric[c])}>{escape(name)}</th>" for c, name in enumerate(table.header)
    )
    body = []
    for r, row in enumerate(written_rows(table)):
        cells = "".join(_cell(table, (r, c), value, numeric[c]) for c, value in enumerate(row))
        body.append(f'<tr class="strong">{cells}</tr>' if r in table.strong_rows else f"<tr>{cells}</tr>")
    return f'<table class="results"><thead><tr>{head}</tr></thead><tbody>{"".join(body)}</tbody></table>'


def table_caption(table: ResultTable) -> str:
    rows = len(table.frame)
    more = f"The first {MOST_ROWS} of {rows:,} rows; the download has them all." if rows > MOST_ROWS else ""
    return f"{table.caption} {more}".strip()


def written_rows(table: ResultTable) -> list[list[str]]:
    """The first MOST_ROWS, as plain text."""
    shares = [name in table.percent_columns for name in table.frame.columns]
    return [
        [_written(value, table.digits, as_percent) for value, as_percent in zip(row, shares, strict=True)]
        for row in table.frame.head(MOST_ROWS).itertuples(index=False, name=None)
    ]


def number_columns(table: ResultTable) -> list[bool]:
    return [any(map(_is_number, column)) for _, column in table.frame.head(MOST_ROWS).items()]


def _cell(table: ResultTable, place: tuple[int, int], value: str, numeric: bool) -> str:
    text = escape(value)
    if place in table.marks:
        text = f"<small>{escape(table.marks[place])}</small>{text}"
    depth = table.shades.get(place)
    shade = "" if depth is None else f' style="background: rgba(31, 131, 196, {0.05 + 0.4 * depth:.3f})"'
    return f"<td{_classes(value, numeric)}{shade}>{text}</td>"


def _classes(text: str, numeric: bool) -> str:
    names = ["number"] * numeric + ["sentence"] * (len(text) > _SENTENCE)
    return f' class="{" ".join(names)}"' if names else ""


def _written(value: object, digits: int, as_percent: bool) -> str:
    if value is None or value is pd.NA:
        return formatting.MISSING
    if not _is_number(value):
        return str(value)
    assert isinstance(value, Real)
    if as_percent:
        return formatting.percent(float(value), digits, padded=True)
    return (
        f"{int(value):,}"
        if isinstance(value, Integral)
        else formatting.number(float(value), digits, padded=True)
    )


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
