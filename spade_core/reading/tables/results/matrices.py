"""The CEC competitions' files: one for each function, with each run's errors at checkpoints."""

from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.tolerances import SOLVED
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.results.choices import Wishes
from spade_core.reading.tables.results.direction import Clue

# The counts of checkpoints: in 2013, from 2014 to 2018, in 2020 and 2021, and in 2022,
# where the last counts evaluations.
CHECKPOINTS, WITH_COUNTS = (11, 14, 16, 17), 17
BEST = "A run's result is the best value that it logged."
# Each facet of the runs, with the `lowest` and `highest` value that each logged; clues; and notes.
RunsAsRead = tuple[dict[str, Any], list[Clue], list[str]]


def read(matrix: Floats, is_headed: bool, wishes: Wishes) -> RunsAsRead:
    """The runs in values with no labels. A headed matrix has a column for each run."""
    of_rows, of_columns, notes = wishes.role("rows"), wishes.role("columns"), [BEST]
    is_said = "checkpoint" in (of_rows, of_columns)
    is_turned = matrix.shape[1] in CHECKPOINTS and len(matrix) not in CHECKPOINTS and not is_headed
    if of_columns == "checkpoint" or (is_turned and not is_said):
        matrix = matrix.T
    is_line = matrix.shape[1] == 1
    is_list = len(matrix) == 1 or (is_line and not (len(matrix) in CHECKPOINTS and _falls(matrix)))
    if not is_said and (is_list or of_rows == "run"):
        return dict.fromkeys(("lowest", "highest"), matrix.ravel()), [], ["Each value is a run."]
    if len(matrix) == WITH_COUNTS and ((matrix[-1] % 1 == 0) & (matrix[-1] > 0)).all():
        matrix, notes = matrix[:-1], [*notes, "Left out: CEC2022's closing counts of evaluations."]
    if not is_said and not is_line and (np.diff(matrix[:, 0]) > 0).all():
        matrix, notes = matrix[:, 1:], [*notes, "The first line rises, so it has the checkpoints."]
    if not is_said and (is_line or not _falls(matrix)):
        flags = "--role 'rows=checkpoint' or --role 'columns=checkpoint' or --role 'rows=run'"
        raise Question("it has no labels to show where its runs are", flags)
    runs = {"lowest": np.fmin.reduce(matrix), "highest": np.fmax.reduce(matrix)}
    # The competitions count a smaller error as 0. That of 2022 writes it as this.
    return runs | {"tolerance": SOLVED}, [], notes


def _falls(matrix: Floats) -> bool:
    """Whether no run's best error rises, though a solved one may go from 0 to 1e-8."""
    return not (np.diff(matrix, axis=0) > SOLVED + 1e-6 * abs(matrix[1:])).any()
