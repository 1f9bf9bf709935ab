"""A user's table, by upload or pasted, with what settles an ambiguous one and what was read."""

import io
import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from spade_core import files
from spade_core.formulas.tokens import FormulaError
from spade_core.sharing import visitors
from spade_core.tables import sheets
from spade_core.tables.hints import CLOCKS, DATE_ORDERS, SECONDS, Hints
from spade_core.tables.reading import Reading
from spade_core.tables.table import markdown_text
from spade_core.ui.shared import audience

SOURCES = {"upload": "A file of your own", "paste": "Pasted text"}
UNSET = "Work it out"
PACKED = " more"
DECIMALS = {".": "Point: 1.5", ",": "Comma: 1,5"}
# A message names a hint as in "the clock option (--clock h:mm)", and a page has no flags.
FLAGS = re.compile(r"(?<=option) \(--[^()]{1,80}\)")


class Upload(NamedTuple):
    content: bytes
    name: str


def content(source: str, key: str) -> bytes | None:
    """`source` is one of SOURCES."""
    if source == "paste":
        return _pasted(f"{key}_text")
    given = file("A CSV, TSV or xlsx file", f"{key}_file")
    return given.content if given else None


def file(label: str, key: str, **more: Any) -> Upload | None:
    """The one that is chosen, or else the one that a shared server has kept from before."""

    def chosen() -> Upload | None:
        given = st.session_state[key]
        return Upload(given.getvalue(), given.name) if given else None

    st.file_uploader(
        label,
        key=key,
        max_upload_size=sheets.MAX_BYTES >> 20,
        on_change=lambda: _remember(key, chosen()),
        **more,
    )
    return chosen() or _earlier(key)


def several(label: str, key: str, **more: Any) -> list[Upload]:
    """As `file`. A shared server keeps several as one, after a line with their names and sizes."""

    def chosen() -> list[Upload]:
        return [Upload(given.getvalue(), given.name) for given in st.session_state[key]]

    def packed() -> Upload | None:
        if len(given := chosen()) < 2:
            return next(iter(given), None)
        index = json.dumps([(each.name, len(each.content)) for each in given]).encode()
        contents = b"".join(each.content for each in given)
        return Upload(index + b"\n" + contents, f"{given[0].name} and {len(given) - 1}{PACKED}")

    st.file_uploader(
        label,
        key=key,
        accept_multiple_files=True,
        max_upload_size=sheets.MAX_BYTES >> 20,
        on_change=lambda: _remember(key, packed()),
        **more,
    )
    if (given := chosen()) or not (earlier := _earlier(key)):
        return given
    with suppress(TypeError, ValueError):
        if earlier.name.endswith(PACKED):
            kept = io.BytesIO(earlier.content)
            return [
                Upload(kept.read(size), str(name)) for name, size in json.loads(kept.readline())
            ]
    return [earlier]


def _earlier(key: str) -> Upload | None:
    if earlier := _recall(key):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(markdown_text(f"Using your earlier file, {earlier.name}."), width="content")
            st.button("Delete it", key=f"{key}_delete", on_click=_remember, args=(key, None))
    return earlier


def _pasted(key: str) -> bytes | None:
    def typed() -> Upload | None:
        text = st.session_state[key]
        return Upload(text.encode(errors="replace"), "") if text.strip() else None

    if key not in st.session_state and (earlier := _recall(key)):
        st.session_state[key] = earlier.content.decode()
    st.text_area(
        "Your table",
        key=key,
        placeholder="t, y\n0, 5.1\n1, 3.2",
        persist_state="session",
        on_change=lambda: _remember(key, typed()),
    )
    return given.content if (given := typed()) else None


def _path(key: str) -> Path:
    """The file has a line of JSON, with the upload's name, and then its content."""
    return audience.home() / "uploads" / key


def _remember(key: str, upload: Upload | None) -> None:
    if not audience.is_shared():
        return
    path = _path(key)
    try:
        path.unlink(missing_ok=True)
        if upload:
            visitors.check_room(audience.home(), len(upload.content))
            path.parent.mkdir(parents=True, exist_ok=True)
            files.write(path, json.dumps({"name": upload.name}).encode() + b"\n" + upload.content)
    except (OSError, ValueError) as error:
        words = f"A reload will not find this again: {audience.told(error)}."
        st.toast(markdown_text(words), duration="long")


def _recall(key: str) -> Upload | None:
    with suppress(OSError, ValueError):
        if audience.is_shared():
            about, _, kept = files.read(_path(key)).partition(b"\n")
            return Upload(kept, json.loads(about)["name"])
    return None


def hints(key: str, header: bool = True) -> Hints:
    """With `header`, also the options that only a table of measurements has."""

    def choice(label: str, name: str, choices: dict[str, str]) -> str | None:
        def title(option: str | None) -> str:
            return choices[option] if option else UNSET

        return st.selectbox(label, [None, *choices], key=f"{key}_{name}", format_func=title)

    with st.expander("Options for an ambiguous table"):
        with st.container(horizontal=True):
            sheet = st.text_input("Sheet", key=f"{key}_sheet") or None
            decimal = choice("Decimal mark", "decimal", DECIMALS)
            if not header:
                return Hints(sheet, decimal)
            row = st.number_input(
                "Header row (0 for none)", 0, sheets.MAX_LINES, None, key=f"{key}_row"
            )
            block = st.number_input("Block (0 to join them)", 0, None, None, key=f"{key}_block")
        with st.container(horizontal=True):
            order = choice("Date order", "date_order", DATE_ORDERS)
            clock = choice("Clock: 1:30 is in", "clock", CLOCKS)
            unit = choice("Time unit for dates", "time_unit", {u: u.title() for u in SECONDS})
    return Hints(sheet, decimal, row, block, order, clock, unit)


def reading(read: Reading) -> None:
    """To stand before the result. `read.unsaid` drops the notes that this repeats."""
    lines = " ".join([read.block(), *read.roles()]), " ".join(read.remarks())
    said = "  \n".join(markdown_text(FLAGS.sub("", line)) for line in lines if line)
    st.container(border=True).markdown(f"**How the table was read.** {said}")


def complain(error: Exception, about: str = "") -> None:
    """Its text may hold the user's, and stays text."""
    reason = error.reason if isinstance(error, FormulaError) else str(error)
    reason = FLAGS.sub(" above", reason)
    # A capital could change one of the user's names, so each message follows a phrase of ours.
    st.error(markdown_text(f"{about or 'This cannot be used'}: {reason}."))
    if isinstance(error, FormulaError):
        st.code(error.pointer, language=None)


def notes(lines: list[str]) -> None:
    if lines:
        st.info(markdown_text(FLAGS.sub("", " ".join(lines))))
