"""The Explorer: what happens in one iteration, why, and what do the sliders change?"""

import streamlit as st

from spade_core.ui.shared import export, live_player, page
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import links, runs, sidebar

page.set_up("explorer", runs.arrive)
runs.drop_study_unless(sidebar.current())
card = Card()
settings, axes = sidebar.show(card, effects=True)
if scene := runs.scene(settings, axes, card):
    link, study = links.write(settings, axes), runs.study(settings, scene)
    if action := live_player.show(scene, link, st.session_state.opening_view, study):
        export.offer(action, scene, settings)
