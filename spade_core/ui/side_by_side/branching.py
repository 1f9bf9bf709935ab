"""B as a branch of A."""

from functools import partial

from spade_core.player.pair import Pair
from spade_core.player.scene import Scene
from spade_core.replay.branch import Fork
from spade_core.sharing.cache import Reach
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept, latest
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import pairs, runs
from spade_core.ui.shared.run.pair_link import EXAMPLE
from spade_core.ui.shared.run.settings import Settings


def pair(controls: Controls, settings: Settings, parent: Scene, fork: Fork, card: Card) -> Pair:
    record = partial(pairs.branched, settings, parent, fork)
    watching = card.tracking("Recording B", partial(_cancel, controls))
    return kept("pair", (settings, parent.axes, fork), record, watching, Reach.ALL_PROCESSES)


def _cancel(controls: Controls) -> None:
    """Put the controls back to the pair on show."""
    if shown := latest("pair"):
        settings, _, fork = shown.inputs
        runs.go_back(controls, (settings, shown.made.sides[0]))
        controls.set(fork=fork)
    else:
        runs.go_back(controls, None)
        controls.set(fork=EXAMPLE)
