"""Mounts the player of assets/player, and answers its requests for frames."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from spade_core.figures import views
from spade_core.figures.packet import pack
from spade_core.figures.scene import WINDOW, Scene
from spade_core.locations import ASSETS

FOLDER = ASSETS / "player"
# Later ones override earlier ones.
STYLES = ("base", "picture", "story", "timeline", "narrow")
KEY = "player"


def _plotly_url() -> str:
    """Serve the installed plotly.js from the app's own origin, so that it works offline."""
    folder = Path(plotly.__file__).parent / "package_data"
    served = declare_component(f"plotly-{plotly.__version__}", path=folder)
    return f"component/{served.name}/plotly.min.js"


@cache
def _script(plotly_url: str) -> str:
    """The loader with every module in it. Fetched one by one, they delay the first picture."""
    modules = {path.name: path.read_text(encoding="utf-8") for path in FOLDER.glob("*.js")}
    loader = modules.pop("loader.js")
    return f"const [MODULES, PLOTLY] = {json.dumps([modules, plotly_url])};\n{loader}"


def show(scene: Scene, link: dict[str, str], opening_view: dict[str, Any]) -> None:
    css = "".join((FOLDER / f"styles/{name}.css").read_text(encoding="utf-8") for name in STYLES)
    mount = st.components.v2.component(
        "spadepso_player", js=_script(_plotly_url()), css=css, isolate_styles=False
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
        request = {"windows": [t // WINDOW], "tile": True}
    packet["windows"] = [scene.window(index) for index in request["windows"]]
    if request.get("tile") and scene.flat and isinstance(zoom, list):
        packet["tile"] = views.tile(scene.problem, views.View(*zoom), side=224) | {"zoom": zoom}
    if request.get("layout"):
        packet["layout"] = scene.layout(t)
    return packet
