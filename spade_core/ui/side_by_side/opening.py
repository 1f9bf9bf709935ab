"""What Side by side opens on."""

from spade_core.player.clips import Packet
from spade_core.ui.shared import live_player
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import form, pair_link
from spade_core.ui.shared.run.settings import rivals


def arrive(query: Query) -> Packet:
    link = pair_link.read(Query({"b_k0": "10"}) if query.empty else query)
    offered = form.of_a_run() | {"rivals": {name: title for name, (title, _) in rivals().items()}}
    return live_player.opening(query, pair_link.write(link), link.a.view, offered)
