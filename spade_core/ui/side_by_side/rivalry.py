"""B as another optimiser."""

from spade_core.player.contest import Contest
from spade_core.player.scene import Scene
from spade_core.progress import Progress
from spade_core.sharing.cache import Reach
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import pairs
from spade_core.ui.shared.run.settings import NO_RIVAL, Settings, rivals


def contest(
    controls: Controls, settings: Settings, parent: Scene, rival: str, card: Card
) -> Contest:
    title, _ = rivals()[rival]

    def record(progress: Progress) -> Contest:
        card.say(f"Starting {title}. The first time, this compiles it.")
        return pairs.contested(settings, parent, rival, progress)

    watching = card.tracking(f"Recording {title}", lambda: controls.set(b_algorithm=NO_RIVAL))
    return kept("contest", (settings, parent.axes, rival), record, watching, Reach.ALL_PROCESSES)
