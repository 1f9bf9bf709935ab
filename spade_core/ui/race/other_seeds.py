"""The race over other seeds. It is run a little at a time, whenever a player asks for news."""

from typing import Any

from spade_core.sharing import turns
from spade_core.sharing.cache import once
from spade_core.ui.shared import live_player
from spade_core.ui.shared.keeping import kept
from spade_core.ui.shared.run import races
from spade_core.ui.shared.run.settings import Settings

TURN_SECONDS = 1.0
# Evaluations times dimension, above which the other seeds wait for a button.
COSTLY = 3e6


class OtherSeeds:
    def __init__(self, settings: Settings) -> None:
        self.heats = once("heats", settings | {"seed": None}, lambda _: races.heats_of(settings))
        self.wanted = settings["max_evals"] * settings["dimension"] <= COSTLY
        self._picture_is_waiting = True

    @staticmethod
    def of(settings: Settings) -> "OtherSeeds":
        """They are the same whatever this race's seed."""
        others = kept("heats", settings | {"seed": None}, lambda _: OtherSeeds(settings))
        others._picture_is_waiting = True
        if action := live_player.take("study"):
            others.wanted = action["order"] == "run"
        return others

    def ask(self, playing: bool) -> dict[str, Any]:
        if self.wanted and not self._picture_is_waiting:
            with turns.in_the_background():
                self.heats.run(TURN_SECONDS)
        self._picture_is_waiting = False
        running = self.wanted and self.heats.seeds < self.heats.goal
        # A new id has the player ask again at once.
        return self.heats.report() | {"id": self.heats.seeds, "running": running}
