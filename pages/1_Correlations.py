import streamlit as st

from engine.studies import correlations as study
from ui import widgets
from ui.page import page
from ui.studies.common import mark_extrapolation
from ui.studies.correlations import NAMES, Views, equations

with page(
    "Corresponding-states correlations",
    "How well can three constants of each liquid predict the density of a mixture? After Budeanu, "
    "Radu and Dumitrescu, *Comparing Some Models for Predicting the Density of Liquid Mixtures*.",
):
    with st.sidebar:
        partner = widgets.select("MTBE +", "mixture", study.PARTNERS)
        T = widgets.number("Temperature / K", "T", 298.15, 200, 550, 5.0)
        models = widgets.select_many("Models", "models", NAMES)
        rounded = widgets.toggle(
            "The paper's rounded exponents", "rounded", help="0.33 for ⅓, and so on. See Ranking."
        )
    covered = study.temperatures(partner)
    mark_extrapolation(T, covered[0], covered[-1], "K")
    views = Views(partner, T, models, rounded)
    widgets.tabs(
        {
            "Composition": views.composition,
            "Temperature": views.temperature,
            "Deviations": views.deviations,
            "Ranking": views.ranking,
            "Paper against recomputed": views.paper,
            "Equations": equations,
        }
    )
