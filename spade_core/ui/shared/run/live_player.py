"""Mounts a player of assets/player, and answers its requests.

The player owns its settings. Each request has all of them, as a link, and a serial number, so the
answer never depends on an earlier request. assets/types.d.ts describes requests and packets.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from spade_core.base.plugins.blame import PluginError
from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing.background import BackgroundTask
from spade_core.base.sharing.cache import once
from spade_core.ui.shared import components
from spade_core.ui.shared.query import Parameters, Query
from spade_core.ui.shared.visitors import audience
from spade_core.views.player.clips import Packet, Playable
from spade_core.views.player.packet import pack
from spade_core.views.player.race_scene import RaceScene
from spade_core.views.player.scene import WINDOW, Scene
from spade_core.views.player.viewports import Viewport

# How long an answer waits for its run, before it tells of the progress instead.
WAIT_SECONDS, PATIENT_SECONDS = 0.3, 1.0
# The time that one answer spends on runs that a slider may ask for next.
AHEAD_SECONDS = 0.06

Request = dict[str, Any]


class PlayerSource(NamedTuple):
    """What a page plays."""

    # It runs on another thread, and so may not call Streamlit.
    make: Callable[[Parameters, Progress], Playable]
    # What is known of other seeds. It goes with every packet.
    study: Callable[[Playable, Request], Packet | None] = lambda scene, request: None
    # Whether a run is made so quickly that its neighbours can be made in advance.
    is_quick: Callable[[Parameters], bool] = lambda link: False
    # Draws what stands below the player, and depends on its run.
    below: Callable[[Playable, Parameters], None] = lambda scene, link: None


def opening(
    query: Query, link: dict[str, Any], view: dict[str, Any], form: Packet | None = None
) -> Packet:
    """What a player begins with. Call it once the whole query has been read."""
    texts = {name: str(value) for name, value in link.items() if value is not None}
    notices = query.notices() if form else []
    return {"link": texts, "openingView": view | {"notices": notices}, "form": form}


def show(entry: str, start: Packet, source: PlayerSource) -> Any:
    """Draws a player, and returns the download that the person has just asked for, if any."""
    key = f"player_{st.session_state.page}"
    errands: dict[str, BackgroundTask[Playable]] = {}

    def made(link: Parameters, seconds: float) -> tuple[Playable | None, float]:
        if repr(link) not in errands:
            while errands:
                errands.popitem()[1].drop()
            errands[repr(link)] = BackgroundTask(partial(source.make, link))
        return errands[repr(link)].result(seconds), errands[repr(link)].share

    @components.fragment
    def exchange() -> None:
        asked = components.request_of(key)
        request = asked or start["openingView"] | {"link": start["link"]}
        link, crowded, scene = request["link"], audience.is_crowded(), None
        packet = {"link": link, "serial": request.get("serial", 0), "crowded": crowded}
        try:
            scene, share = made(link, WAIT_SECONDS if asked and not crowded else PATIENT_SECONDS)
            if scene is None:
                packet["progress"] = share
            else:
                packet |= answer(scene, request) | {"study": source.study(scene, request)}
                if not crowded and source.is_quick(link):
                    packet["ahead"] = _ahead(source, request)
        except (OSError, ValueError, PluginError) as error:
            packet["fault"], scene = _explained(error), None
        content = pack(packet if asked else packet | start)
        components.hand_to_page(components.mount(entry, key, content))
        if scene:
            source.below(scene, link)

    exchange()
    return st.session_state.pop("action", None)


def answer(scene: Playable, request: Request) -> Packet:
    """What a request asks for. A player that lacks the scene gets its overview and first frames."""

    def part(method: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
        inputs = scene.id, arguments, named
        return once(method.__name__, inputs, lambda _: method(*arguments, **named))

    packet: Packet = {"scene": scene.id}
    t, zoom = min(max(int(request["t"]), 0), len(scene) - 1), request["zoom"]
    if request.get("scene") != scene.id:
        packet["overview"] = part(scene.overview)
        request = {
            "windows": [t // WINDOW],
            "sketch": not request.get("playing"),
            "closeUp": isinstance(zoom, list) and zoom,
        }
    if request.get("sketch") and isinstance(scene, Scene):
        packet["windows"] = [part(scene.window, t // WINDOW, only=t)]
    else:
        packet["windows"] = [part(scene.window, index) for index in request["windows"]]
    if (view := request.get("closeUp")) and not isinstance(scene, RaceScene):
        packet["closeUp"] = {
            "view": view,
            "t": t,
            "sides": part(scene.close_ups, Viewport(*view), t),
        }
    return packet


def _ahead(source: PlayerSource, request: Request) -> list[Packet]:
    """The present iteration of as many of the wanted runs as there is time for."""
    parts, until = list[Packet](), time.monotonic() + AHEAD_SECONDS
    for wanted in request.get("ahead", []):
        with suppress(ValueError):
            if time.monotonic() < until and source.is_quick(link := wanted["link"]):
                sketch = {"t": request["t"], "zoom": "box", "sketch": True, "windows": []}
                parts.append(answer(source.make(link, unwatched), wanted | sketch) | {"link": link})
    return parts


def _explained(error: Exception) -> str:
    """A fault as a sentence. A plug-in's traceback goes to the console, for its author."""
    if not isinstance(error, PluginError):
        return f"This cannot be run: {audience.without_paths(error).rstrip('.')}."
    logging.getLogger(__name__).error("%s", error, exc_info=error.__cause__)
    remedy = "Choose another, or mend its file and start the app again."
    return f"A plug-in failed: {audience.without_paths(error)}. {remedy}"
