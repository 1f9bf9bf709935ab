"""What Side by side opens on."""

from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import form, live_player, pair_link
from spade_core.ui.shared.run.settings import rivals
from spade_core.views.player.clips import Packet


def arrive(query: Query) -> Packet:
    link = pair_link.read(Query({"b_k0": "10"}) if query.empty else query)
    offered = form.of_a_run() | {"rivals": {name: title for name, (title, _) in rivals().items()}}
    return live_player.opening(query, pair_link.write(link), link.a.view, offered)
