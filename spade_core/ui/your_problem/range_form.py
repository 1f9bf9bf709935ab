"""A row for each variable or parameter: its range, and a tick for an integer or a start."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from spade_core.base.text.table import markdown_text
from spade_core.fitting import parameter_ranges, starts
from spade_core.reading.formulas import ranges
from spade_core.reading.formulas.ranges import Range
from spade_core.ui.shared.controls import Controls
from spade_core.ui.shared.widget_keys import renew, renewals

MOST_VARIABLES = 100
# The link's name for a fit's starting values, which it holds as "a=1,b=0.5".
STARTS = "x0"


def show(
    controls: Controls,
    parameter: str,
    names: Sequence[str],
    usual: str,
    integers: str | None = None,
    optional: bool = False,
) -> tuple[list[Range], list[str]]:
    """Draws the rows. A link has the ranges as `parameter`, and the ticked names as `integers`.

    If the ranges are `optional`, as a fit's are, any end may be blank, and each row also has a
    starting value. Those are left in the control `STARTS`.
    """
    if len(names) > MOST_VARIABLES:
        raise ValueError(
            f"it has {len(names):,} variables, but the app allows at most {MOST_VARIABLES}; the "
            "command line allows more"
        )
    if parameter in controls.query or (optional and STARTS in controls.query):
        load(controls)
    given = _given(controls.text(parameter, usual), names, controls, optional)
    ticked = controls.text(integers, "").split(",") if integers else []
    linked_starts, typed_starts = _starts(controls) if optional else {}, {}
    longest = max(map(len, names), default=0)
    found, whole, short = [], [], longest <= 3
    name_width = 11 * longest if short else 0
    width = 76 - name_width // 3 if optional else (74 if integers else 100) - name_width // 2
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
                _field(key, side, name, end, side.lower() if optional else None, width)
                for side, end in zip(("Lowest", "Highest"), ends, strict=True)
            )
            if optional:
                start = linked_starts.get(name, "")
                typed_starts[name] = _field(key, "Starting", name, start, "start", width)
            if integers and st.checkbox(
                "integer", name in ticked, key=f"{key} integer", persist_state="session"
            ):
                whole.append(name)
        found.append(Range(name, low, high))
    values = {parameter: ranges.joined(found)} | ({integers: ",".join(whole)} if integers else {})
    controls.set(**values)
    controls.link(**values)
    if optional:
        text = ",".join(f"{name}={value}" for name, value in typed_starts.items() if value)
        controls.set(**{STARTS: text})
        controls.link(**{STARTS: text or None})
    return found, whole


def _field(key: str, role: str, name: str, text: str, hint: str | None, width: int) -> str:
    return st.text_input(
        markdown_text(f"{role} {name}"),
        text,
        key=f"{key} {role}",
        label_visibility="collapsed",
        placeholder=hint,
        persist_state="session",
        width=width,
    ).strip()


def _starts(controls: Controls) -> dict[str, str]:
    try:
        return dict(starts.split(controls.text(STARTS, "")))
    except ValueError as error:
        if controls.arriving:
            controls.query.reject(str(error))
        return {}


def load(controls: Controls, **values: object) -> None:
    """Set controls, and start the ranges afresh. Call it before they are drawn."""
    # A fit's starting values go with its ranges.
    controls.set(**values | ({STARTS: ""} if "ranges" in values else {}))
    renew("ranges")


def _given(
    text: str, names: Sequence[str], controls: Controls, optional: bool
) -> dict[str, tuple[str, str]]:
    try:
        found = (parameter_ranges if optional else ranges).split(text)
    except ValueError as error:
        if controls.arriving:
            controls.query.reject(str(error))
        return {}
    with suppress(ValueError):
        if not any(each.name for each in found):
            return {name: each[1:] for name, each in zip(names, found, strict=True)}
        return {name: each[1:] for name, each in ranges.by_variable(found, names).items()}
    return {each.name: each[1:] for each in found}
