"""The app's one way to avoid doing work again. Each name keeps its latest result."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from spade_core.progress import Progress, unwatched
from spade_core.ui.shared.progress_card import Card

Made = TypeVar("Made")


class Kept(NamedTuple):
    inputs: Any
    made: Any


def _shelf() -> dict[str, Kept]:
    return st.session_state.setdefault("kept", {})


def kept(
    name: str,
    inputs: object,
    make: Callable[[Progress], Made],
    watching: AbstractContextManager[Progress] | None = None,
) -> Made:
    """What `make` gives, made again only when the inputs change.

    `watching`, such as a card's `tracking`, is entered only if there is work to do.
    """
    if not has(name, inputs):
        with watching or nullcontext(unwatched) as progress:
            keep(name, inputs, make(progress))
    return _shelf()[name].made


def kept_unless_cancelled(
    name: str,
    inputs: object,
    make: Callable[[Progress], Made],
    card: Card,
    doing: str = "Searching",
) -> Made | None:
    """For a page with nothing to go back to: Cancel leaves None, and a button to start again."""
    made = kept(name, inputs, make, card.tracking(doing, lambda: keep(name, inputs, None)))
    if made is None:
        st.button("Cancelled. Start again", on_click=forget, args=(name,))
    return made


def latest(name: str) -> Kept | None:
    return _shelf().get(name)


def has(name: str, inputs: object) -> bool:
    found = latest(name)
    return found is not None and found.inputs == inputs


def keep(name: str, inputs: object, made: object) -> None:
    _shelf()[name] = Kept(inputs, made)


def forget(name: str) -> None:
    _shelf().pop(name, None)
