"""Each optimiser's card, from the page of the docs that holds them all."""

import re
from functools import cache

import streamlit as st

from spade_core.locations import APP_FOLDER
from spade_core.rivals import METHODS


@cache
def cards() -> dict[str, str]:
    """By the heading above each."""
    text = (APP_FOLDER / "docs" / "optimisers.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^### ([^\n]+)\n(.+?)(?=^#|\Z)", text, re.MULTILINE | re.DOTALL))


def titles() -> dict[str, str]:
    """Of every optimiser, by its name."""
    return {name: method.title for name, method in METHODS.items()}


def show(title: str) -> None:
    with st.container(border=True):
        st.markdown(f"#### {title}\n{cards()[title]}", anchors=False)
        st.caption(
            "Confidence: A, checked against the authors' code; B, against a third party's; C, "
            "reconstructed from a description. Table 3 is the SpadePSO paper's table of parameters."
        )
