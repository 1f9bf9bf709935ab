"""The kinds of control. One statement of a range gives both a link's check and the widget."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from spade_core.base import checks
from spade_core.ui.shared.query import Check, typed

buttons = partial(st.segmented_control, required=True)
pills = partial(st.pills, required=True)


class Field(NamedTuple):
    """A widget, with the check of its value in a link."""

    label: str
    check: Check
    widget: Callable[..., Any]  # takes the label


def slider(label: str, low: Any, high: Any, **more: Any) -> Field:
    return _between(st.slider, label, low, high, **more)


def whole(label: str, low: int, high: int, **more: Any) -> Field:
    return _between(st.number_input, label, low, high, **more)


def seed(label: str = "Seed", **more: Any) -> Field:
    return whole(label, 0, 2**32 - 1, **more)


def among(label: str, numbers: Sequence[Any], widget: Any = st.selectbox) -> Field:
    check = partial(checks.whole_among, choices=numbers)
    return Field(label, check, partial(widget, options=numbers))


def choice(label: str, labels: Mapping[str, str], widget: Any = st.selectbox, **more: Any) -> Field:
    """`labels` has what a person reads for each name that a link may give."""
    shown = partial(widget, options=list(labels), format_func=labels.get, **more)
    return Field(label, named(labels), shown)


def between(low: float, high: float) -> Check:
    check: Any = checks.whole if isinstance(low, int) else checks.real
    return partial(check, low=low, high=high)


def named(choices: Iterable[str]) -> Check:
    return partial(_named, choices=choices)


def _between(widget: Any, label: str, low: Any, high: Any, **more: Any) -> Field:
    return Field(label, between(low, high), partial(widget, min_value=low, max_value=high, **more))


def _named(name: str, value: Any, choices: Iterable[str]) -> str:
    """A link's value comes in lower case, or as a number."""
    spelled = {str(typed(choice)): choice for choice in choices}
    return spelled[checks.one_of(name, str(value), spelled)]
