"""A row for each variable or parameter: its range, and perhaps a tick for an integer."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from spade_core.fitting import limits
from spade_core.formulas import ranges
from spade_core.formulas.ranges import Range
from spade_core.tables.table import markdown_text
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.renewals import renew, renewals

MOST_VARIABLES = 100


def show(
    controls: Controls,
    parameter: str,
    names: Sequence[str],
    usual: str,
    integers: str | None = None,
    optional: bool = False,
) -> tuple[list[Range], list[str]]:
    """`parameter` and `integers` are the link's names for the ranges and for the ticked names.

    If the ranges are `optional`, any end may be blank.
    """
    if len(names) > MOST_VARIABLES:
        raise ValueError(
            f"it has {len(names):,} variables, but the app allows at most {MOST_VARIABLES}; the "
            "command line allows more"
        )
    if parameter in controls.query:
        load(controls)
    given = _given(controls.text(parameter, usual), names, controls, optional)
    ticked = controls.text(integers, "").split(",") if integers else []
    longest = max(map(len, names), default=0)
    found, whole, short = [], [], longest <= 3
    name_width = 11 * longest if short else 0
    for name in names:
        ends = given.get(name, given.get(ranges.REST, ("", "") if optional else ("-5", "5")))
        # A new example or link makes new widgets, which start from its values. Until then they
        # persist, so that a slip in the formula loses no range.
        key = f"{parameter} {renewals('ranges')} {name}"
        if not short:
            st.text(name)
        with st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", key=f"range {key}"
        ):
            if short:
                st.text(name, width=name_width)
            low, high = (
                st.text_input(
                    markdown_text(f"{side} {name}"),
                    end,
                    key=f"{key} {side}",
                    label_visibility="collapsed",
                    placeholder="any" if optional else None,
                    persist_state="session",
                    width=(74 if integers else 100) - name_width // 2,
                )
                for side, end in zip(("Lowest", "Highest"), ends, strict=True)
            )
            if integers and st.checkbox(
                "integer", name in ticked, key=f"{key} integer", persist_state="session"
            ):
                whole.append(name)
        found.append(Range(name, low.strip(), high.strip()))
    controls.set_and_link(
        **{parameter: ranges.joined(found)} | ({integers: ",".join(whole)} if integers else {})
    )
    return found, whole


def load(controls: Controls, **values: object) -> None:
    """Set controls, and start the ranges afresh. Call it before they are drawn."""
    controls.set(**values)
    renew("ranges")


def _given(
    text: str, names: Sequence[str], controls: Controls, optional: bool
) -> dict[str, tuple[str, str]]:
    try:
        found = (limits if optional else ranges).split(text)
    except ValueError as error:
        if controls.arriving:
            controls.query.reject(str(error))
        return {}
    with suppress(ValueError):
        if not any(each.name for each in found):
            return {name: each[1:] for name, each in zip(names, found, strict=True)}
        return {name: each[1:] for name, each in ranges.by_variable(found, names).items()}
    return {each.name: each[1:] for each in found}
