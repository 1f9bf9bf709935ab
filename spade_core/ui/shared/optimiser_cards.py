"""Each optimiser's card. Those of the built-in ones are in assets/optimisers.toml."""

import inspect
import tomllib
from functools import cache
from typing import NamedTuple

import streamlit as st

from spade_core.base.locations import ASSETS
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import OPTIMISER
from spade_core.base.text.table import markdown_text
from spade_core.optimisers.methods import METHODS, methods

CONFIDENCE = {
    "A": "We checked our version against the authors' own code.",
    "B": "We checked our version against a third party's code.",
    "C": "We reconstructed our version from a description.",
}


class Card(NamedTuple):
    idea: str
    source: str
    settings: str
    departures: str = ""
    confidence: str = ""


@cache
def cards() -> dict[str, Card]:
    """The built-in optimisers' cards, by title."""
    text = (ASSETS / "optimisers.toml").read_text(encoding="utf-8")
    return {title: Card(**fields) for title, fields in tomllib.loads(text).items()}


def titles() -> dict[str, str]:
    """Every optimiser's title, by its name."""
    return {name: method.title for name, method in methods().items()}


def show(title: str) -> None:
    with st.container(border=True):
        if title in cards():
            _built_in(title)
        else:
            _plugged_in(title)


def _built_in(title: str) -> None:
    card = cards()[title]
    options = next((method.takes for method in METHODS.values() if method.title == title), ())
    facts = {
        "Source": card.source,
        "Settings": card.settings,
        "Options": markdown_text(", ".join(options)),
        "Where ours differs": card.departures,
        f"Confidence {card.confidence}": card.confidence and CONFIDENCE[card.confidence],
    }
    lines = (f"- **{label}.** {text.strip()}" for label, text in facts.items() if text)
    st.markdown("\n".join([f"#### {title}", card.idea, *lines]), anchors=False)
    if "Table 3" in card.departures:
        st.caption("Table 3 is the SpadePSO paper's table of each optimiser's settings.")


def _plugged_in(title: str) -> None:
    """Show a plug-in's card, which is its docstring."""
    (plugin,), method = registry.find(OPTIMISER, title), methods()[registry.key_of(title)]
    st.markdown(f"#### {markdown_text(title)}", anchors=False)
    if plugin.thing.__doc__:
        st.text(inspect.cleandoc(plugin.thing.__doc__))
    about = f"A plug-in, with the fingerprint {plugin.fingerprint.code}."
    st.caption(markdown_text(f"{about} Its options are {', '.join(method.takes)}."))
