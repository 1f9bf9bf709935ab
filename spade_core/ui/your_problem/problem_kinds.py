"""The choice between a formula and a model of data."""

import streamlit as st

from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.your_problem import fit_form, formula_form

VIEWS = {"formula": ("A formula", formula_form.show), "fit": ("A model of data", fit_form.show)}
# These parameters are read only in one view, or only once the text before them is understood.
PARAMETERS = (
    *("step", "seed", "bounds", "integers", "constraints", "max_evals"),
    *("across", "up", "axes", "target", "sigma", "columns", "ranges", "polish"),
)


def show(controls: Controls) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="problem_heading"):
        with st.container(gap=None):
            controls.heading()
        titles = {name: title for name, (title, _) in VIEWS.items()}
        view = controls.choice(
            "view", "Kind of problem", titles, buttons, label_visibility="collapsed"
        )
    card = ProgressCard()
    with st.container(key=f"view_{view}"):
        VIEWS[view][1](controls, card)
