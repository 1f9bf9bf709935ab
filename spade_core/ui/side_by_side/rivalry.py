"""B as another optimiser."""

from spade_core.player.contest import Contest
from spade_core.player.scene import Scene
from spade_core.progress import Progress
from spade_core.replay.recording import record_task
from spade_core.solving.task import Task
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.keeping import kept
from spade_core.ui.shared.progress_card import Card
from spade_core.ui.shared.run.settings import NO_RIVAL, SWARM_SIZE, Settings, rivals


def contest(
    controls: Controls, settings: Settings, parent: Scene, rival: str, card: Card
) -> Contest:
    """B has A's problem, seed and budget, and its own settings."""
    title, arguments = rivals()[rival]

    def record(progress: Progress) -> Contest:
        assert parent.problem
        budget = max(settings["max_evals"], SWARM_SIZE)
        task = Task(parent.problem, rng=settings["seed"], max_evals=budget, **arguments)
        card.say(f"Starting {title}. The first time, this compiles it.")
        return Contest(parent, record_task(task, progress), title)

    watching = card.tracking(f"Recording {title}", lambda: controls.set(b_algorithm=NO_RIVAL))
    return kept("contest", (settings, parent.axes, rival), record, watching)
