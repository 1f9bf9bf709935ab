"""How a user's table was read: its preview, any question with its control, and all the options."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from spade_core.base.text.table import markdown_text
from spade_core.reading.tables import finding
from spade_core.reading.tables.hints import SECONDS, Hints, Question
from spade_core.ui.shared.tab_cache import cached
from spade_core.ui.shared.tables import preview
from spade_core.ui.shared.tables.preview import MarkedTable
from spade_core.ui.shared.visitors.held_uploads import HeldUpload

UNSET = "Work it out"
# A widget that lacks only the arguments of `HeldUpload.choice`.
Control = Callable[..., Any]


def choice(label: str, titles: Mapping[Any, str]) -> Control:
    return partial(st.selectbox, label, [None, *titles], format_func=lambda x: titles.get(x, UNSET))


def number(label: str, least: float, **more: Any) -> Control:
    return partial(st.number_input, label, least, None, None, placeholder=UNSET, **more)


# By the name of the hint, which is also that of its flag.
FILE_CONTROLS: dict[str, Control] = {
    "sheet": partial(st.text_input, "Sheet", placeholder=UNSET),
    "block": number("Block (0 joins them)", 0),
    "header_row": number("Header row (0 for none)", 0),
    "decimal": choice("Decimal mark", {".": "Point: 1.5", ",": "Comma: 1,5"}),
    "encoding": partial(st.text_input, "Encoding, such as gbk", placeholder=UNSET),
}
DATE_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
MEASUREMENT_CONTROLS = FILE_CONTROLS | {
    "date_order": choice("Date order", DATE_ORDERS | {"none": "They are numbers"}),
    "clock": choice("1:30 is in", {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"}),
    "time_unit": choice("Count times in", {unit: unit.title() for unit in SECONDS}),
}


def hints(held: HeldUpload | None) -> Hints:
    given = held.choices if held else {}
    return Hints(*(None if given.get(name) == "" else given.get(name) for name in Hints._fields))


def unmarked(content: bytes, given: Hints) -> MarkedTable | None:
    """The first table in a file that cannot be read yet, if it has one."""

    def first(_: object) -> MarkedTable | None:
        with suppress(ValueError):
            block = finding.tables(content, given._replace(block=1), joining=False)[0]
            return MarkedTable(block, block.rows)
        return None

    return cached("unmarked", (content, given), first)


def show(
    held: HeldUpload | None,
    marked: MarkedTable | None,
    said: Sequence[str],
    question: Question | None = None,
    controls: Mapping[str, Control] = MEASUREMENT_CONTROLS,
    answers: Callable[[Question], bool] = lambda question: False,
) -> None:
    """Draws the reading, which is `said`. `answers` may draw a question's control, and says so."""
    box = st.container(border=True, key="reading")
    table, beside = box.columns([2, 1], gap="medium") if marked else (box, box)
    if marked:
        with table:
            preview.show(marked, held)
    with beside:
        asked = ""
        if question:
            asked = re.split("[ =]", question.flags)[0].removeprefix("--").replace("-", "_")
            st.warning(
                markdown_text(f"Please say which: {question.cause}."), icon=":material/help:"
            )
            if held and asked in controls:
                controls[asked](**held.choice(asked))
            elif not answers(question):
                st.caption("Choose a role in the list above its column.")
        elif said:
            st.markdown(markdown_text(said[0]))
            st.caption(markdown_text(" ".join(said[1:])))
        if held:
            with st.popover("Options for reading"), st.container(horizontal=True):
                for name in (name for name in controls if name != asked):
                    controls[name](width=200, **held.choice(name))
