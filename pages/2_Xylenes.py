import streamlit as st

from engine.studies import xylenes as study
from ui import widgets
from ui.page import page
from ui.studies.common import mark_extrapolation
from ui.studies.xylenes import Views, equations, paper

with page(
    "Excess volumes of MTBE + xylenes",
    "From 165 measured densities to excess volumes and their fits. After Dumitrescu and Dinu, "
    "*Influence of Temperature on Densities of 2-Methoxy-2-Methylpropane + Xylenes Solutions*.",
):
    with st.sidebar:
        isomer = widgets.select("MTBE +", "mixture", study.ISOMERS)
        T = round(widgets.number("Temperature / K", "T", 298.15, 263.15, 333.15, 5.0), 6)
        terms = int(widgets.number("Redlich–Kister terms", "terms", 4, 1, 6, 1, slider=True))
        recomputed = widgets.toggle(
            "Recompute Vᴱ from the densities",
            "recomputed",
            help="Instead of the printed Vᴱ, of which six for o-xylene are misprinted.",
        )
    mark_extrapolation(T, study.TEMPERATURES[0], study.TEMPERATURES[-1], "K")
    views = Views(isomer, T, terms, recomputed)
    widgets.tabs(
        {
            "Excess volume": views.excess,
            "Density": views.density,
            "Surface": views.surface,
            "Coefficients": views.coefficients,
            "Partial volumes": views.partial_volumes,
            "Isomers": views.isomers,
            "Paper against recomputed": paper,
            "Equations": equations,
        }
    )
