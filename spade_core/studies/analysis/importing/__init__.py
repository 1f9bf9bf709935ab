"""Results from files: stores, and the tables that `reading.tables.results` reads."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from spade_core.base.progress import Progress, unwatched
from spade_core.base.text.wording import listed
from spade_core.reading.tables import finding
from spade_core.reading.tables.finding import NoTable
from spade_core.reading.tables.grid import USUAL, Limits
from spade_core.reading.tables.results import labels
from spade_core.reading.tables.results.choices import NAMING, NO_CHOICES, Choices, Wishes
from spade_core.reading.tables.results.layout import Layout, TableRuns
from spade_core.studies.analysis.importing import joining, results_files
from spade_core.studies.analysis.importing.results_files import ResultsFile
from spade_core.studies.analysis.results import MAX_RUNS, Results
from spade_core.studies.experiments import store

# For the user's own files and frames, which may hold all that a store can. An upload has the usual.
OWN = Limits(2_000, MAX_RUNS)
EXAMPLE = "results can look like this:\nalgorithm,problem,error\nmine,F1,0.52\ntheirs,F1,3.1"


class Unreadable(ValueError):
    def __init__(self, file: ResultsFile, cause: ValueError) -> None:
        example = f"; {EXAMPLE}" if isinstance(cause, NoTable) else ""
        super().__init__(f"{file.name} cannot be read: {cause}{example}")
        self.file, self.cause = file, cause


def load(
    paths: Path | Sequence[Path], choices: Choices = NO_CHOICES, curves: bool = True
) -> Results:
    files = results_files.expanded([paths] if isinstance(paths, Path) else paths)
    return parse(files, choices, OWN, curves=curves)


def from_frame(table: pd.DataFrame, choices: Choices = NO_CHOICES) -> Results:
    """The results in a frame, read as its CSV would be. An index of names becomes a column."""
    named = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
    content = table.to_csv(index=named, lineterminator="\n").encode()
    choices = choices._replace(hints=choices.hints._replace(decimal=".", encoding="utf-8"))
    results = parse([ResultsFile("the table", content)], choices, OWN)
    return results if results.higher_is_better else results.with_curves_of(table)


def parse(
    files: Sequence[ResultsFile],
    choices: Choices = NO_CHOICES,
    limits: Limits = USUAL,
    progress: Progress = unwatched,
    curves: bool = True,
) -> Results:
    parts, stores, skipped = list[TableRuns](), list[tuple[str, pd.DataFrame]](), list[str]()
    wishes, runs = Wishes(choices), 0
    for index, file in enumerate(files):
        progress(index / len(files))
        if store.is_database(file.content):
            stored = Results.stored(file.content, curves=curves, name=file.name)
            stores.append((file.name, stored.runs))
            runs += len(stored)
        else:
            try:
                parts += (found := _parts(file, wishes, limits, len(files)))
                runs += sum(len(part.runs["lowest"]) for part in found)
            except ValueError as error:
                if not (file.is_optional and isinstance(error, NoTable)):
                    raise Unreadable(file, error) from None
                skipped.append(file.name)
        if runs > MAX_RUNS:
            raise ValueError(f"the files hold over {MAX_RUNS:,} runs")
    if not parts and not stores:
        raise ValueError(f"no file holds a table; {EXAMPLE}")
    notes = [f"Left out, with no table of results: {listed(skipped)}."] if skipped else []
    return joining.joined(parts, stores, wishes, notes)


def _parts(file: ResultsFile, wishes: Wishes, limits: Limits, files: int) -> list[TableRuns]:
    content = file.content
    content = finding.content_of(content, limits) if isinstance(content, Path) else content
    blocks = finding.tables(content, wishes.choices.hints, joining=True, limits=limits)
    # Sheets are read together if they have the same headings, and their names tell them apart.
    if len({tuple(block.names) for block in blocks}) > 1:
        raise finding.several_sheets(blocks)
    parts = [Layout(block, wishes).part(file.name, files * len(blocks)) for block in blocks]
    is_whole = parts[0].runs.keys() >= {*NAMING} and not parts[0].lone_heading
    if parts[1:] and is_whole and not all(labels.dimension_within(b.grid.sheet) for b in blocks):
        raise finding.several_sheets(blocks)
    for part in parts:
        part.sheet = part.reading.sheet * bool(parts[1:])
    return parts
