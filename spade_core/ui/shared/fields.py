"""The kinds of value that a control or a link can hold."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from spade_core.base import checks
from spade_core.ui.shared.query import Check, typed

buttons = partial(st.segmented_control, required=True)
pills = partial(st.pills, required=True)
SEEDS = (0, 2**32 - 1)


def between(low: float, high: float) -> Check:
    """The check of a number, which must be whole if `low` is."""
    check: Any = checks.whole if isinstance(low, int) else checks.real
    return partial(check, low=low, high=high)


def named(choices: Iterable[str]) -> Check:
    """The check of a name, which a link gives in lower case, or as a number."""
    spelled = {str(typed(choice)): choice for choice in choices}
    return lambda name, value: spelled[checks.one_of(name, str(value), spelled)]
