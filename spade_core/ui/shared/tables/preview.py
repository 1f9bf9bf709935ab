"""A user's table on a page, with the rows and columns that were used marked."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Ints
from spade_core.reading.tables.blocks import Block
from spade_core.ui.shared import components
from spade_core.ui.shared.visitors.held_uploads import HeldUpload

IGNORE, NAMES, HEADER, VALUE = "ignore", "names", "header", "value"
ROW_ROLES = {NAMES: "Names", HEADER: "Header", VALUE: "Used", IGNORE: "Left out"}
FIRST_ROWS, LAST_ROWS, LEFT_OUT_ROWS, LONGEST_CELL = 3, 1, 4, 80


class MarkedTable(NamedTuple):
    block: Block
    used_rows: Ints
    # Each column's role, the titles of the roles, and what gives a column one.
    roles: Mapping[int, str] = {}
    titles: Mapping[str, str] = {}
    on_column: Callable[[int, str], None] = lambda column, role: None
    # What uses or leaves out a row of the grid, on a page that allows it.
    on_row: Callable[[int, bool], None] | None = None


def show(marked: MarkedTable, held: HeldUpload | None) -> None:
    """Draws the table. Only a `held` one can have its header changed."""
    block, grid = marked.block, marked.block.grid
    shown = _rows_shown(marked)
    places = np.flatnonzero(grid.kinds[shown].any(axis=0)).tolist()

    def row(i: int, skipped: int) -> dict[str, Any]:
        role = HEADER if i in block.header else VALUE if i in marked.used_rows else IGNORE
        role = NAMES if i == block.names_row else role
        allowed = {role, NAMES} if held else {role}
        if marked.on_row and i in block.rows:
            allowed |= {VALUE, IGNORE}
        cells, line = block.levels.get(i) or grid.row(i), int(grid.lines[i])
        roles = {name: title for name, title in ROW_ROLES.items() if name in allowed}
        about = {"name": f"row {line}", "place": line, "role": role, "roles": roles}
        return about | {"cells": [cells[j][:LONGEST_CELL] for j in places], "skipped": skipped}

    def column(j: int) -> dict[str, Any]:
        name = f"column {block.names[j] or j + 1}"
        roles = {IGNORE: "Not used", **marked.titles}
        return {"name": name, "place": j, "role": marked.roles.get(j, IGNORE), "roles": roles}

    def change(action: dict[str, Any] | None) -> None:
        match action:
            case {"side": "column", "place": j, "role": role} if j in places:
                marked.on_column(j, role if role in marked.titles else IGNORE)
            case {"side": "row", "place": line, "role": role} if held and line in grid.lines:
                if role == NAMES:
                    held.choose(header_row=line)
                elif marked.on_row:
                    marked.on_row(int(np.searchsorted(grid.lines, line)), role == VALUE)

    skips = (np.diff(shown, prepend=-1) - 1).tolist()
    data = {"columns": [*map(column, places)], "rows": [*map(row, shown.tolist(), skips)]}
    components.mount("reading/preview", "preview", data, on_action=change)


def _rows_shown(marked: MarkedTable) -> Ints:
    """The header, both ends of the data, and the rows left out that are nearest to its start."""
    block, used = marked.block, marked.used_rows
    others = np.setdiff1d(np.arange(len(block.grid.lines)), [*used, *block.header])
    nearest = others[np.argsort(np.abs(others - block.rows[0]))]
    ends = [*used[:FIRST_ROWS], *used[-LAST_ROWS:], *others[-1:]]
    return np.unique([*block.header, *ends, *nearest[:LEFT_OUT_ROWS]]).astype(int)
