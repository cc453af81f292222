"""The least that Streamlit can do: one control and one plotly chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

level = float(st.text_input("Level (%)", "90"))
st.title("Bare page")
st.plotly_chart(go.Figure(go.Scatter(x=np.arange(100), y=np.sin(np.arange(100) * level / 900))))
