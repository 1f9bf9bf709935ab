"""What the Explorer opens on."""

from spade_core.teaching.lessons.opening import ITERATION, PROBLEM, SEED, TEN
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import form, links, live_player
from spade_core.ui.shared.run.settings import Settings, defaults
from spade_core.views.player.clips import Packet

OPENING_VIEW = {"t": ITERATION, "zoom": "box"}


def opening() -> Settings:
    """What the bare address shows."""
    return defaults() | {"problem": PROBLEM, "seed": SEED} | TEN


def arrive(query: Query) -> Packet:
    settings, axes, view = links.read(query)
    if query.empty:
        settings, view = opening(), view | OPENING_VIEW
    return live_player.opening(query, links.write(settings, axes), view, form.of_a_run())
