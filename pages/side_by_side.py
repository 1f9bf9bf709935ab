"""Side by side: what changes if I change one thing, or take another optimiser?"""

import streamlit as st

from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.lessons import questions
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.run import export, live_player, pairs
from spade_core.ui.side_by_side import opening, repeating

controls = Controls("side_by_side")
ProgressCard().compile()
source = live_player.PlayerSource(pairs.pair_of, repeating.study, below=repeating.show)
action = live_player.show("side-by-side/live-pair", controls.opening(opening.arrive), source)
with st.container(key="section_exercises"):
    questions.show("side_by_side")
if action:
    export.offer_gif(action, "spadepso-side-by-side")
