"""B, beside a run A: a branch of it, or another optimiser."""

from spade_core.player.contest import Contest
from spade_core.player.pair import Pair
from spade_core.player.scene import Scene
from spade_core.progress import Progress
from spade_core.replay.branch import START, Fork, record_branch
from spade_core.replay.recording import record_task
from spade_core.solving.task import Task
from spade_core.ui.shared.run.settings import SWARM_SIZE, Settings, rivals


def branched(settings: Settings, parent: Scene, fork: Fork, progress: Progress) -> Pair:
    assert parent.problem
    branch = record_branch(parent.problem, parent.recording, fork, progress)
    return Pair(parent, branch, _names(settings, fork), fork.after)


def contested(settings: Settings, parent: Scene, rival: str, progress: Progress) -> Contest:
    """B has A's problem, seed and budget, and its own settings."""
    assert parent.problem
    (title, arguments), budget = rivals()[rival], max(settings["max_evals"], SWARM_SIZE)
    task = Task(parent.problem, rng=settings["seed"], max_evals=budget, **arguments)
    return Contest(parent, record_task(task, progress), title)


def _names(settings: Settings, fork: Fork) -> tuple[str, str]:
    a, b = ([f"{name} = {way[name]}" for name in fork.changes] for way in (settings, fork.changes))
    if fork.winner is not None:
        b.append(f"particle {fork.winner + 1} wins")
    when = "" if fork.after == START else f", after iteration {fork.after:,}"
    return ", ".join(a) or "The sidebar's run", (", ".join(b) or "No change yet") + when
