"""Starts and stops the runs over other seeds, from which the sliders' effects are drawn."""

from spade_core.base.progress import Progress
from spade_core.base.sharing.cache import once
from spade_core.studies.seeds.sweep import Sweep
from spade_core.ui.explorer.shared_sweep import Interest, SharedSweep
from spade_core.ui.shared.run import runs
from spade_core.ui.shared.run.live_player import Request
from spade_core.ui.shared.run.settings import Settings, is_built_in, options_of, swept
from spade_core.ui.shared.tab_cache import cached, latest
from spade_core.views.player.clips import Packet, Playable
from spade_core.views.player.scene import Scene


def study(scene: Playable, request: Request) -> Packet | None:
    """What is known of other seeds. A plug-in has none, as its Python would hold up everyone."""
    # A study is the same whatever this run's seed.
    settings: Settings = runs.settings_of(request["link"]) | {"seed": None}
    if (earlier := latest("study")) and earlier.inputs != settings:
        earlier.made.want("stop")
    if not is_built_in(settings):
        return None

    def start(_: Progress) -> SharedSweep:
        assert isinstance(scene, Scene) and scene.problem
        return SharedSweep(
            Sweep(scene.problem, options_of(settings), swept(settings["swarm_size"]))
        )

    interest = cached("study", settings, lambda _: Interest(once("study", settings, start)))
    interest.want(request.get("order"))
    return interest.ask(bool(request.get("playing")))
