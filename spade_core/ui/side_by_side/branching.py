"""B as a branch of A."""

from functools import partial

from spade_core.player.pair import Pair
from spade_core.player.scene import Scene
from spade_core.progress import Progress
from spade_core.replay.branch import START, Fork, record_branch
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept, latest
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run import runs
from spade_core.ui.shared.run.settings import Settings
from spade_core.ui.side_by_side.pair_link import EXAMPLE


def pair(controls: Controls, settings: Settings, parent: Scene, fork: Fork, card: Card) -> Pair:
    def record(progress: Progress) -> Pair:
        assert parent.problem
        branch = record_branch(parent.problem, parent.recording, fork, progress)
        return Pair(parent, branch, _names(settings, fork), fork.after)

    watching = card.tracking("Recording B", partial(_cancel, controls))
    return kept("pair", (settings, parent.axes, fork), record, watching)


def _cancel(controls: Controls) -> None:
    """Put the controls back to the pair on show."""
    if shown := latest("pair"):
        settings, _, fork = shown.inputs
        runs.go_back(controls, (settings, shown.made.sides[0]))
        controls.set(fork=fork)
    else:
        runs.go_back(controls, None)
        controls.set(fork=EXAMPLE)


def _names(settings: Settings, fork: Fork) -> tuple[str, str]:
    a, b = ([f"{name} = {way[name]}" for name in fork.changes] for way in (settings, fork.changes))
    if fork.winner is not None:
        b.append(f"particle {fork.winner + 1} wins")
    when = "" if fork.after == START else f", after iteration {fork.after:,}"
    return ", ".join(a) or "The sidebar's run", (", ".join(b) or "No change yet") + when
