"""Each optimiser's card, from the page of the docs that holds them all."""

import inspect
import re
from functools import cache

import streamlit as st

from spade_core.base.locations import APP_FOLDER
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import OPTIMISER
from spade_core.base.text.table import markdown_text
from spade_core.optimisers.methods import methods


@cache
def cards() -> dict[str, str]:
    """By the heading above each."""
    text = (APP_FOLDER / "docs" / "optimisers.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^### ([^\n]+)\n(.+?)(?=^#|\Z)", text, re.MULTILINE | re.DOTALL))


def titles() -> dict[str, str]:
    """Of every optimiser, by its name."""
    return {name: method.title for name, method in methods().items()}


def show(title: str) -> None:
    with st.container(border=True):
        if title in cards():
            _built_in(title)
        else:
            _plugged_in(title)


def _built_in(title: str) -> None:
    st.markdown(f"#### {title}\n{cards()[title]}", anchors=False)
    st.caption(
        "Confidence: A, checked against the authors' code; B, against a third party's; C, "
        "reconstructed from a description. Table 3 is the SpadePSO paper's table of parameters."
    )


def _plugged_in(title: str) -> None:
    """Its card is its docstring."""
    (plugin,), method = registry.find(OPTIMISER, title), methods()[registry.key_of(title)]
    st.markdown(f"#### {markdown_text(title)}", anchors=False)
    if plugin.thing.__doc__:
        st.text(inspect.cleandoc(plugin.thing.__doc__))
    about = f"A plug-in, with the fingerprint {plugin.fingerprint.code}."
    st.caption(markdown_text(f"{about} Its options are {', '.join(method.takes)}."))
