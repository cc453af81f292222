"""Drawing one chart, with its download."""

import json
from functools import partial
from pathlib import Path

import streamlit as st

from reliability_core.project import Study
from reliability_core.project.choices.charts import PARTS, own_labels, set_label
from reliability_core.views.blocks import Chart
from reliability_core.views.charts.standalone import axis_title, standalone
from reliability_core.views.labels import labelled

from .components import component
from .controls import checked_text
from .downloads import file_stem
from .state import STUDY
from .text import escape

_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "toImage"]}
_DOWNLOAD_WIDTH = 760
_buttons = component(
    Path(__file__).parent / "chart_download.js",
    '<div class="row"><button data-format="png">Download PNG</button>'
    '<button data-format="svg">Download SVG</button></div><div role="status"></div>',
)


def show_chart(chart: Chart, *, titled: bool = True) -> None:
    study: Study = st.session_state[STUDY]
    shown = labelled(study, chart)
    with st.container(gap="xxsmall"):
        if titled or shown.title != chart.title:
            st.markdown(f"**{escape(shown.title)}**")
        st.plotly_chart(shown.figure, key=f"chart:{chart.key}", config=_CONFIG, alt=shown.title)
        with st.container(horizontal=True, horizontal_alignment="right", wrap=False, key=f"foot:{chart.key}"):
            if chart.caption:
                st.caption(escape(chart.caption), width="stretch")
            menu = st.popover(
                "Image",
                type="tertiary",
                icon=":material/download:",
                key=f"image:{chart.key}",
                on_change="rerun",
            )
    if menu.open:
        with menu, st.container(gap="xsmall", width=320):
            _download(study, chart, shown)


def _download(study: Study, chart: Chart, shown: Chart) -> None:
    for part, label in PARTS.items():
        own = own_labels(study, chart.key).get(part, "")
        usual = chart.title if part == "title" else axis_title(chart.figure, part)
        store = partial(set_label, study, chart.key, part)
        checked_text(label, f"label:{chart.key}:{part}", own, store, placeholder=usual)
    st.caption("The report uses these too.")
    figure = json.dumps(standalone(shown.figure, _DOWNLOAD_WIDTH, title=shown.title))
    _buttons(
        key=f"download:{chart.key}".replace("__", "_"),
        data={"figure": figure, "name": file_stem(shown.title)},
    )
