"""Two or three variables over time, as read from a user's table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.inference import roles
from spade_core.tables.columns import NO_HINTS, Columns, Hints, listed
from spade_core.tables.reading import Reading

# An equation has four coefficients, and its variable a starting value.
FEWEST_VALUES = 6
# Products of two variables, and their rates, must stay within a float.
SMALLEST_SCALE, LARGEST_SCALE = 1e-60, 1e60


class Series(NamedTuple):
    time: str
    names: tuple[str, ...]
    times: Floats  # in the table's order
    values: Floats  # (times, variables), with NaN in a gap
    notes: tuple[str, ...] = ()
    reading: Reading | None = None


def read(
    content: bytes, hints: Hints = NO_HINTS, time: str | None = None, names: Sequence[str] = ()
) -> Series:
    return of(Columns(content, hints), time, names)


def of(table: Columns, time: str | None = None, names: Sequence[str] = ()) -> Series:
    """Without `time` or `names`, the table must show which columns they are."""
    columns = _columns(table, time, names)
    time, *names = (table.names[j] for j in columns)
    for name in (time, *names):
        table.find(name)  # refuses twins
    numbers = table.numbers(columns)
    times, values = numbers[:, 0], numbers[:, 1:]
    for index in np.flatnonzero(np.isnan(times))[:1]:
        raise ValueError(f"{table.place(index, columns[0])} has no time")
    order = np.argsort(times, kind="stable")
    for place in np.flatnonzero(np.diff(times[order]) == 0)[:1]:
        first, second = (table.rows[index].number for index in order[place : place + 2])
        raise ValueError(
            f"rows {first} and {second} repeat the time {times[order[place]]:g} in column {time!r}"
        )
    for name, column in zip((time, *names), numbers.T, strict=True):
        if (count := np.isfinite(column).sum()) < FEWEST_VALUES:
            raise ValueError(
                f"column {name!r} has too few rows with a value: {count}, where at least "
                f"{FEWEST_VALUES} are needed"
            )
        if (size := np.nanmax(np.abs(column))) and not SMALLEST_SCALE < size < LARGEST_SCALE:
            raise ValueError(f"column {name!r} reaches {size:g}; give it in other units")
    reading = table.reading(dict.fromkeys(columns, "variable") | {columns[0]: "time"})
    notes = table.notes + [
        f"Column {table.names[j]!r} has no number, and is not used."
        for j in table.named
        if j not in columns and not table.holds_numbers(j)
    ]
    if columns[0] > min(columns):
        notes.append(f"Column {time!r} is taken as the time.")
    if gaps := int(np.isnan(values).sum()):
        notes.append(f"Cells with no value, taken as gaps: {gaps:,}.")
    if table.holds_times(columns[0]) and table.unit(columns[0]):
        time = f"{table.symbol(columns[0])} ({table.unit(columns[0])})"
    return Series(time, tuple(names), times, values, tuple(notes), reading)


def _columns(table: Columns, time: str | None, names: Sequence[str]) -> list[int]:
    """The time's, and then the variables'."""
    chosen = [roles.column(table, name) for name in names]
    first = roles.time_column(table, time, chosen)
    columns = [first, *(chosen or roles.variables(table, first))]
    time, *names = (table.names[j] for j in columns)
    if twice := [table.names[j] for j in columns if columns.count(j) > 1]:
        raise ValueError(f"column {twice[0]!r} is chosen twice, as the time or as a variable")
    if len(names) not in (2, 3):
        surplus = f"column {names[3]!r} is one too many: " if len(names) > 3 else ""
        remedy = "; choose them with the columns option (--columns A,B)" * bool(surplus or chosen)
        raise ValueError(
            f"{surplus}a series has a column of times, and two or three variables; this has "
            f"{len(names)} beside {time!r}{': ' * bool(names)}"
            f"{listed([repr(name) for name in names])}{remedy}"
        )
    return columns
