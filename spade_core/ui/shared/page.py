"""The set-up that every page does for itself, because a deep link can skip app.py."""

import streamlit as st

from spade_core.base.locations import ASSETS
from spade_core.ui.shared import components

# The top bar's entries. Each has its pages' files, which also give their URLs, and their titles.
GROUPS = {
    "Explorer": {"explorer": "Explorer"},
    "Learn": {
        "start_here": "Start here",
        "vote": "The vote",
        "topology": "The topology",
        "two_swarms": "Two swarms",
        "talk": "Talk",
    },
    "Compare": {"side_by_side": "Side by side", "race": "Race"},
    "Benchmarks": {"benchmarks": "Benchmarks"},
    "The paper": {"paper": "The paper, re-run", "applications": "Applications"},
    "Your problem": {"your_problem": "Your problem"},
}
TITLES = {name: title for pages in GROUPS.values() for name, title in pages.items()}


def script(name: str) -> str:
    return f"pages/{name}.py"


def set_up(name: str, shared: bool) -> bool:
    """Draws the top bar. Says whether a `shared` server's QR code has just been asked for."""
    st.set_page_config(
        page_title=f"{TITLES[name]} · SpadePSO",
        page_icon=(ASSETS / "page" / "icon.svg").read_text(encoding="utf-8"),
        layout="wide",
        initial_sidebar_state=292,
    )
    st.html(ASSETS / "streamlit" / "markup.css")
    st.html(ASSETS / "page" / "prose.css")
    bar = {"groups": GROUPS, "page": name, "shared": shared}
    return bool(components.mount("page/live-bar", "address_bar", bar))
