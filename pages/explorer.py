"""The Explorer: what happens in one iteration, why, and what do the sliders change?"""

from spade_core.ui.explorer import opening, slider_effects
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.run import export, live_player, runs

controls = Controls("explorer")
ProgressCard().compile()
source = live_player.PlayerSource(runs.scene_of, slider_effects.study, runs.is_quick)
if action := live_player.show("explorer/live-explorer", controls.opening(opening.arrive), source):
    export.offer(action, runs.scene_of(action["link"]), runs.settings_of(action["link"]))
