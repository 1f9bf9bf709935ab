"""The CEC competitions' files: one for each function, with each run's errors at checkpoints."""

import re

import numpy as np

from spade_core.analysis.importing import cells
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.parts import Part, frame
from spade_core.arrays import Floats
from spade_core.problems.problem import SOLVED
from spade_core.tables import numbers, outline
from spade_core.tables.reading import Reading, Role
from spade_core.tables.sheets import Row, Sheet

# In 2013, from 2014 to 2018, in 2020 and 2021, and in 2022, where the last counts evaluations.
CHECKPOINTS, WITH_COUNTS = (11, 14, 16, 17), 17
RUNS = (25, 30, 51)
# As pandas, R and MATLAB head the columns of a matrix, or people head their runs.
COUNTED = re.compile(r"(?:run|trial|rep|seed|v|x|var)?[ _#.-]?([0-9]{1,4})", re.IGNORECASE)
MOST_TITLES, FEWEST_CHECKPOINTS = 10, 5


def is_matrix(sheet: Sheet) -> bool:
    """Nothing but numbers, or checkpoints under a title or the numbers of their runs."""
    rows = _body(sheet.rows)
    return bool(rows) and all(map(_is_numeric, rows[:20])) and rows[0].start == rows[-1].start


def _is_numeric(row: Row) -> bool:
    return all(cells.number(cell) is not None for cell in row.cells[:20])


def _body(rows: list[Row]) -> list[Row]:
    """Without the rows above the checkpoints, if those name nothing but runs."""
    width = len(rows[-1].cells) if rows else 0

    def is_above(row: Row) -> bool:
        found = [COUNTED.fullmatch(text) for text in row.texts()[1:]]
        steps = np.diff([int(each[1]) for each in found if each])
        is_title = abs(len(row.cells) - width) > 1 and not _is_numeric(row)
        return is_title or (len(found) > 1 and all(found) and bool((steps == 1).all()))

    top = next((i for i, row in enumerate(rows[:MOST_TITLES]) if not is_above(row)), 0)
    start = rows[top:][:20]
    if not top or len(start) < FEWEST_CHECKPOINTS:
        return rows
    # The first column and the last row may count evaluations.
    errors = np.array(
        [[cells.number(row.at(j)) for j in range(1, width)] for row in start[:-1]], float
    )
    return rows[top:] if _falls(errors) and (errors[0] > errors[-1]).any() else rows


def read(sheet: Sheet, choices: Choices) -> Part:
    rows = _body(sheet.rows)
    start = rows[0].start
    width = len(rows[0].cells) - start
    for row in rows:
        if len(row.cells) - start != width:
            raise ValueError(
                f"row {row.number} has {len(row.cells) - start} numbers, but row {rows[0].number} "
                f"has {width}"
            )
    values = numbers.read(
        [cell for row in rows for cell in row.cells[start:]],
        lambda i: f"row {rows[i // width].number}, column {i % width + start + 1}",
        choices.hints.decimal,
    )
    sign = -1 if choices.higher_is_better else 1
    final, role, left_out = _final(sign * np.reshape(values, (len(rows), width)))
    final *= sign
    left_out += outline.left_out("as titles", [row.number for row in sheet.rows[: -len(rows)]])
    reading = Reading(
        sheet.name, rows[0].number, rows[-1].number, len(rows), (role,), tuple(left_out)
    )
    # The competitions count a smaller error as 0. That of 2022 writes it as this.
    tolerance = SOLVED * (min(len(rows), width) > 1)
    return Part(frame(error=final, tolerance=tolerance), reading, lacks=("algorithm", "problem"))


def _final(matrix: Floats) -> tuple[Floats, Role, list[str]]:
    """A run's best error never rises, which shows which way round the matrix is."""
    if min(matrix.shape) == 1:
        line = matrix.ravel()
        if len(line) in CHECKPOINTS and _falls(line[:, None]) and line[0] > line[-1]:
            return line[-1:], Role("all", "checkpoints of one run, of which the last is used"), []
        return line, Role("all", "final values of runs"), []
    ways = []
    for turned, run, point in ((matrix, "column", "row"), (matrix.T, "row", "column")):
        runs, said = _errors(turned, run, point)
        if _falls(runs):
            # If both ways fall, as when every error is 0, the usual shapes decide.
            usual = len(turned) in CHECKPOINTS, runs.shape[1] in RUNS
            ways.append((usual, runs, run, said))
    if not ways:
        raise ValueError(
            "it has no headings, and neither its rows nor its columns keep improving as a run's "
            "checkpoints do; give it a row of headings"
        )
    _, runs, run, said = max(ways, key=lambda way: way[0])
    return (
        runs[-1].copy(),
        Role(f"each {run}", "runs, at their last checkpoint"),
        said,
    )


def _errors(matrix: Floats, run: str, point: str) -> tuple[Floats, list[str]]:
    """Without the counts of evaluations, which may be in the last row or the first column."""
    said = []
    if _are_counts(matrix[-1, 1:]) and len(matrix) > 2:
        rises = (matrix[-1, 1:] > matrix[-2, 1:]).any()
        budget = len(matrix) == WITH_COUNTS and set(matrix[-1]) <= {200_000, 1_000_000}
        if rises or budget:
            matrix = matrix[:-1]
            said.append(f"Left out, as counts of evaluations: the last {point}.")
    is_scale = len(matrix) >= FEWEST_CHECKPOINTS or _are_counts(matrix[1:, 0])
    if matrix.shape[1] > 1 and (np.diff(matrix[:, 0]) > 0).all() and is_scale:
        matrix = matrix[:, 1:]
        said.append(f"Left out, as the checkpoints' evaluations: the first {run}.")
    return matrix, said


def _are_counts(line: Floats) -> bool:
    return bool(((line > 0) & (line == np.round(line))).all())


def _falls(matrix: Floats) -> bool:
    """A solved run may go from 0 to 1e-8."""
    return not (np.diff(matrix, axis=0) > SOLVED + 1e-6 * abs(matrix[1:])).any()
