"""The app's one way to avoid doing work again. Each name keeps its latest result for this tab."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing.cache import Reach, once
from spade_core.ui.shared.progress_card import ProgressCard

Made = TypeVar("Made")


class TabResult(NamedTuple):
    inputs: Any
    made: Any


def _results() -> dict[str, TabResult]:
    return st.session_state.setdefault("results_of_tab", {})


def cached(
    name: str,
    inputs: object,
    make: Callable[[Progress], Made],
    watching: AbstractContextManager[Progress] | None = None,
    reach: Reach = Reach.NOBODY,
) -> Made:
    """What `make` gives, made again only when the inputs change.

    `watching`, such as a card's `tracking`, is entered only if this tab lacks the result. Whatever
    comes from a visitor's own file must reach nobody.
    """
    found = latest(name)
    if found and found.inputs == inputs:
        return found.made
    with watching or nullcontext(unwatched) as progress:
        put(name, inputs, made := once(name, inputs, make, progress, reach))
    return made


def cached_unless_cancelled(
    name: str,
    inputs: object,
    make: Callable[[Progress], Made],
    card: ProgressCard,
    doing: str = "Searching",
    reach: Reach = Reach.NOBODY,
) -> Made | None:
    """`cached`, with a Cancel that leaves None and a button to start again."""
    watching = card.tracking(doing, lambda: put(name, inputs, None))
    if (made := cached(name, inputs, make, watching, reach)) is None:
        st.button("Cancelled. Start again", on_click=forget, args=(name,))
    return made


def latest(name: str) -> TabResult | None:
    return _results().get(name)


def put(name: str, inputs: object, made: object) -> None:
    _results()[name] = TabResult(inputs, made)


def forget(name: str) -> None:
    _results().pop(name, None)
