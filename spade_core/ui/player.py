"""Mounts the player of assets/player, and answers its requests for frames."""

import json
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from spade_core.figures import bundle, views
from spade_core.figures.packet import pack
from spade_core.figures.scene import WINDOW, Scene

KEY = "player"


def _plotly_url() -> str:
    """Serve the installed plotly.js from the app's own origin, so that it works offline."""
    folder = Path(plotly.__file__).parent / "package_data"
    served = declare_component(f"plotly-{plotly.__version__}", path=folder)
    return f"component/{served.name}/plotly.min.js"


def show(scene: Scene, link: dict[str, str], opening_view: dict[str, Any]) -> None:
    mount = st.components.v2.component(
        "spadepso_player",
        js=f"const PLOTLY_URL = {json.dumps(_plotly_url())};\n{bundle.script()}",
        css=bundle.styles(),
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
        request = {"windows": [t // WINDOW], "tile": True}
    packet["windows"] = [scene.window(index) for index in request["windows"]]
    if request.get("tile") and scene.flat and isinstance(zoom, list):
        packet["tile"] = views.tile(scene.problem, views.View(*zoom), side=224) | {"zoom": zoom}
    if request.get("layout"):
        packet["layout"] = scene.layout(t)
    return packet
