"""Streamlit cannot empty an uploader, and hears a lagging browser's old value as a new choice.

So a widget that the page resets gets a new key, and the old one is no longer heard.
"""

import streamlit as st


def renewals(name: str) -> int:
    """The part of a key that `renew` changes."""
    return st.session_state.get(f"renewals_{name}", 0)


def renew(name: str) -> None:
    st.session_state[f"renewals_{name}"] = renewals(name) + 1
