"""A run packed so that a player needs no server for it."""

import gzip
from base64 import b64encode
from typing import Any

import numpy as np

from spade_core.views.player.packet import pack
from spade_core.views.player.pair import Pair
from spade_core.views.player.race_scene import RaceScene
from spade_core.views.player.rival_pair import RivalPair
from spade_core.views.player.scene import WINDOW, Scene
from spade_core.views.player.viewports import Viewport

Playable = Scene | Pair | RivalPair | RaceScene
Packet = dict[str, Any]

# Of a longer run, a clip holds the start, the end, and about this much around its moment.
ROOM = 3 << 20
# Close surprises are told apart by their last digits, and views must meet their tiles exactly.
EXACT = ("theta", "coreView", "swarmView")


def clip(playable: Playable, view: dict[str, Any]) -> Packet:
    """A run in one packet, which opens on `view`."""
    overview = playable.overview()
    size = overview.get("windowSize", WINDOW)
    last = (len(playable) - 1) // size
    here = min(view.get("t", 0) // size, last)
    windows = {index: playable.window(index) for index in {0, here, last}}
    # Playing goes forwards, so what follows comes first.
    nearest = [*range(here, last + 1), *range(here - 1, 0, -1)]
    for index in nearest[: ROOM // len(pack(windows[here]))]:
        windows[index] = windows.get(index) or playable.window(index)
    packet = opening(playable, overview | {"held": sorted(windows)}, view, [*windows.values()])
    if isinstance(zoom := view.get("zoom"), list) and not isinstance(playable, RaceScene):
        t = min(view["t"], len(playable) - 1)
        packet["closeUp"] = {"view": zoom, "t": t, "sides": playable.close_ups(Viewport(*zoom), t)}
    return packet


def still(scene: Scene, view: dict[str, Any]) -> Packet:
    """A clip of only the iteration that `view` gives."""
    index = view["t"] // WINDOW
    window = scene.window(index, only=view["t"])
    return opening(scene, scene.overview() | {"held": [index]}, view, [window])


def light(packet: Packet) -> Packet:
    """One run's clip with seven digits, and no close-ups. That is enough for the whole box."""
    windows = [
        window | {"frames": shortened(window["frames"]), "tiles": []}
        for window in packet["windows"]
    ]
    return packet | {"windows": windows}


def shortened(fields: Packet) -> Packet:
    """The fields, with their arrays of floats at half their size."""

    def is_long(value: Any) -> bool:
        return isinstance(value, np.ndarray) and value.dtype == np.float64

    return {
        name: value.astype(np.float32) if is_long(value) and name not in EXACT else value
        for name, value in fields.items()
    }


def as_text(content: bytes, level: int = 1) -> str:
    """What `unzipped` in assets/player/packet.js reads."""
    return b64encode(gzip.compress(content, level, mtime=0)).decode()


def opening(playable: Playable, overview: Packet, view: Packet, windows: list[Packet]) -> Packet:
    """The first packet that a player gets."""
    return {"scene": playable.id, "overview": overview, "openingView": view, "windows": windows}
