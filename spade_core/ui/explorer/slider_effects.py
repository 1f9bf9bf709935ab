"""Starts and stops the runs over other seeds, from which the sliders' effects are drawn."""

from spade_core.experiments.sweep import Sweep
from spade_core.player.scene import Scene
from spade_core.progress import Progress
from spade_core.sharing.cache import once
from spade_core.ui.explorer.background_study import Interest, Study
from spade_core.ui.shared import live_player
from spade_core.ui.shared.keeping import forget, kept, latest
from spade_core.ui.shared.run.settings import Settings, is_built_in, options_of, swept


def study(settings: Settings, scene: Scene) -> Interest | None:
    """None for a plug-in, whose Python would hold up every visitor's picture."""
    if not is_built_in(settings):
        return None

    def start(_: Progress) -> Study:
        assert scene.problem
        return Study(Sweep(scene.problem, options_of(settings), swept(settings["swarm_size"])))

    inputs = _inputs(settings)
    found = kept("study", inputs, lambda _: Interest(once("study", inputs, start)))
    if action := live_player.take("study"):
        found.obey(action["order"])
    return found


def drop_study_unless(settings: Settings) -> None:
    """Call it first, so that the picture does not share a core with stale work."""
    if (found := latest("study")) and found.inputs != _inputs(settings):
        forget("study")
        found.made.drop()


def _inputs(settings: Settings) -> Settings:
    """A study is the same whatever this run's seed."""
    return settings | {"seed": None}
