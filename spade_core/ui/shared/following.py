"""Widgets that other controls also move, such as the preset that the sliders happen to match."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import streamlit as st


def follower(name: str, value: Any, on_choice: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and report only what a person chooses in it.

    A browser that is behind still sends the old value, which Streamlit would take for a choice.
    So each time the widget has to follow, it gets a new key, and the old one is no longer heard.
    """
    moves = st.session_state.setdefault("moves", Counter())

    def newest() -> str:
        return f"{name}_{moves[name]}"

    if st.session_state.get(newest(), value) != value:
        moves[name] += 1
    key = newest()
    st.session_state[key] = value

    def changed() -> None:
        # Streamlit keeps the callbacks of widgets that are gone.
        if key == newest():
            on_choice(st.session_state[key])

    return {"key": key, "on_change": changed}
