"""A table on a page, with its method and its downloads."""

import json
from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from spade_core.base.text.table import FORMATS, Format, Strong, Table, as_file, cell_text

ROW_PIXELS, MOST_ROWS = 29, 16
VERDICT_STYLES = {
    "differs": "background-color: #e08a0044",
    "not confirmed": "background-color: #e08a0044",
    "unsure": "background-color: #e08a0044",
    "better": "background-color: #008a6333",
    "confirmed": "background-color: #008a6333",
    "contradicted": "background-color: #c42a8433",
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
    texts = [list(map(cell_text, row)) for row in table.rows]
    styles = [
        [
            "font-weight: 700"
            if isinstance(cell, Strong)
            else VERDICT_STYLES.get(cell, "") * (title in ("verdict", "claim"))
            for title, cell in zip(header, row, strict=True)
        ]
        for row in table.rows
    ]
    if len(texts) * len(header) <= MOST_STYLED_CELLS:
        _styled_grid(json.dumps([header, texts, styles]), most_rows)
    else:
        _grid(pd.DataFrame(texts, columns=header), most_rows)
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


# Streamlit shows the element again without styling it again. Only the same cells find it.
@st.cache_data(max_entries=64, show_spinner=False)
def _styled_grid(content: str, most_rows: int) -> None:
    header, texts, styles = json.loads(content)
    _grid(pd.DataFrame(texts, columns=header), most_rows, pd.DataFrame(styles, columns=header))


def _grid(frame: pd.DataFrame, most_rows: int, styles: pd.DataFrame | None = None) -> None:
    first = frame.columns[0]
    longest = min(max(map(len, [first, *frame[first]])), 60)
    st.dataframe(
        frame if styles is None else frame.style.apply(lambda _: styles, axis=None),
        hide_index=True,
        column_config={first: st.column_config.Column(width=int(20 + 6.5 * longest))},
        row_height=ROW_PIXELS,
        height=ROW_PIXELS * min(len(frame), most_rows) + 38,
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
