"""Race: which optimiser gets there first, and would it do so with other seeds?"""

from spade_core.ui.race import opening, other_seeds
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.run import live_player, races

controls = Controls("race")
ProgressCard().compile()
source = live_player.PlayerSource(races.scene_of, other_seeds.study)
live_player.show("race/live-race", controls.opening(opening.arrive), source)
