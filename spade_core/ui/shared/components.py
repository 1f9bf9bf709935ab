"""Mounts the browser's views, which live in `assets`."""

import json
from collections.abc import Callable
from typing import Any

import streamlit as st

from spade_core.base.sharing import turns
from spade_core.base.sharing.cache import once
from spade_core.ui.shared import scripts
from spade_core.ui.shared.tab_cache import cached
from spade_core.views.charts import Chart
from spade_core.views.charts.networks import Panel
from spade_core.views.player.packet import pack


def mount(
    entry: str,
    key: str,
    data: Any,
    on_request: Callable[[Any], None] = lambda request: None,
    on_action: Callable[[Any], None] = lambda action: None,
) -> Any:
    """Draws a view, and returns any action that it has just sent. Callbacks run before the page."""
    component = st.components.v2.component(
        f"spadepso_{entry.replace('/', '_')}", js=scripts.loader(entry), isolate_styles=False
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
    """Mount a view that asks questions through assets/streamlit/asking.js, and answer them.

    Returns the action that it has just sent, if any.
    """

    @fragment
    def exchange() -> None:
        # The opening goes along each time, since Streamlit may mount the view afresh.
        packet = {"opening": opening}
        # Or a progress card would take the view's place, and hide it until the answer is ready.
        place = st.container()
        if request := request_of(key):
            # A view that waits long asks again.
            said = cached(key, request["id"], lambda _: answer(request["question"]))
            packet |= {"id": request["id"], "answer": said}
        with place:
            hand_to_page(mount(entry, key, pack(packet)))

    exchange()
    return st.session_state.pop("action", None)


def fragment(body: Callable[[], None]) -> Callable[[], None]:
    """A part of the page that a view's requests run again by itself.

    Streamlit sends a widget's change along with any request of the same instant, and then runs only
    the fragment. So a fragment that finds a widget changed has the whole page run.
    """
    seen = {
        key: value
        for key, value in st.session_state.items()
        if isinstance(value, str | int | float)
    }

    @st.fragment
    @turns.attending()
    def run() -> None:
        if any(st.session_state.get(key, value) != value for key, value in seen.items()):
            st.rerun()
        body()

    return run


def hand_to_page(action: Any) -> None:
    """Passes an action from a fragment, whose next request would wipe out what it showed."""
    if action:
        st.session_state.action = action
        st.rerun()


def request_of(key: str) -> Any:
    """What a view last asked for."""
    return (st.session_state.get(key) or {}).get("request")


def encoded(data: dict[str, Any]) -> bytes:
    """A chart's data as bytes. Streamlit would encode a dictionary twice in every rerun."""
    return json.dumps(data).encode()


def chart(name: str, figure: Chart) -> None:
    mount("charts/chart", name, encoded({"name": name, "figure": figure}))


def shared_chart(
    name: str,
    make: Callable[..., Chart],
    *inputs: object,
    on_pick: Callable[[list[float]], None] | None = None,
) -> None:
    """`make(*inputs)`, made once for everybody. `on_pick` gets the x and y of a click."""
    about = {"name": name, "pickable": on_pick is not None}
    data = once(f"chart {name}", inputs, lambda _: encoded(about | {"figure": make(*inputs)}))
    mount("charts/chart", name, data, on_action=on_pick or (lambda place: None))


def networks(
    name: str,
    description: str,
    panels: list[Panel],
    columns: int,
    height: int,
    on_drag: Callable[[str], None] | None = None,
) -> None:
    """Draws small graphs. `on_drag` gets the x and y of each node, with commas between."""
    data = {"name": name, "description": description, "panels": panels}
    data_of_grid = {"columns": columns, "height": height, "draggable": on_drag is not None}
    mount("networks/networks", name, data | data_of_grid, on_drag or (lambda places: None))
