"""A table on a page, with its method and its downloads."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from spade_core.tables.table import FORMATS, Format, Strong, Table, as_file, shown

ROW_PIXELS, MOST_ROWS = 29, 16
VERDICT_STYLES = {
    "differs": "background-color: #e08a0044",
    "unsure": "background-color: #e08a0044",
    "better": "background-color: #008a6333",
    "worse": "background-color: #c42a8433",
}
# Styling is slow, and a table so large is for downloading anyway.
MOST_STYLED_CELLS = 5_000


def show(name: str, table: Table, most_rows: int = MOST_ROWS) -> None:
    st.markdown(table.caption())
    # A rival may be named like another column, and a frame's headings must differ.
    header = [
        text + " " * list(table.header[:j]).count(text) for j, text in enumerate(table.header)
    ]
    frame = pd.DataFrame([list(map(shown, row)) for row in table.rows], columns=header)
    styles = [
        [
            "font-weight: 700"
            if isinstance(cell, Strong)
            else VERDICT_STYLES.get(cell, "") * (title == "verdict")
            for title, cell in zip(header, row, strict=True)
        ]
        for row in table.rows
    ]
    styled = frame.style.apply(lambda _: pd.DataFrame(styles, columns=header), axis=None)
    longest = min(max(map(len, [header[0], *frame.iloc[:, 0]])), 60)
    st.dataframe(
        styled if frame.size <= MOST_STYLED_CELLS else frame,
        hide_index=True,
        column_config={header[0]: st.column_config.Column(width=int(20 + 6.5 * longest))},
        row_height=ROW_PIXELS,
        height=ROW_PIXELS * min(len(frame), most_rows) + 38,
    )
    with st.container(horizontal=True, gap="small", key=f"downloads_{name}"):
        for form in FORMATS.values():
            st.download_button(
                form.title,
                partial(_file, form, table),
                f"spadepso-{name}.{form.extension}",
                key=f"download_{name}_{form.extension}",
                icon=":material/download:",
                type="tertiary",
                on_click="ignore",
            )


def _file(form: Format, table: Table) -> str:
    return as_file(form.write(table), form.extension)


def table_button(name: str, content: str | Callable[[], str], what: str = "these numbers") -> None:
    st.download_button(
        f"Download {what} (CSV)",
        lambda: as_file(content() if callable(content) else content, "csv"),
        f"spadepso-{name}.csv",
        "text/csv",
        icon=":material/download:",
        on_click="ignore",
    )
