"""The yardstick for redrawing: one widget and one plotly chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

value = st.sidebar.number_input("Value", value=1.0)
x = np.linspace(0, 1, 51)
st.plotly_chart(go.Figure(go.Scatter(x=x, y=np.sin(value * x))), key="chart")
