"""Widgets that other controls also move, such as the preset that the sliders happen to match.

A browser that is behind still sends a widget's old value, which Streamlit would take for a choice.
So each time a widget has to follow, it gets a new key, and the old one is no longer heard.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st


def renewals(name: str) -> int:
    """The part of a key that `renew` changes."""
    return st.session_state.get(f"renewals_{name}", 0)


def renew(name: str) -> None:
    st.session_state[f"renewals_{name}"] = renewals(name) + 1


def follower(name: str, value: Any, on_choice: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and report only what a person chooses."""

    def newest() -> str:
        return f"{name}_{renewals(name)}"

    if st.session_state.get(newest(), value) != value:
        renew(name)
    key = newest()
    st.session_state[key] = value

    def changed() -> None:
        # Streamlit keeps the callbacks of widgets that are gone.
        if key == newest():
            on_choice(st.session_state[key])

    return {"key": key, "on_change": changed}
