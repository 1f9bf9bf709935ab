"""Results from files: stores, and tables as people write them.

`blocks` finds the tables in a sheet, `layout` reads one, `naming` adds what a file's name says, and
`joining` makes one set of results of them all.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from spade_core.analysis.importing import (
    blocks,
    direction,
    joining,
    latex,
    layout,
    matrices,
    sources,
    words,
)
from spade_core.analysis.importing.blocks import Block
from spade_core.analysis.importing.choices import NO_CHOICES, Choices
from spade_core.analysis.importing.columns import LAYOUTS
from spade_core.analysis.importing.parts import Part
from spade_core.analysis.importing.sources import ResultsFile
from spade_core.analysis.results import Results
from spade_core.experiments import store
from spade_core.progress import Progress, unwatched
from spade_core.tables import sheets
from spade_core.tables.hints import Hints
from spade_core.tables.reading import listed
from spade_core.tables.sheets import Sheet

MAX_RUNS = 5_000_000


class NoTable(ValueError):
    """The file is about something else."""


class Unreadable(ValueError):
    def __init__(self, file: ResultsFile, cause: ValueError) -> None:
        super().__init__(f"{file.name} cannot be read: {cause}")
        self.file = file


def load(paths: Path | Sequence[Path], choices: Choices = NO_CHOICES) -> Results:
    return parse(sources.expanded([paths] if isinstance(paths, Path) else paths), choices)


def parse(
    files: Sequence[ResultsFile], choices: Choices = NO_CHOICES, progress: Progress = unwatched
) -> Results:
    parts, skipped, runs = list[Part](), list[str](), 0
    for index, file in enumerate(files):
        progress(index / len(files))
        try:
            found = _parts(file, choices, len(files) > 1)
        except NoTable as error:
            if not file.is_optional:
                raise Unreadable(file, error) from None
            skipped.append(file.name)
            continue
        for part in found:
            part.file = file.name
            runs += len(part.runs)
        parts += found
        if runs > MAX_RUNS and len(files) > 1:
            raise ValueError(f"the files hold over {MAX_RUNS:,} runs")
    if not parts:
        raise ValueError(f"no file holds results; {LAYOUTS}")
    notes = [f"Left out, with no table of results: {listed(skipped)}."] if skipped else []
    return joining.joined(parts, choices, notes)


def from_frame(table: pd.DataFrame, choices: Choices = NO_CHOICES) -> Results:
    """It is read as its CSV would be. An index of names becomes a column."""
    named = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
    content = table.to_csv(index=named, lineterminator="\n").encode()
    choices = choices._replace(hints=choices.hints._replace(decimal="."))
    results = parse([ResultsFile("the table", content)], choices)
    return results if results.higher_is_better else results.with_curves_of(table)


def headings(files: Sequence[ResultsFile], hints: Hints) -> list[str]:
    """Of the first few files, for someone to choose from, even if they cannot be read yet."""
    found: list[str] = []
    for file in files[:10]:
        with suppress(ValueError):
            for sheet in latex.read(_content(file)):
                if hints.sheet in (None, sheet.name) and not matrices.is_matrix(sheet):
                    for block in blocks.find(sheet, hints):
                        found += map(block.name, range(block.width if block.rows else 0))
    return [*dict.fromkeys(found)]


def _content(file: ResultsFile) -> bytes:
    """No more than it takes to see that a file is too large, or a store."""
    if isinstance(file.content, bytes):
        return file.content
    with file.content.open("rb") as opened:
        start = opened.read(100)
        return start if store.is_database(start) else start + opened.read(sheets.MAX_BYTES)


def _parts(file: ResultsFile, choices: Choices, is_one_of_several: bool) -> list[Part]:
    if store.is_database(content := _content(file)):
        is_saved = isinstance(file.content, Path)
        with (
            store.opened(Path(file.name))
            if is_saved
            else store.opened_from(content, file.name) as connection
        ):
            store.check_size(connection, file.name, MAX_RUNS)
            runs = Results.stored(connection).runs
        return [Part(runs, None, clues=[direction.STORED])]
    try:
        parts = _tables(latex.read(content), choices, is_one_of_several)
    except NoTable:
        raise
    except ValueError as error:
        raise Unreadable(file, error) from None
    for part in parts:
        assert part.reading
        for name in (Path(file.name).stem, part.reading.sheet):
            part.clues += direction.of_name(name)
    return parts


def _tables(book: list[Sheet], choices: Choices, is_one_of_several: bool) -> list[Part]:
    hints = choices.hints
    wanted, names = hints.sheet, ", ".join(repr(sheet.name) for sheet in book)
    # Among several files, a sheet is asked of the workbooks alone.
    is_asked = wanted and (any(sheet.name for sheet in book) or not is_one_of_several)
    if is_asked and not (book := [sheet for sheet in book if sheet.name == wanted]):
        raise ValueError(f"it has no sheet {wanted!r}; it has {names}")
    # A sheet of nothing but numbers has no blocks.
    found = [
        (
            sheet,
            None
            if not hints.header_row and matrices.is_matrix(sheet)
            else blocks.find(sheet, hints),
        )
        for sheet in book
    ]
    if not (found := [pair for pair in found if pair[1] != []]):
        raise NoTable(LAYOUTS if any(sheet.rows for sheet in book) else "it is empty")
    if len(found) == 1:
        return _of_sheet(*found[0], choices, is_one_of_several)
    # Sheets belong together if each is named after its algorithm, its problem or its dimension.
    with suppress(ValueError):
        parts = [part for pair in found for part in _of_sheet(*pair, choices, True)]
        sizes = {words.dimension_within(sheet.name) for sheet, _ in found} - {0}
        lacks = {part.lacks for part in parts}
        if len(sizes) == len(found) or (len(lacks) == 1 and all(lacks)):
            return [replace(part, is_one_of_the_sheets=True) for part in parts]
    raise ValueError(f"several of its sheets hold a table; choose with --sheet one of {names}")


def _of_sheet(
    sheet: Sheet, found: list[Block] | None, choices: Choices, is_one_of_several: bool
) -> list[Part]:
    if found is None:
        return [matrices.read(sheet, choices)]
    corners = {block.heading(block.rows[0].start).casefold() for block in found if block.rows}
    if len(corners) < 2 or choices.hints.block is not None:
        return [layout.read(block, choices, is_one_of_several) for block in found]
    # A far smaller table, of parameters or of ranks, goes with the results.
    sizes = [len(block.rows) * block.width for block in found]
    main = [block for block, size in zip(found, sizes, strict=True) if 2 * size > max(sizes)]
    rows = [str(block.rows[0].number) for block in found]
    if len(main) > 1:
        raise ValueError(f"it holds tables from rows {listed(rows)}; choose one with --block")
    part = layout.read(main[0], choices, is_one_of_several)
    assert part.reading
    note = f"Of the tables from rows {listed(rows)}, the largest is read; --block chooses another."
    part.reading = part.reading._replace(left_out=(*part.reading.left_out, note))
    return [part]
