"""The Explorer: what happens in one iteration, and why."""

import streamlit as st

from spade_core.ui import export, links, page, player, runs, sidebar
from spade_core.ui.progress import Card

page.set_up("explorer", runs.arrive)
settings, axes = sidebar.show()
if scene := runs.scene(settings, axes, Card()):
    action = player.show(scene, links.write(settings, axes), st.session_state.opening_view)
    if action:
        export.offer(action, scene, settings)
