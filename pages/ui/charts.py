"""Drawing one chart."""

import streamlit as st

from reliability_core.analyses.blocks import Chart

from .text import escape

_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def show_chart(chart: Chart, *, titled: bool = True) -> None:
    with st.container(gap="xxsmall"):
        if titled:
            st.markdown(f"**{escape(chart.title)}**")
        st.plotly_chart(chart.figure, key=f"chart:{chart.key}", config=_CONFIG, alt=chart.title)
        if chart.caption:
            st.caption(escape(chart.caption))
