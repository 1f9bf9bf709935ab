"""The set-up that every page does for itself, because a deep link can skip app.py."""

import streamlit as st

from spade_core.locations import ASSETS


def set_up(title: str) -> None:
    st.set_page_config(
        page_title=f"{title} · SpadePSO",
        page_icon=(ASSETS / "icon.svg").read_text(encoding="utf-8"),
        layout="wide",
        initial_sidebar_state=264,
    )
    st.html(ASSETS / "page.css")
