"""A visitor's files of results: how they were read, and the controls that change it."""

import re
from contextlib import suppress
from functools import partial
from typing import cast

import streamlit as st

from spade_core.base.progress import Progress
from spade_core.base.text.table import markdown_text
from spade_core.reading.tables import finding
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.results import column_roles
from spade_core.reading.tables.results.choices import Choices, Wishes
from spade_core.reading.tables.results.layout import Layout
from spade_core.studies.analysis import importing
from spade_core.studies.analysis.importing import Unreadable
from spade_core.studies.analysis.importing.results_files import MAX_FILES, ResultsFile
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments.store import is_database
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.tab_cache import cached
from spade_core.ui.shared.tables import reading_view, uploads
from spade_core.ui.shared.tables.preview import IGNORE, VALUE, MarkedTable
from spade_core.ui.shared.tables.reading_view import UNSET, Control, choice, number
from spade_core.ui.shared.visitors.held_uploads import HeldUpload

TITLES = {
    VALUE: "Values",
    **{role: role.title() for role in ("algorithm", "problem", "dimension", "run", "seed")},
    **{role: role.title() for role in ("settings", "statistic", "checkpoint")},
    "split": "Separate cases",
}
# So many files that cannot be read are left out before we give up on the rest.
MOST_FAULTS = 3
ROW = re.compile("row [0-9]+")


def results() -> Results | None:
    held = HeldUpload("results_file")
    label = "Upload a CSV or xlsx table, a store, or a file for each algorithm, named after it"
    given = uploads.chosen(held, label, several=True)
    if len(given) > MAX_FILES:
        st.error(f"A comparison takes {MAX_FILES:,} files.")
    if not 0 < len(given) <= MAX_FILES:
        return None
    files, choices = [ResultsFile(name, content) for content, name in given], _choices(held)
    if len(files) > 1:
        # A row's number would mean another row in each file.
        choices = choices._replace(roles=tuple(r for r in choices.roles if not ROW.fullmatch(r[0])))
    found, faults = cached(
        "uploaded",
        (files, choices),
        partial(_read, files, choices),
        ProgressCard().tracking("Reading"),
    )
    question = _tell(faults, are_left_out=bool(found))
    # The table on show is the one that needs attention, or else the first.
    faulty = [fault.file for fault in faults if isinstance(fault, Unreadable)]
    shown = next((file for file in [*faulty[::-1], *files] if not is_database(file.content)), None)
    marked = shown and _marked(shown, choices, held, len(files))
    *lines, better = found.reading.lines() if found and found.reading else [""]
    said = [better.partition(" If higher")[0], *lines] * bool(found)
    reading_view.show(held, marked, said, question, _controls(held), partial(_answers, held))
    return found


def _read(
    files: list[ResultsFile], choices: Choices, progress: Progress
) -> tuple[Results | None, list[Exception]]:
    """The results and the faults. A faulty file is left out, but a question stops the reading."""
    faults: list[Exception] = []
    while files and len(faults) <= MOST_FAULTS:
        try:
            return importing.parse(files, choices, progress=progress), faults
        except (OSError, ValueError) as error:
            faults.append(error)
            if not isinstance(error, Unreadable) or isinstance(error.cause, Question):
                break
            files = [file for file in files if file is not error.file]
    return None, faults


def _tell(faults: list[Exception], are_left_out: bool) -> Question | None:
    """Shows the faults, and returns the one that is a question."""
    for fault in faults:
        cause = fault.cause if isinstance(fault, Unreadable) else fault
        if isinstance(cause, Question):
            return cause
        opening = "These results cannot be compared yet: " * (cause is fault)
        words, _, example = f"{opening}{fault}".partition("\n")
        ending = "." * (not example) + " The results below leave it out." * are_left_out
        st.error(markdown_text(words + ending))
        if example:
            st.code(example, language=None)
    return None


def _choices(held: HeldUpload) -> Choices:
    given = held.choices
    return Choices(
        reading_view.hints(held),
        dimension=given.get("dimension"),
        higher_is_better=given.get("higher_is_better"),
        columns=tuple(given.get("columns", ())),
        roles=tuple(text.rpartition("=")[::2] for text in given.get("roles", ())),
        tolerance=given.get("tolerance"),
    )


def _controls(held: HeldUpload) -> dict[str, Control]:
    def names(label: str, key: str, hint: str) -> Control:
        given = held.choices.get(key, [])
        return partial(st.multiselect, label, given, placeholder=hint, accept_new_options=True)

    return {
        "higher_is_better": choice("Better values", {False: "Lower", True: "Higher"}),
        "columns": names("Values to compare", "columns", "Type a heading"),
        "roles": names("Roles that you gave", "roles", UNSET),
        "tolerance": number("Errors up to this count as 0", 0.0, format="%g"),
        "dimension": number("Dimension, if none is given", 1),
        **reading_view.FILE_CONTROLS,
    }


def _give(held: HeldUpload, given: dict[str, str | None]) -> None:
    """Gives names their roles. None takes a role back."""
    now = dict(_choices(held).roles) | given
    held.choose(roles=[f"{name}={role}" for name, role in now.items() if role])


def _answers(held: HeldUpload, question: Question) -> bool:
    """A button for each role that would settle the question."""
    found = re.findall(r"--role '(.+?)=([a-z]+)'", question.flags)
    found = [(name, role) for name, role in found if name != "HEADING"]
    with st.container(horizontal=True):
        for name, role in found:
            label = {VALUE: f"Use {name}", IGNORE: f"Ignore {name}"}.get(role)
            st.button(
                markdown_text(label or f"{name}: {TITLES[role].lower()}"),
                on_click=_give,
                args=(held, {name: role}),
            )
    return bool(found)


def _marked(
    file: ResultsFile, choices: Choices, held: HeldUpload, files: int
) -> MarkedTable | None:
    content = cast(bytes, file.content)

    def laid_out(_: Progress) -> Layout | None:
        layout = None
        with suppress(ValueError):
            block = finding.tables(content, choices.hints, joining=True)[0]
            (layout := Layout(block, Wishes(choices))).part(file.name, files)
        return layout

    if not (layout := cached("layout", (file, choices, files), laid_out)):
        return reading_view.unmarked(content, choices.hints)
    block = layout.block

    def on_column(j: int, role: str) -> None:
        """Gives a role by heading, if that is unique, so that it holds in the other files too."""
        name = column_roles.name(block, j)
        is_shared = [column_roles.name(block, i) for i in layout.roles].count(name) > 1
        _give(held, {column_roles.by_place(j) if is_shared else name: role})

    def on_row(i: int, is_used: bool) -> None:
        place, label = f"row {block.grid.lines[i]}", next(filter(None, block.grid.row(i)))
        if is_used and place not in dict(choices.roles):
            _give(held, {label: VALUE})
        else:
            _give(held, {place: None if is_used else IGNORE})

    known = {j: role for j, role in layout.roles.items() if role in TITLES}
    return MarkedTable(block, layout.rows, known, TITLES, on_column, on_row if files == 1 else None)
