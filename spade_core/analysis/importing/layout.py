"""A table of results as runs.

Each value takes its algorithm, its problem and all else from two sides: the labels of its row, and
the headings of its column. So a table with a row for each run, one with a column for each
algorithm and one with a column for each problem are read alike.
"""

import numpy as np
import pandas as pd

from spade_core.analysis.importing import (
    cells,
    columns,
    direction,
    orientation,
    rows,
    selection,
    splitting,
    words,
)
from spade_core.analysis.importing.blocks import Block
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.direction import WINNER, Clue
from spade_core.analysis.importing.parts import BLANK, Part
from spade_core.analysis.importing.roles import OTHER, VALUE, Roles
from spade_core.analysis.importing.sides import Sides
from spade_core.tables import numbers, outline, sheets
from spade_core.tables.reading import UNUSED, Reading, Role

ROLES_SAID = {
    "split": "kept apart by",
    "checkpoint": "steps, of which each run's last is used",
    **dict.fromkeys((VALUE, OTHER, "ignore"), UNUSED),
}


def read(block: Block, choices: Choices, is_one_of_several: bool) -> Part:
    if not block.rows:
        raise ValueError("it has a header, but no rows")
    sheets.check_length(len(block.rows))
    sides = Sides(block, choices, Roles(block, choices), is_one_of_several)
    rows.read(sides)
    splitting.find_numeric_labels(sides)
    orientation.find_other_names(sides)
    columns.read(sides)
    passed_over = selection.narrow(sides)
    orientation.settle(sides)
    splitting.keep_apart(sides)
    rows.check(sides)
    columns.check(sides)
    runs = _runs(sides)
    measure = sides.rows.measure.iloc[0] or sides.columns.measure.iloc[0]
    return Part(
        runs,
        _reading(sides),
        lacks=tuple(facet for facet in ("algorithm", "problem") if (runs[facet] == "").all()),
        clues=direction.doubted(_clues(sides, measure, passed_over), runs.error.to_numpy()),
        measure=measure,
        used=sides.roles.used,
        caption=block.caption,
    )


def _runs(sides: Sides) -> pd.DataFrame:
    down, across = sides.rows, sides.columns
    spots = [(index, j) for index in down.index for j in across.index.tolist()]
    errors = numbers.read(
        [cells.value(sides.block.rows[index].at(j)) for index, j in spots],
        lambda i: sides.place(*spots[i]),
        sides.choices.hints.decimal,
    )
    runs = down[[*BLANK]].loc[down.index.repeat(len(across))].reset_index(drop=True)
    for facet in filter(sides.across, BLANK):
        runs[facet] = across[facet].tolist() * len(down)
    sizes = {text: words.dimension(text) or 0 for text in set(runs.dimension)}
    numbered = {text: words.RUN.sub(r"\1", text) for text in set(runs.run)}
    return runs.assign(
        error=errors, dimension=runs.dimension.map(sizes), run=runs.run.map(numbered)
    )


def _clues(sides: Sides, measure: str, passed_over: set[str]) -> list[Clue]:
    block, down, across = sides.block, sides.rows, sides.columns
    corner = [block.heading(j) for j in sides.roles.having("algorithm", "problem")]
    dropped = [block.rows[index] for index in sorted({*range(len(block.rows))} - {*down.index})]
    totals = [text for row in dropped[-12:] if words.sums_up(text := row.text(row.start))]
    clues = direction.of_measure(measure) if measure else []
    clues += direction.of_statistic(down.statistic.iloc[0] or across.statistic.iloc[0])
    for text in (*block.prose, *corner):
        clues += direction.of_caption(text, passed_over)
    clues += [
        clue for text in totals for clue in direction.of_caption(text, passed_over) if clue.higher
    ]
    first = [block.rows[index] for index in down.index[:200]]
    values = sides.numbers(across.index, len(first))
    if all("%" in row.text(j) for row in first for j in across.index[:1]):
        clues += direction.of_percentages(values)
    clues += direction.of_labels(across.heading.tolist())
    clues += direction.of_labels([*down.problem.unique()])
    if sides.across("algorithm") or sides.across("problem"):
        won = np.array([[bool(WINNER.search(row.text(j))) for j in across.index] for row in first])
        clues += direction.of_winners(
            *((values, won) if sides.across("algorithm") else (values.T, won.T))
        )
    return clues


def _reading(sides: Sides) -> Reading:
    block = sides.block
    facet = next(filter(sides.across, ("algorithm", "problem", "run", "dimension")), None)
    roles = [
        Role(block.name(j), f"values, by {facet}" if facet else "values")
        if j in sides.columns.index
        else Role(
            block.name(j), ROLES_SAID.get(role, role), "numbers" if role == VALUE else "labels"
        )
        for j, role in sides.roles.items()
        # Our own exports have this column, and there is nothing to say of it.
        if role != VALUE or j in sides.columns.index or block.heading(j) != "evaluations"
    ]
    prose = [row.number for row in (*block.above, *block.remarks)]
    notes = [*block.sheet.notes, *sides.notes, *outline.left_out("as titles or notes", prose)]
    places = [block.rows[index].number for index in sides.rows.index]
    return Reading(
        block.sheet.name, min(places), max(places), len(places), tuple(roles), tuple(notes)
    )
