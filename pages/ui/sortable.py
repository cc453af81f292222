"""A long table that sorts, and whose rows can be clicked."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from reliability_core.life import formatting
from reliability_core.reading.export import workbook_bytes
from reliability_core.views.blocks import ResultTable

from .downloads import XLSX, file_stem
from .text import escape

_ROW_HEIGHT, _MOST_IN_VIEW = 30, 15
_LONG_TEXT, _WIDE = 30, 400
# Streamlit's own download is a CSV, whose label 007 or 12-3 a spreadsheet would make a number or a date.
_STYLE = '<style>.st-key-sortable button[aria-label*="CSV"] { display: none; }</style>'


def sortable_table(table: ResultTable, hint: str) -> int | None:
    """The place in the frame of a row that was just clicked."""
    frame = table.frame
    with st.container(gap="xxsmall", key="sortable"):
        st.html(_STYLE)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{escape(table.title)}**", width="content")
            st.download_button(
                "Excel",
                partial(_workbook, table),
                f"{file_stem(table.title.lower())}.xlsx",
                XLSX,
                help="Download at full precision",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
            st.caption(escape(hint), width="content")
        # By position, since a user's header may be any text. The cells stay numbers, and so sort as numbers.
        shown = frame.set_axis([f"column {place}" for place in range(frame.shape[1])], axis=1)
        decimals = shown.select_dtypes("float").columns
        write: Callable[..., str] = partial(formatting.number, digits=table.digits, padded=True)
        clicks = st.session_state.get("sortable clicks", 0)
        event = st.dataframe(
            shown.style.format(write, subset=decimals, na_rep=formatting.MISSING),
            height=_ROW_HEIGHT * min(len(frame), _MOST_IN_VIEW) + 38,
            row_height=_ROW_HEIGHT,
            hide_index=True,
            placeholder=formatting.MISSING,
            column_config={
                name: st.column_config.Column(heading, pinned=place == 0, width=_width(shown[name]))
                for place, (name, heading) in enumerate(zip(shown.columns, table.header, strict=True))
            },
            key=f"sortable:{clicks}",
            on_select="rerun",
            selection_mode="single-cell",
            alt=table.title,
        )
        st.caption(escape(table.caption))
    if not event["selection"]["cells"]:
        return None
    # A new widget has no selection, so one click counts once.
    st.session_state["sortable clicks"] = clicks + 1
    return int(event["selection"]["cells"][0][0])


def _width(column: pd.Series) -> int | None:
    """Left to itself, a column fits only its first rows."""
    return _WIDE if any(isinstance(cell, str) and len(cell) > _LONG_TEXT for cell in column) else None


def _workbook(table: ResultTable) -> bytes:
    return workbook_bytes({table.title: table.frame, "Notes": pd.DataFrame({"Notes": [table.caption]})})
