"""A table that a caller of `fit` holds in memory."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from spade_core.reading.tables.blocks import Block
from spade_core.reading.tables.cells import Cell
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.grid import USUAL, Grid
from spade_core.reading.tables.workbook import cell_of


def columns_of(table: Any) -> Columns:
    """Reads a DataFrame or a mapping of columns. An index with a name, or of times, is a column."""
    if isinstance(table, pd.DataFrame):
        timed = table.index.dtype.kind in "mM"
        if (timed or any(table.index.names)) and not set(table.index.names) & set(table.columns):
            table = table.reset_index()
    elif not isinstance(table, Mapping):
        raise TypeError(f"a table must be a DataFrame or a mapping of columns; got {table!r:.80}")
    index = index_of(table)
    named = [(name, aligned(f"column {name!r}", column, index)) for name, column in table.items()]
    names = [" ".join(map(str, name if isinstance(name, tuple) else [name])) for name, _ in named]
    columns = [_cells(name, column) for name, (_, column) in zip(names, named, strict=True)]
    for name, column in zip(names, columns, strict=True):
        if len(column) != len(columns[0]):
            raise ValueError(
                f"column {name!r} has {len(column):,} values, and column {names[0]!r} has "
                f"{len(columns[0]):,}"
            )
    grid = Grid([names, *zip(*columns, strict=True)])
    grid.lines -= 1  # the headings are no row
    if len(grid.lines) < 2 or grid.lines[0]:
        raise ValueError("the table is empty")
    return Columns(Block(grid, np.arange(1, len(grid.lines)), [0], 0))


def index_of(table: Any) -> pd.Index | None:
    """The labels of a table's rows, which are those of its first Series."""
    return next((each.index for _, each in table.items() if isinstance(each, pd.Series)), None)


def aligned(name: str, column: Any, index: pd.Index | None) -> Any:
    """A Series in the order of these labels. Any other sequence is in that order already."""
    if not isinstance(column, pd.Series) or index is None or column.index.equals(index):
        return column
    if not column.index.is_unique or not index.isin(column.index).all():
        raise ValueError(
            f"{name} is a Series, so it is matched to the table's rows by its index, but it does "
            "not have each of their labels once. To match by position, add .to_numpy()"
        )
    return column.loc[index]


def _cells(name: str, column: Any) -> list[Cell]:
    if np.ndim(column) != 1:
        raise ValueError(f"column {name!r} must be a sequence of values")
    USUAL.check(len(column))
    missing = np.ma.getmaskarray(column) if np.ma.isMaskedArray(column) else False
    series = pd.Series(np.ma.getdata(column) if np.ma.isMaskedArray(column) else column)
    missing = missing | series.isna().to_numpy()
    return [
        "" if gap or value is np.ma.masked or value in (np.inf, -np.inf) else cell_of(value)
        for gap, value in zip(missing, series.tolist(), strict=True)
    ]
