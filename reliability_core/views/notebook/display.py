"""A section as the HTML of a notebook's cell."""

from dataclasses import replace
from html import escape

import pandas as pd

from reliability_core.views.blocks import Caution, Picture, ResultTable, Section, SectionBlock
from reliability_core.views.table_html import STYLE, table_html

_MOST_ROWS = 20
_CAUTION = "border-left: 3px solid #E08A00; padding-left: 0.6em"


def shown_table(frame: pd.DataFrame, caption: str = "") -> ResultTable:
    """A summary for the eye: its index as a column, and no column that is empty."""
    if len(frame) > _MOST_ROWS:
        caption += f" The first {_MOST_ROWS} of {len(frame):,} rows: summary() has them all."
    frame = frame.head(_MOST_ROWS).reset_index(drop=frame.index.name is None)
    filled = [name for name, column in frame.items() if (column.notna() & (column != "")).any()]
    return ResultTable("", frame[filled], caption.strip())


def with_table(page: Section, title: str, table: ResultTable) -> Section:
    """A page's answer and cautions, round this table."""
    cautions = [block for block in page.blocks if isinstance(block, Caution)]
    return replace(page, title=title, blocks=[table, *cautions])


def display_html(section: Section) -> str:
    answer = f"<p>{escape(section.answer)}</p>" if section.answer else ""
    blocks = "".join(map(_block, [*section.leading, *section.rest]))
    # The classes stop Jupyter from reading a user's "$" as the start of a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore" style="max-width: 60em"><style>{STYLE}</style>'
        f"<p><strong>{escape(section.title)}</strong></p>{answer}{blocks}</div>"
    )


def _block(block: SectionBlock) -> str:
    if isinstance(block, Picture):
        return f'<div style="overflow-x: auto">{block.svg}</div>'
    if isinstance(block, ResultTable):
        return table_html(block) + (f"<p><small>{escape(block.caption)}</small></p>" if block.caption else "")
    assert isinstance(block, Caution)
    return f'<p style="{_CAUTION}">{escape(block.text)}</p>'
