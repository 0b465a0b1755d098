import streamlit as st

from engine.studies import pfp as study
from ui import widgets
from ui.cache import cached
from ui.page import page
from ui.studies.common import mark_extrapolation
from ui.studies.pfp import Views, equations

SOURCES = {"paper": "The paper's", "fitted": "Fitted to the smoothed curve", "hand": "Set by hand"}
ROUTES = {"average": "ψ average (the paper's table)", "flory": "Flory's equation (its text)"}

with page(
    "Prigogine–Flory–Patterson theory",
    "Why do MTBE + alcohols contract on mixing? The theory splits the excess volume into three "
    "causes. After Hoga and Torres (2018), *Application of Prigogine-Flory-Patterson Theory*.",
):
    with st.sidebar:
        alcohol = widgets.select("MTBE +", "mixture", list(study.CARBONS), "1-butanol")
        T = round(widgets.number("Temperature / K", "T", 298.15, 273.15, 328.15, 5.0), 6)
        route = widgets.select("Reduced volume of the mixture", "route", ROUTES)
        source = widgets.select("χ₁₂, the interaction parameter", "source", SOURCES)
        if source == "hand":
            chi12 = widgets.number("χ₁₂ / J cm⁻³", "chi12", -30, -80, 40, 0.5, slider=True)
        elif source == "fitted":
            chi12 = cached(study.fitted_chi12)(alcohol, T, route)
        else:
            chi12 = study.printed_chi12(alcohol, T)
    mark_extrapolation(T, study.TEMPERATURES[0], study.TEMPERATURES[-1], "K")
    views = Views(alcohol, T, chi12, route)
    widgets.tabs(
        {
            "Contributions": views.contributions,
            "Seven alcohols": views.alcohols,
            "Chain length": views.chain_length,
            "Paper against recomputed": views.paper,
            "Equations": equations,
        }
    )
