"""A visitor's files of results: how they were read, and the controls that change it."""

from typing import Any

import streamlit as st

from spade_core.analysis import importing
from spade_core.analysis.importing.blocks import SECTION
from spade_core.analysis.importing.choices import Choices, reworded
from spade_core.analysis.importing.sources import MAX_FILES, ResultsFile
from spade_core.analysis.readings import Readings
from spade_core.analysis.results import Results
from spade_core.progress import Progress
from spade_core.reading.hints import Hints
from spade_core.tables.table import markdown_text
from spade_core.ui.shared import uploads
from spade_core.ui.shared.holdings import Holding
from spade_core.ui.shared.keeping import kept
from spade_core.ui.shared.progress_card import Card

AUTOMATIC = "Work it out"
DIRECTIONS = {None: AUTOMATIC, False: "Lower", True: "Higher"}
ORIENTATIONS = {None: AUTOMATIC, False: "Columns", True: "Rows"}
ROLES = {
    "algorithm": "Column of algorithms",
    "problem": "Column of problems",
    "dimension": "Column of dimensions",
    "run": "Column of runs",
    "settings": "Column of settings",
    "statistic": "Column of statistics",
    "checkpoint": "Column of steps",
    "split": "Keep cases apart by",
    "ignore": "Ignore",
}
# The control that stands for each of the command's flags.
CONTROLS = {
    "--higher-is-better or --lower-is-better": "“Better values”",
    "--higher-is-better": "“Better values”",
    "name one with --against": "say which under “Algorithms are in”",
    "--columns": "“Values to compare”",
    "--dimension": "“Dimension, if none is given”",
    "--sheet": "“Sheet”",
    "--block": "“Block”",
    "--header-row": "“Header row”",
    "--decimal , or --decimal .": "“Decimal mark”",
}
# So many files that cannot be read are left out before we give up on the rest.
MOST_FAULTS = 3


def results() -> Results | None:
    st.markdown(
        "Upload a CSV or xlsx table of runs, a table as a paper prints it, or a store (a file of "
        "saved runs). You can add several files, such as one for each algorithm, named after it."
    )
    holding = Holding("results_file")
    given = uploads.chosen(holding, "Results", several=True, label_visibility="collapsed")
    if len(given) > MAX_FILES:
        st.error(f"A comparison takes {MAX_FILES:,} files.")
    if not 0 < len(given) <= MAX_FILES:
        return None
    files, card, outcome = (
        [ResultsFile(name, content) for content, name in given],
        Card(),
        st.container(),
    )
    with st.expander("Change how it is read", key="results_options"):
        choices = _choices(files, holding)
    found, faults = kept(
        "uploaded",
        (files, choices),
        lambda progress: _read(files, choices, progress),
        card.tracking("Reading"),
    )
    with outcome:
        for fault in faults:
            st.error(_text(f"{fault}." + " The results below leave it out." * bool(found)))
        if found and found.reading:
            _show(found.reading)
    return found


def _read(
    files: list[ResultsFile], choices: Choices, progress: Progress
) -> tuple[Results | None, list[str]]:
    faults: list[str] = []
    while files and len(faults) <= MOST_FAULTS:
        try:
            return importing.parse(files, choices, progress), faults
        except importing.Unreadable as error:
            faults.append(str(error))
            files = [file for file in files if file is not error.file]
        except (OSError, ValueError) as error:
            return None, [*faults, f"These results cannot be compared yet: {error}"]
    return None, faults


def _text(message: str) -> str:
    return markdown_text(
        reworded(message, CONTROLS, lambda name, role: f"{name!r} under “{ROLES[role]}”")
    )


def _show(reading: Readings) -> None:
    with st.container(border=True, gap="xsmall"):
        *paragraphs, _ = reading.paragraphs()
        st.markdown(f"**How it was read.** {_text(reading.better)}")
        for opening, details in paragraphs:
            st.caption(_text(" ".join([opening, *details])))


def _choices(files: list[ResultsFile], holding: Holding) -> Choices:
    values, first, second, table = (st.container(horizontal=True) for _ in range(4))
    with table:
        hints = _hints(holding)
        dimension = st.number_input(
            "Dimension, if none is given", 1, None, None, **holding.choice("size")
        )
    headings = kept("headings", (files, hints), lambda _: importing.headings(files, hints))
    with values:
        higher = _choice("Better values", DIRECTIONS, holding.choice("direction"))
        in_rows = _choice("Algorithms are in", ORIENTATIONS, holding.choice("orientation"))
        tolerance = st.number_input(
            "Errors up to this count as 0",
            0.0,
            None,
            None,
            format="%g",
            placeholder=AUTOMATIC,
            **holding.choice("tolerance"),
        )
        columns = st.multiselect(
            "Values to compare",
            headings,
            placeholder=AUTOMATIC,
            accept_new_options=True,
            help="Choose columns, or type the names of algorithms, or a statistic such as Median.",
            **holding.choice("columns"),
        )
    roles, earlier = [], holding.choices
    for index, (role, label) in enumerate(ROLES.items()):
        with first if index < len(ROLES) // 2 else second:
            chosen = st.multiselect(
                label,
                dict.fromkeys([*headings, SECTION, *earlier.get(role, ())]),
                placeholder=AUTOMATIC,
                **holding.choice(role),
            )
        roles += [(name, role) for name in chosen]
    return Choices(hints, None, dimension, higher, tuple(columns), tuple(roles), in_rows, tolerance)


def _choice(label: str, titles: dict[bool | None, str], kept: dict[str, Any]) -> bool | None:
    chosen = st.selectbox(label, list(titles.values()), **kept)
    return next(value for value, title in titles.items() if title == chosen)


def _hints(holding: Holding) -> Hints:
    marks = {AUTOMATIC: None} | {title: mark for mark, title in uploads.DECIMALS.items()}
    return Hints(
        sheet=st.text_input("Sheet", **holding.choice("sheet")) or None,
        block=st.number_input(
            "Block",
            0,
            None,
            None,
            help="Which of several tables, from 1.",
            **holding.choice("block"),
        ),
        header_row=st.number_input(
            "Header row", 0, None, None, help="0 for none.", **holding.choice("row")
        ),
        decimal=marks[st.selectbox("Decimal mark", marks, **holding.choice("decimal"))],
    )
