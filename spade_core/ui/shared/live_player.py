"""Mounts a player of assets/player, answers its requests for frames, and acts on its buttons."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from spade_core.player.clips import Playable
from spade_core.player.formula_scene import FormulaScene
from spade_core.player.packet import pack
from spade_core.player.racetrack import Racetrack
from spade_core.player.scene import WINDOW, Scene
from spade_core.player.views import View
from spade_core.sharing import turns
from spade_core.sharing.cache import once
from spade_core.ui.shared import audience, components, faults


def show(
    scene: Playable,
    link: dict[str, Any],
    opening_view: dict[str, Any],
    ask_study: Callable[[bool], dict[str, Any]] | None = None,
) -> Any:
    """Returns the action that the person has just chosen, for the page to carry out, if any.

    `ask_study` is told whether the player is playing, and its answer goes with every packet.
    """
    # The player compares these as text.
    link = {name: str(value) for name, value in link.items() if value is not None}
    kind = {Scene: "explorer", FormulaScene: "formula", Racetrack: "race"}.get(type(scene), "pair")
    key = f"player_{st.session_state.page}"

    @st.fragment
    @turns.attending()
    @faults.explained()
    def exchange() -> None:
        request = components.request_of(key) or opening_view
        packet = answer(scene, request) | {"crowded": audience.is_crowded()}
        if "overview" in packet:
            packet |= {"link": link, "openingView": opening_view}
        if ask_study:
            packet["study"] = ask_study(bool(request.get("playing")))
        components.hand_to_page(components.mount(f"player/live-{kind}", key, pack(packet)))

    exchange()
    return st.session_state.pop("action", None)


def take(kind: str) -> dict[str, Any] | None:
    """The action of this kind, if one is waiting, for a control that comes before the player."""
    waiting = st.session_state.get("action", {}).get("kind") == kind
    return st.session_state.pop("action") if waiting else None


def answer(scene: Playable, request: dict[str, Any]) -> dict[str, Any]:
    """A player that holds another scene gets this one's overview and the frames at its cursor."""

    def part(method: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
        inputs = scene.id, arguments, named
        return once(method.__name__, inputs, lambda _: method(*arguments, **named))

    packet: dict[str, Any] = {"scene": scene.id, "serial": request.get("serial")}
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
    if (view := request.get("closeUp")) and not isinstance(scene, Racetrack):
        packet["closeUp"] = {"view": view, "t": t, "sides": part(scene.close_ups, View(*view), t)}
    if request.get("layout") and isinstance(scene, Scene):
        packet["layout"] = part(scene.layout, t)
    return packet
