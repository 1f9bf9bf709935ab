"""Mounts the player of assets/player, and answers its requests for frames."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from spade_core.figures import views
from spade_core.figures.packet import pack
from spade_core.figures.scene import WINDOW, Scene
from spade_core.locations import ASSETS

FOLDER = ASSETS / "player"
KEY = "player"
LOADER = """
export default function (component) {
  const player = import(new URL("%s/streamlit.js", document.baseURI));
  player.then((module) => module.update(component, "%s/plotly.min.js"));
  return () => player.then((module) => module.unmount(component));
}
"""


@cache
def _version(folder: Path) -> str:
    stamps = sorted((path.name, path.stat().st_mtime_ns) for path in folder.iterdir())
    return hashlib.sha256(repr(stamps).encode()).hexdigest()[:12]


def _serve(folder: Path) -> str:
    """Serve a folder from the app's own origin, under a name that changes when its files do."""
    return f"component/{declare_component(_version(folder), path=str(folder)).name}"


def show(scene: Scene, link: dict[str, str], opening_view: dict[str, Any]) -> None:
    plotly = find_spec("plotly")
    assert plotly and plotly.origin
    mount = st.components.v2.component(
        "spadepso_player",
        js=LOADER % (_serve(FOLDER), _serve(Path(plotly.origin).parent / "package_data")),
        css=(FOLDER / "player.css").read_text(encoding="utf-8"),
        isolate_styles=False,
    )

    @st.fragment
    def exchange() -> None:
        request = (st.session_state.get(KEY) or {}).get("request") or opening_view
        packet = answer(scene, request)
        if "overview" in packet:
            packet |= {"link": link, "openingView": opening_view}
        mount(key=KEY, data=pack(packet), on_request_change=lambda: None)

    exchange()


def answer(scene: Scene, request: dict[str, Any]) -> dict[str, Any]:
    """A player that holds another scene gets this one's overview and the frames at its cursor."""
    packet: dict[str, Any] = {"scene": scene.id, "serial": request.get("serial")}
    last = len(scene.recording) - 1
    t, zoom = min(max(int(request["t"]), 0), last), request["zoom"]
    if request.get("scene") != scene.id:
        packet["overview"] = scene.overview()
        request = {"window": t // WINDOW, "tile": True}
    if request.get("window") in range(last // WINDOW + 1):
        packet["window"] = scene.window(request["window"])
    if request.get("tile") and scene.flat and isinstance(zoom, list):
        packet["tile"] = views.tile(scene.problem, views.View(*zoom), side=224) | {"zoom": zoom}
    if request.get("layout"):
        packet["layout"] = scene.layout(t)
    return packet
