"""The CEC competitions' files: one for each function, with each run's errors at checkpoints."""

from typing import Any

import numpy as np

from spade_core.analysis.importing.choices import Wishes
from spade_core.analysis.importing.direction import Clue
from spade_core.arrays import Floats
from spade_core.problems.problem import SOLVED
from spade_core.reading.hints import Question

# In 2013, from 2014 to 2018, in 2020 and 2021, and in 2022, where the last counts evaluations.
CHECKPOINTS, WITH_COUNTS = (11, 14, 16, 17), 17
BEST = "A run's result is the best value that it logged."


def read(
    matrix: Floats, is_headed: bool, wishes: Wishes
) -> tuple[dict[str, Any], list[Clue], list[str]]:
    """A headed matrix has a column for each run."""
    said = [side for side in ("rows", "columns") if wishes.role(side) == "checkpoint"]
    is_turned = matrix.shape[1] in CHECKPOINTS and len(matrix) not in CHECKPOINTS and not is_headed
    if said == ["columns"] or (is_turned and not said):
        matrix = matrix.T
    notes, is_line = [BEST], matrix.shape[1] == 1
    if not said and (
        len(matrix) == 1 or (is_line and not (len(matrix) in CHECKPOINTS and _falls(matrix)))
    ):
        return dict.fromkeys(("lowest", "highest"), matrix.ravel()), [], ["Each value is a run."]
    if len(matrix) == WITH_COUNTS and ((matrix[-1] % 1 == 0) & (matrix[-1] > 0)).all():
        matrix, notes = matrix[:-1], [*notes, "Left out: CEC2022's closing counts of evaluations."]
    if not said and not is_line and (np.diff(matrix[:, 0]) > 0).all():
        matrix, notes = (
            matrix[:, 1:],
            [*notes, "The first values rise, so they are the checkpoints."],
        )
    if not said and (is_line or not _falls(matrix)):
        flags = "--role 'rows=checkpoint' or --role 'columns=checkpoint' or --role 'rows=run'"
        raise Question("it has no labels to show where its runs are", flags)
    # The competitions count a smaller error as 0. That of 2022 writes it as this.
    runs = {
        "lowest": np.fmin.reduce(matrix),
        "highest": np.fmax.reduce(matrix),
        "tolerance": SOLVED,
    }
    return runs, [], notes


def _falls(matrix: Floats) -> bool:
    """A run's best error never rises, though a solved one may go from 0 to 1e-8."""
    return not (np.diff(matrix, axis=0) > SOLVED + 1e-6 * abs(matrix[1:])).any()
