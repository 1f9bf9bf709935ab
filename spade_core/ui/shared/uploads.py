"""A user's table, by upload or pasted, with what settles an ambiguous one and what was read."""

import streamlit as st

from spade_core.formulas.tokens import FormulaError
from spade_core.tables import sheets
from spade_core.tables.columns import Hints
from spade_core.tables.table import markdown_text

SOURCES = {"upload": "A file of your own", "paste": "Pasted text"}
DECIMALS = {None: "Work it out", ".": "Point: 1.5", ",": "Comma: 1,5"}


def content(source: str, key: str) -> bytes | None:
    """`source` is one of SOURCES."""
    if source == "paste":
        text = st.text_area(
            "Your table",
            key=f"{key}_text",
            placeholder="t, y\n0, 5.1\n1, 3.2",
            persist_state="session",
        )
        return text.encode(errors="replace") if text.strip() else None
    file = st.file_uploader(
        "A CSV, TSV or xlsx file", key=f"{key}_file", max_upload_size=sheets.MAX_BYTES >> 20
    )
    return file.getvalue() if file else None


def hints(key: str, header: bool = True) -> Hints:
    with st.expander("Options for an ambiguous table"), st.container(horizontal=True):
        sheet = st.text_input("Sheet", key=f"{key}_sheet")
        decimal = st.selectbox(
            "Decimal mark", list(DECIMALS), key=f"{key}_decimal", format_func=DECIMALS.__getitem__
        )
        row = None
        if header:
            row = st.number_input("Header row (0 for none)", 0, 1_000, None, key=f"{key}_row")
    return Hints(sheet or None, decimal, row)


def complain(error: Exception, about: str = "") -> None:
    """Its text may hold the user's, and stays text."""
    reason = error.reason if isinstance(error, FormulaError) else str(error)
    # A capital could change one of the user's names, so each message follows a phrase of ours.
    st.error(markdown_text(f"{about or 'This cannot be used'}: {reason}."))
    if isinstance(error, FormulaError):
        st.code(error.pointer, language=None)


def notes(lines: list[str]) -> None:
    if lines:
        st.info(markdown_text(" ".join(lines)))
