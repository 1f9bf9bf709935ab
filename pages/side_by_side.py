"""Side by side: what changes if I change one thing, or take another optimiser?"""

import streamlit as st

from spade_core.player.contest import Contest
from spade_core.player.pair import Pair
from spade_core.replay.branch import START, Fork
from spade_core.ui.shared import cards, export, live_player, page, prose, questions
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import links, runs, sidebar
from spade_core.ui.shared.run.settings import NO_RIVAL
from spade_core.ui.side_by_side import branching, rivalry

page.set_up("side_by_side", branching.arrive)
card = Card()
settings, axes = sidebar.show(card)
with st.container(horizontal=True, vertical_alignment="bottom", key="pair_heading"):
    heading, rival = st.container(gap=None), rivalry.choose()
with heading:
    st.title("Side by side", anchor=False)
    prose.say(
        "**A** is the run set in the sidebar. **B** has the same "
        + (
            "start and luck, with your changes."
            if rival == NO_RIVAL
            else "problem, budget and seed."
        )
    )
if parent := runs.scene(settings, axes, card):
    pair: Pair | Contest
    with st.container(horizontal=True, key="branch_controls"):
        fork = branching.controls(settings, parent) if rival == NO_RIVAL else Fork(START, {})
    if rival == NO_RIVAL:
        pair, link = branching.pair(settings, parent, fork, card), links.write_fork(fork)
    else:
        pair, link = rivalry.contest(settings, parent, rival, card), {"b_algorithm": rival}
    action = live_player.show(
        pair, links.write(settings, axes) | link, st.session_state.opening_view
    )
    if action and action["kind"] == "branch":
        branching.branch_at(action["t"])
        st.rerun()
    with st.container(key="section_repeats"):
        if isinstance(pair, Contest):
            cards.show(pair.name)
        branching.repeated(settings, pair, fork, card)
    with st.container(key="section_exercises"):
        questions.show("side_by_side")
    if action:
        export.offer_gif(action, "spadepso-side-by-side")
