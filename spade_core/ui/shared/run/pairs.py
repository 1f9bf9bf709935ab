"""B, beside a run A: a branch of it, or another optimiser."""

from spade_core.base.progress import Progress, part
from spade_core.base.sharing.cache import Reach, once
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.branch import START, Fork, record_branch
from spade_core.optimisers.replay.recording import record_task
from spade_core.ui.shared.query import Parameters, strictly
from spade_core.ui.shared.run import pair_link, runs
from spade_core.ui.shared.run.settings import SWARM_SIZE, Settings, rivals
from spade_core.views.player.pair import Pair
from spade_core.views.player.rival_pair import RivalPair
from spade_core.views.player.scene import Scene


def pair_of(link: Parameters, progress: Progress) -> Pair | RivalPair:
    """The two runs that a link describes. A branch after the end of A is made at that end."""
    (settings, axes, _), fork, rival = strictly(pair_link.read, link)
    parent = runs.scene(settings, axes, part(progress, 0, 2))
    fork = fork._replace(after=min(fork.after, len(parent) - 1))

    def make(report: Progress) -> Pair | RivalPair:
        if rival:
            return _with_rival(settings, parent, rival, report)
        return _branched(settings, parent, fork, report)

    inputs = settings, axes, fork, rival
    return once("pair", inputs, make, part(progress, 1, 2), Reach.ALL_PROCESSES)


def _branched(settings: Settings, parent: Scene, fork: Fork, progress: Progress) -> Pair:
    assert parent.problem
    branch = record_branch(parent.problem, parent.recording, fork, progress)
    return Pair(parent, branch, _names(settings, fork), fork.after)


def _with_rival(settings: Settings, parent: Scene, rival: str, progress: Progress) -> RivalPair:
    """Runs the rival with A's problem, seed and budget, and its own settings."""
    assert parent.problem
    (title, arguments), budget = rivals()[rival], max(settings["max_evals"], SWARM_SIZE)
    task = Task(parent.problem, rng=settings["seed"], max_evals=budget, **arguments)
    return RivalPair(parent, record_task(task, progress), title)


def _names(settings: Settings, fork: Fork) -> tuple[str, str]:
    a, b = ([f"{name} = {way[name]}" for name in fork.changes] for way in (settings, fork.changes))
    if fork.winner is not None:
        b.append(f"particle {fork.winner + 1} wins")
    when = "" if fork.after == START else f", after iteration {fork.after:,}"
    return ", ".join(a) or "The first run", (", ".join(b) or "No change yet") + when
