import streamlit as st

from ui import accuracy, widgets
from ui.page import page

with page(
    "Accuracy",
    "Every model against published densities of binary mixtures, from NIST's ThermoML archive.",
):
    with st.sidebar:
        regime = widgets.select("States", "regime", accuracy.REGIMES, radio=True)
        names = accuracy.names()
        usual = ["best", "ideal", "costald", "pr", list(names)[-1]]
        models = widgets.select_many("Models", "models", names, usual)
    widgets.tabs(
        {
            "Distribution": lambda: accuracy.distribution(regime, models),
            "All models": lambda: accuracy.overall(regime),
            "By family": lambda: accuracy.families(models),
            "Intervals": lambda: accuracy.intervals(regime),
            "Worst cases": accuracy.worst,
        }
    )
