"""Side by side: what changes if I change one thing, or take another optimiser?"""

import streamlit as st

from spade_core.replay.branch import START, Fork
from spade_core.ui.shared import cards, export, faults, live_player, questions
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import pair_link, runs, sidebar
from spade_core.ui.shared.run.settings import rivals
from spade_core.ui.side_by_side import (
    branch_form,
    branching,
    pair_heading,
    repeating,
    rivalry,
)

controls = Controls("side_by_side", pair_link.arrive)
card = Card()
settings, axes = sidebar.show(controls, card)
rival = pair_heading.show(controls)
with faults.explained():
    if parent := runs.scene(controls, settings, axes, card):
        with st.container(horizontal=True, key="branch_controls"):
            fork = Fork(START, {}) if rival else branch_form.show(controls, settings, parent)
        pair = (
            rivalry.contest(controls, settings, parent, rival, card)
            if rival
            else branching.pair(controls, settings, parent, fork, card)
        )
        action = live_player.show(pair, controls.take_link(), controls["opening_view"])
        if action and action["kind"] == "branch":
            branch_form.branch_at(controls, action["t"])
            st.rerun()
        with st.container(key="section_repeats"):
            if rival:
                cards.show(rivals()[rival][0])
            repeating.show(settings, pair, fork, card)
        with st.container(key="section_exercises"):
            questions.show("side_by_side")
        if action:
            export.offer_gif(action, "spadepso-side-by-side")
