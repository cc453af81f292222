"""The answer and its chart, which gives up height to the cautions above it so that both fit the window."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil

import plotly.graph_objects as go

from pages import ui
from reliability_core.views.blocks import Chart, Section

# In pixels, in a window of 1366 x 768: the room under an answer of two lines, and what a caution takes of it.
_ROOM, _BOX, _LINE, _LEAST = 505, 48, 27, 320
# Letters to a line of cautions, across the page and beside fields or buttons.
_WIDE, _NARROW = 145, 88


def show_lead(section: Section, beside: Callable[[], object]) -> None:
    chart = next(block for block in section.blocks if isinstance(block, Chart))
    across = _NARROW if any(each.page or each.remedies or each.asks for each in section.leading) else _WIDE
    lines = sum(ceil(len(each.text) / across) for each in section.leading)
    height = max(_LEAST, _ROOM - _BOX - _LINE * lines)
    if height < chart.figure.layout.height:
        lower = replace(chart, figure=go.Figure(chart.figure).update_layout(height=height))
        section = replace(section, blocks=[lower if each is chart else each for each in section.blocks])
    ui.show_lead(section, beside=beside)
