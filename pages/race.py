"""Race: which optimiser gets there first, and would it do so with other seeds?"""

from spade_core.ui.race import opening, other_seeds
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import live_player, races

controls = Controls("race")
Card().compile()
source = live_player.Source(races.track_of, other_seeds.study)
live_player.show("race/live-race", controls.opening(opening.arrive), source)
