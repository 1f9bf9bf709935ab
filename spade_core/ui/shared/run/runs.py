"""Records the run that a link describes. The Explorer and Side by side show the same one."""

from functools import partial

from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing.cache import Reach, once
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.recording import Recording
from spade_core.problems import get_problem
from spade_core.ui.shared.query import Parameters, strictly
from spade_core.ui.shared.run import links
from spade_core.ui.shared.run.settings import Settings, is_built_in, options_of
from spade_core.views.player.projection import Axes
from spade_core.views.player.scene import Scene

# Evaluations times dimension, up to which a run is recorded in a few milliseconds.
QUICK = 50_000


def scene(settings: Settings, axes: Axes, progress: Progress) -> Scene:
    def make(report: Progress) -> Scene:
        case = settings["problem"], settings["dimension"]
        problem = once("problem", case, lambda _: get_problem(*case))
        task = partial(Task, problem, rng=settings["seed"], **options_of(settings))
        recording = once(
            "run", settings, lambda p: Recording.of(task(), p), report, Reach.ALL_PROCESSES
        )
        return Scene(problem, recording, axes)

    return once("scene", (settings, axes), make, progress)


def settings_of(link: Parameters) -> Settings:
    return strictly(links.read, link).settings


def scene_of(link: Parameters, progress: Progress = unwatched) -> Scene:
    settings, axes, _ = strictly(links.read, link)
    return scene(settings, axes, progress)


def is_quick(link: Parameters) -> bool:
    settings = settings_of(link)
    return is_built_in(settings) and settings["max_evals"] * settings["dimension"] <= QUICK
