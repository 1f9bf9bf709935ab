"""Side by side: what changes if I change one thing, now or from the start?"""

import streamlit as st

from spade_core.ui import branching, exercises, export, links, page, player, prose, runs, sidebar
from spade_core.ui.progress import Card

page.set_up("side_by_side", branching.arrive)
settings, axes = sidebar.show()
st.title("Side by side", anchor=False)
prose.say(
    "**A** is the run set in the sidebar. **B** has the same start and luck, with your changes."
)
card = Card()
if parent := runs.scene(settings, axes, card):
    with st.container(horizontal=True, key="branch_controls"):
        fork = branching.controls(settings, parent)
    pair = branching.pair(settings, parent, fork, card)
    link = links.write(settings, axes) | links.write_fork(fork)
    action = player.show(pair, link, st.session_state.opening_view)
    if action and action["kind"] == "branch":
        branching.branch_at(action["t"])
        st.rerun()
    with st.container(key="section_repeats"):
        branching.repeated(settings, pair, fork, card)
    with st.container(key="section_exercises"):
        exercises.show("side_by_side")
    if action:
        export.offer_gif(action, "spadepso-side-by-side")
