"""Race: which optimiser gets there first, and would it do so with other seeds?"""

from functools import partial

import streamlit as st

from spade_core.sharing.cache import Reach
from spade_core.ui.race import race_form
from spade_core.ui.race.other_seeds import OtherSeeds
from spade_core.ui.shared import faults, live_player
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept_unless_cancelled
from spade_core.ui.shared.progress_card import Card

controls = Controls("race", race_form.arrive)
card = Card()
settings = race_form.show(controls, card)
if not settings["racers"]:
    st.info("Choose at least one optimiser.")
    st.stop()
with faults.explained():
    making = partial(race_form.track, settings, card)
    if track := kept_unless_cancelled(
        "race", settings, making, card, "Running the race", Reach.ALL_PROCESSES
    ):
        link, view = controls.take_link(), controls["opening_view"]
        live_player.show(track, link, view, OtherSeeds.of(settings).ask)
