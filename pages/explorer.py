"""The Explorer: what happens in one iteration, why, and what do the sliders change?"""

from spade_core.ui.explorer import opening, slider_effects
from spade_core.ui.shared import export, faults, live_player
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import runs, sidebar

controls = Controls("explorer", opening.arrive)
slider_effects.drop_study_unless(sidebar.current(controls))
card = Card()
settings, axes = sidebar.show(controls, card, effects=True)
with faults.explained():
    if scene := runs.scene(controls, settings, axes, card):
        study = slider_effects.study(settings, scene)
        link, view = controls.take_link(), controls["opening_view"]
        if action := live_player.show(scene, link, view, study.ask if study else None):
            export.offer(action, scene, settings)
