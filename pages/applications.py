"""Applications: radar codes, equations from data, moving fronts and a thousand variables."""

import streamlit as st

from spade_core.ui.applications import series_form, showcases
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.fields import buttons
from spade_core.ui.shared.progress_card import ProgressCard

VIEWS = {
    "radar": ("Radar code", showcases.show_radar),
    "hiv": ("HIV model", showcases.show_hiv),
    "series": ("Your series", series_form.show),
    "fronts": ("Moving fronts", showcases.show_fronts),
    "large": ("1,000 variables", showcases.show_large_scale),
}

controls = Controls("applications")
controls.heading(
    "Try four more problems from the paper, or find equations for your own time series (values "
    "measured over time)."
)
card = ProgressCard()
with st.container(key="section_application"):
    titles = {name: title for name, (title, _) in VIEWS.items()}
    view = controls.choice("view", "Application", titles, buttons, label_visibility="collapsed")
    # A place for each view, or the last one's charts would stay until this one's are made.
    places = {name: st.empty() for name in VIEWS}
    with places[view].container(key=f"view_{view}"):
        VIEWS[view][1](controls, card)
controls.write_link("application")
controls.announce_rejected("step", "algorithm", "seed", "turn")
