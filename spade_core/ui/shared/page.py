"""The set-up that every page does for itself, because a deep link can skip app.py."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from spade_core.locations import ASSETS

# Each page's file, which also gives its URL, and its title.
GROUPS = {
    "Watch": {"explorer": "Explorer", "side_by_side": "Side by side", "race": "Race"},
    "Learn": {
        "start_here": "Start here",
        "vote": "The vote",
        "topology": "The topology",
        "two_swarms": "Two swarms",
    },
    "Measure": {"benchmarks": "Benchmarks", "paper": "The paper, re-run"},
    "Use": {"applications": "Applications", "your_problem": "Your problem", "talk": "Talk"},
}
TITLES = {name: title for pages in GROUPS.values() for name, title in pages.items()}


def script(name: str) -> str:
    return f"pages/{name}.py"


def set_up(name: str) -> DeltaGenerator:
    """Returns the container of the links to the pages."""
    st.set_page_config(
        page_title=f"{TITLES[name]} · SpadePSO",
        page_icon=(ASSETS / "icon.svg").read_text(encoding="utf-8"),
        layout="wide",
        initial_sidebar_state=292,
    )
    st.html(ASSETS / "page.css")
    st.html(ASSETS / "lessons" / "lesson.css")
    with (navigation := st.sidebar.container(key="navigation", gap=None)):
        for group, pages in GROUPS.items():
            with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center"):
                st.caption(group, width="content")
                for other, title in pages.items():
                    place = st.container(key="here", width="content") if other == name else st
                    place.page_link(script(other), label=title)
    return navigation
