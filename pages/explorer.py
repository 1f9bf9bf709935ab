"""The Explorer: what happens in one iteration, why, and what do the sliders change?"""

import streamlit as st

from spade_core.ui import export, links, page, player, runs, sidebar
from spade_core.ui.progress import Card

page.set_up("explorer", runs.arrive)
runs.drop_study_unless(sidebar.current())
card = Card()
settings, axes = sidebar.show(card, effects=True)
if scene := runs.scene(settings, axes, card):
    link, study = links.write(settings, axes), runs.study(settings, scene)
    if action := player.show(scene, link, st.session_state.opening_view, study):
        export.offer(action, scene, settings)
