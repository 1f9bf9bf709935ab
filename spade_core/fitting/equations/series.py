"""Two or three variables over time, as read from a user's table."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.wording import listed
from spade_core.reading.tables import headings, known_words
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import NO_HINTS, Hints, Question
from spade_core.reading.tables.reading import Reading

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
    return of(Columns.read(content, hints), time, names)


def of(table: Columns, time: str | None = None, names: Sequence[str] = ()) -> Series:
    """The series in a table. Without `time` or `names`, the table must show which they are."""
    columns = columns_of(table, time, names)
    time, *names = (table.names[j] for j in columns)
    for name in (time, *names):
        table.find(name)  # refuses twins
    numbers = table.numbers(columns)
    times, values = numbers[:, 0], numbers[:, 1:]
    for index in np.flatnonzero(np.isnan(times))[:1]:
        raise ValueError(f"{table.place(index, columns[0])} has no time")
    order = np.argsort(times, kind="stable")
    for place in np.flatnonzero(np.diff(times[order]) == 0)[:1]:
        first, second = table.lines[order[place : place + 2]]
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
    notes = reading.notes() + [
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


def columns_of(table: Columns, time: str | None, names: Sequence[str]) -> list[int]:
    """The column of the time, and then those of the variables."""
    chosen = [table.column(name) for name in names]
    first = table.column(time) if time else _time(table, chosen)
    others = (j for j in table.named if j != first and not _is_timed(table, j))
    columns = [first, *(chosen or filter(table.holds_measurements, others))]
    time, *names = (table.names[j] for j in columns)
    if twice := [table.names[j] for j in columns if columns.count(j) > 1]:
        raise ValueError(f"column {twice[0]!r} is chosen twice, as the time or as a variable")
    if len(names) not in (2, 3):
        raise Question(
            f"a series has a column of times and two or three variables, but this has {len(names)} "
            f"beside {time!r}{': ' * bool(names)}{listed([*map(repr, names)])}",
            "--columns A,B",
        )
    return columns


def _is_timed(table: Columns, j: int) -> bool:
    """Whether its cells or its heading say that it is a time. A capital T may be a temperature."""
    return table.holds_times(j) or known_words.is_time(headings.stem(table.names[j]))


def _time(table: Columns, variables: Sequence[int]) -> int:
    """The time's column: one that says so, or the first if it alone rises, or rises evenly."""
    spare = [j for j in table.named if j not in variables and table.holds_numbers(j)]
    if not spare:
        raise ValueError("no column is left to be the time")
    likely = [j for j in spare if _is_timed(table, j)]
    # A date beside its time of day is one time.
    if likely and (len(likely) == 1 or _in_step(table, likely)):
        return likely[0]
    if not likely:
        likely = [j for j in spare if table.holds_measurements(j)] or spare
        steps = {j: np.diff(table.read_or_nan(j).values) for j in likely}
        rising = [j for j in likely if (steps[j] > 0).all()]
        first = likely[0]
        is_even = first in rising and np.allclose(steps[first], steps[first][:1])
        if is_even or [first] in (rising, likely):
            return first
    names = " or ".join(repr(table.names[j]) for j in likely[:4])
    raise Question(f"column {names} could be the time", "--time NAME")


def _in_step(table: Columns, columns: Sequence[int]) -> bool:
    return all(
        np.array_equal(*pair) for pair in pairwise(table.read_or_nan(j).values for j in columns)
    )
