import streamlit as st

from ui import widgets
from ui.calculator import answer, constants, inputs, sweep
from ui.page import messages, page

with page(
    "Density of a liquid mixture",
    "Choose any mixture and state in the sidebar. This page's address is a link to the answer.",
):
    with messages():
        question = inputs.ask()
        result = answer.headline(question)
        answer.sources(result)
        widgets.tabs(
            {
                "Sweep": lambda: sweep.show(question, result),
                "All models": lambda: answer.all_models(question),
                "Composition from a density": lambda: answer.inverse(question, result),
                "Constants": lambda: constants.show(question.components),
            }
        )
    st.markdown("""
#### Five studies to explore
Each page, in the sidebar, sets a published study's models beside its data, and shows its misprints.
- **Correlations** predict a density from the critical point and the acentric factor.
- **Xylenes** go from measured densities to excess volumes and their fits.
- **ISM**, the Ihm–Song–Mason equation, reaches 200 MPa from the boiling point.
- **PFP** theory explains why ether + alcohol contracts on mixing.
- **Cubic mixing rules** matter far less than the equation that they are used in.

**Your data** fits your own measurements, and **Accuracy** shows how far to trust each model.
""")
