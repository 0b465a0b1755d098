import streamlit as st

from engine.studies import ism as study
from ui import widgets
from ui.cache import cached
from ui.page import page
from ui.studies.common import mark_extrapolation
from ui.studies.ism import Views, coefficients, equations, paper

SOURCES = {
    "paper": "The paper's",
    "hand": "Set by hand",
    "scaled": "Fitted: both scaled together",
    "fitted": "Fitted: each on its own",
}

with page(
    "The Ihm–Song–Mason equation",
    "Liquid n-butane + isobutane up to 200 MPa, from two constants at the boiling point. After "
    "Sharafi and Mojahed Taghi, *Compressed Liquid Densities for Binary Mixtures*.",
):
    measured = study.MEASURED_X
    with st.sidebar:
        mixtures = {str(value): f"{value} (measured)" for value in measured} | {"other": "Another"}
        mixture = widgets.select("Mole fraction of n-butane", "mixture", mixtures)
        if mixture == "other":
            x = widgets.number("x(n-butane)", "x", 0.5, 0, 1, 0.05, slider=True)
        else:
            x = float(mixture)
        source = widgets.select("λ, the adjustable parameter", "lambda", SOURCES)
        lambdas: tuple[float, ...] = study.LAMBDAS
        if source == "hand":
            lambdas = tuple(
                widgets.number(f"λ of {name}", f"lambda{i}", start, 0.3, 0.45, 0.001, slider=True)
                for i, (name, start) in enumerate(zip(study.COMPONENTS, lambdas, strict=True), 1)
            )
        elif source != "paper":
            lambdas = tuple(cached(study.fitted)(source == "scaled").values.tolist())
        T = widgets.number("Add an isotherm at T / K", "T", 280, 150, 500, 10.0)
        P_max = widgets.number("Highest pressure / MPa", "P", 200, 10, 500, 10.0)
    mark_extrapolation(x, measured[0], measured[-1], "in x")
    mark_extrapolation(T, *study.T_RANGE, "K")
    mark_extrapolation(P_max, 1, study.P_MAX, "MPa")
    views = Views(x, T, P_max, lambdas)
    widgets.tabs(
        {
            "Isotherms": views.isotherms,
            "Deviations": views.deviations,
            "Coefficients": coefficients,
            "Paper against recomputed": paper,
            "Equations": equations,
        }
    )
