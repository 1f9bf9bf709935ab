"""Two or three variables over time, as read from a user's table."""

from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables.columns import NO_HINTS, UNIT, Columns, Hints, listed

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


def read(content: bytes, hints: Hints = NO_HINTS) -> Series:
    table = Columns(content, hints)
    unused = [j for j in table.named[1:] if not table.holds_numbers(j)]
    # With too few others, such a column was meant as a variable, and its fault should be named.
    unused = unused if len(table.named) - len(unused) > 2 else []
    table.notes += [f"Column {table.names[j]!r} has no number, and is not used." for j in unused]
    columns = [j for j in table.named if j not in unused]
    time, *names = (table.names[j] for j in columns)
    if len(names) not in (2, 3):
        surplus = f"column {names[3]!r} is one too many: " if len(names) > 3 else ""
        raise ValueError(
            f"{surplus}a series has a column of times, then two or three variables; this has "
            f"{len(names)} after {time!r}{': ' * bool(names)}{listed([repr(n) for n in names])}"
        )
    for name in (time, *names):
        table.find(name)  # refuses twins
    numbers = table.numbers(columns)
    if place := _time_among([time, *names], numbers):
        columns.insert(0, columns.pop(place))
        time, *names = (table.names[j] for j in columns)
        numbers = table.numbers(columns)
        table.notes.append(f"Column {time!r} is taken as the time.")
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
    if gaps := int(np.isnan(values).sum()):
        table.notes.append(f"Cells with no value, taken as gaps: {gaps:,}.")
    return Series(time, tuple(names), times, values, tuple(table.notes))


def _time_among(names: list[str], numbers: Floats) -> int:
    """The first column, unless another is plainly the time. A doubt is refused."""
    rising = np.diff(numbers, axis=0).min(axis=0, initial=np.inf) > 0
    for place in np.flatnonzero(rising[1:]) + 1:
        named = _is_time(names[place]) > _is_time(names[0])
        if named and not rising[0]:
            return int(place)
        if named or _unordered(numbers[:, 0]):
            raise ValueError(
                f"column {names[place]!r} looks like the time, which must be the first column"
            )
    return 0


def _is_time(name: str) -> bool:
    """A capital T is as likely a temperature."""
    return name == "t" or UNIT.sub("", name).casefold() == "time"


def _unordered(times: Floats) -> bool:
    steps = np.diff(times)
    return bool((steps > 0).any() and (steps < 0).sum() > 1)
