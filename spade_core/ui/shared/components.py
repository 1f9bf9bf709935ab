"""Mounts the browser's views, which live in `assets`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from spade_core.charts import Chart
from spade_core.charts.networks import Panel
from spade_core.player import bundle
from spade_core.player.packet import pack
from spade_core.ui.shared.keeping import kept


def _plotly_url() -> str:
    """Serve the installed plotly.js from the app's own origin, so that it works offline."""
    folder = Path(plotly.__file__).parent / "package_data"
    served = declare_component(f"plotly-{plotly.__version__}", path=folder)
    return f"component/{served.name}/plotly.min.js"


def mount(
    entry: str,
    key: str,
    data: Any,
    on_request: Callable[[Any], None] = lambda request: None,
    on_action: Callable[[Any], None] = lambda action: None,
) -> Any:
    """Returns the action that the view has just sent, if any. Callbacks run before the script."""
    component = st.components.v2.component(
        f"spadepso_{entry.replace('/', '_')}",
        js=f"const PLOTLY_URL = {json.dumps(_plotly_url())};\n{bundle.script(entry)}",
        css=bundle.styles_of(entry.partition("/")[0]),
        isolate_styles=False,
    )
    return component(
        key=key,
        data=data,
        on_request_change=lambda: on_request(request_of(key)),
        on_action_change=lambda: on_action(st.session_state[key].get("action")),
    ).get("action")


def converse(
    entry: str, key: str, opening: dict[str, Any], answer: Callable[[Any], dict[str, Any]]
) -> Any:
    """Mount a view that asks questions through assets/common/asking.js, and answer them.

    Returns the action that it has just sent, if any.
    """

    @st.fragment
    def exchange() -> None:
        # The opening goes along each time, since Streamlit may mount the view afresh.
        packet = {"opening": opening}
        if request := request_of(key):
            # A view that waits long asks again.
            said = kept(key, request["id"], lambda _: answer(request["question"]))
            packet |= {"id": request["id"], "answer": said}
        hand_to_page(mount(entry, key, pack(packet)))

    exchange()
    return st.session_state.pop("action", None)


def hand_to_page(action: Any) -> None:
    """From a fragment, whose next request would wipe out whatever it showed for the action."""
    if action:
        st.session_state.action = action
        st.rerun()


def request_of(key: str) -> Any:
    """What a view last asked for."""
    return (st.session_state.get(key) or {}).get("request")


def chart(name: str, figure: Chart, on_pick: Callable[[list[float]], None] | None = None) -> None:
    """`on_pick` gets the x and y of a click."""
    data = {"name": name, "figure": figure, "pickable": on_pick is not None}
    mount("lessons/chart", name, data, on_action=on_pick or (lambda place: None))


def networks(
    name: str,
    description: str,
    panels: list[Panel],
    columns: int,
    height: int,
    on_drag: Callable[[str], None] | None = None,
) -> None:
    """`on_drag` gets the x and y of each node, with commas between."""
    data = {"name": name, "description": description, "panels": panels}
    data_of_grid = {"columns": columns, "height": height, "draggable": on_drag is not None}
    mount("lessons/networks", name, data | data_of_grid, on_drag or (lambda places: None))
