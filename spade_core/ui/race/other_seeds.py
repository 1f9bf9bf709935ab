"""The race over other seeds. It is run a little at a time, whenever a player asks for news."""

from spade_core.base.sharing import turns
from spade_core.base.sharing.cache import once
from spade_core.studies.seeds.standings import RepeatedRace
from spade_core.ui.shared.query import strictly
from spade_core.ui.shared.run import races
from spade_core.ui.shared.run.live_player import Request
from spade_core.ui.shared.run.settings import Settings
from spade_core.views.player.clips import Packet, Playable

# A change of the settings waits for as long.
TURN_SECONDS = 0.4
# Evaluations times dimension, above which the other seeds wait for a button.
COSTLY = 3e6


def repeated_race(settings: Settings) -> RepeatedRace:
    """The race over many seeds, which is the same whatever this race's own seed."""
    return once("repeated race", settings | {"seed": None}, lambda _: races.repeated_race(settings))


def study(track: Playable, request: Request) -> Packet:
    settings = strictly(races.read, request["link"]).settings
    repeated, cheap = (
        repeated_race(settings),
        settings["max_evals"] * settings["dimension"] <= COSTLY,
    )
    wanted = request.get("order") == "run" if request.get("order") else cheap
    # The race's own picture goes first.
    if wanted and request.get("scene") == track.id:
        with turns.in_the_background():
            repeated.run(TURN_SECONDS)
    # A new id has the player ask again at once.
    return repeated.report() | {
        "id": repeated.seeds,
        "running": wanted and repeated.seeds < repeated.goal,
    }
