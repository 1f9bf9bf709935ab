"""What the Race opens on."""

from spade_core.studies.seeds.race import MOST_RACERS
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import form, live_player, races
from spade_core.views.player.clips import Packet

# What the bare address shows.
OPENING = {"problem": "schwefel", "max_evals": "4000"}


def arrive(query: Query) -> Packet:
    settings, view = races.read(Query(OPENING) if query.empty else query)
    offered = form.of_a_problem() | {
        "options": {"max_evals": races.BUDGET.described()},
        "usual": races.write(races.read(Query(OPENING)).settings),
        "racers": {name: racer.title for name, racer in races.racers().items()},
        "mostRacers": MOST_RACERS,
    }
    return live_player.opening(query, races.write(settings), view, offered)
