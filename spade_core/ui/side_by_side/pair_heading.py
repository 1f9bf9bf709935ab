"""The heading of Side by side, with the choice of B's optimiser."""

import streamlit as st

from spade_core.ui.shared import prose
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.run.pair_link import rival_field
from spade_core.ui.shared.run.settings import NO_RIVAL


def show(controls: Controls) -> str | None:
    """Returns B's optimiser, or None if B is a branch of A."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="pair_heading"):
        words = st.container(gap=None)
        chosen = controls.draw("b_algorithm", rival_field(), NO_RIVAL, width=240)
    rival = None if chosen == NO_RIVAL else chosen
    controls.link(b_algorithm=rival)
    shared = "problem, budget and seed" if rival else "start and luck, with your changes"
    with words:
        st.title("Side by side", anchor=False)
        prose.say(f"**A** is the run set in the sidebar. **B** has the same {shared}.")
    return rival
