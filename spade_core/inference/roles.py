"""Which of a table's columns is the time, and which are the variables."""

import re
from collections.abc import Sequence

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables import headings
from spade_core.tables.columns import Columns, listed

COUNTER = re.compile(r"#|id|index|n[or]?\.?|row|obs|sample|point|unnamed: 0", re.IGNORECASE)


def time_column(table: Columns, name: str | None, variables: Sequence[int] = ()) -> int:
    """The named one, or else the one that the headings or the values show. A doubt is refused."""
    if name:
        return column(table, name)
    others = [j for j in table.named if j not in variables]
    numeric = [j for j in others if table.holds_numbers(j)] or others
    if not numeric:
        raise ValueError("no column is left to be the time")
    first = numeric[0]
    timed = [j for j in numeric if headings.is_time(table.names[j]) or table.holds_times(j)]
    if timed == [first] or len(numeric) == 1:
        return first
    values = {j: table.readable(j) for j in timed or numeric}
    if timed:
        ordered = [j for j in timed if _direction(values[j])]
        if first in ordered or (first in timed and not ordered):
            return first
        if not ordered and _direction(table.readable(first)) > 0 and not _counts_rows(table, first):
            raise _question(table, [first, *timed])
        likely = ordered or timed
        if all(_in_step(values[j], values[likely[0]]) for j in likely[1:]):
            return likely[0]
        raise _question(table, likely)
    rising = [j for j in numeric[1:] if _direction(values[j]) > 0]
    even = [j for j in rising if _is_even(values[j])]
    if not rising or (_is_even(values[first]) and not _counts_rows(table, first)):
        return first
    if _is_unordered(values[first]):
        if len(even) == 1:
            return even[0]
    elif not even and _direction(values[first]) >= 0 and not _counts_rows(table, first):
        return first
    raise _question(table, [first, *(even or rising)])


def variables(table: Columns, time: int) -> list[int]:
    """All but those that hold text, the time once more, row numbers or uncertainties."""
    others = [j for j in table.named if j != time]
    numeric = [j for j in others if table.holds_numbers(j) and not table.holds_times(j)]
    if len(numeric) < 2:
        # Then a column of text was meant as a variable, and its fault should be named.
        return [j for j in others if not table.holds_times(j)]

    def is_aside(j: int) -> bool:
        if headings.is_time(table.names[j]):
            return _in_step(table.readable(j), table.readable(time))
        # Among few columns, dx is as likely a variable.
        plain = len(numeric) > 3 or not table.names[j].startswith("d")
        return _counts_rows(table, j) or (plain and table.uncertainty_of(j) is not None)

    kept = [j for j in numeric if not is_aside(j)] if len(numeric) < 20 else numeric
    return kept if len(kept) > 1 else numeric


def column(table: Columns, name: str) -> int:
    if (j := table.find(name)) is None:
        names = listed([repr(table.names[j]) for j in table.named])
        raise ValueError(f"it has no column {name!r}; it has {names}")
    return j


def _question(table: Columns, columns: Sequence[int]) -> ValueError:
    names = " or ".join(repr(table.names[j]) for j in columns[:4])
    return ValueError(f"column {names} could be the time; say which with the time option (--time)")


def _steps(values: Floats) -> Floats:
    return np.diff(values[np.isfinite(values)])


def _direction(values: Floats) -> int:
    """1 if they rise at every step, -1 if they fall at every step, and else 0."""
    steps = _steps(values)
    return int((steps > 0).all()) - int((steps < 0).all())


def _is_even(values: Floats) -> bool:
    steps = _steps(values)
    return bool(_direction(values) and np.ptp(steps) <= 0.02 * np.abs(steps).min())


def _is_unordered(values: Floats) -> bool:
    steps = _steps(values)
    return bool((steps > 0).any() and (steps < 0).sum() > 1)


def _in_step(one: Floats, other: Floats) -> bool:
    """Whether they are the same time in two units."""
    both = np.isfinite(one) & np.isfinite(other)
    with np.errstate(all="ignore"):
        return bool(both.sum() > 2 and np.corrcoef(one[both], other[both])[0, 1] > 0.9999)


def _counts_rows(table: Columns, j: int) -> bool:
    named = COUNTER.fullmatch(table.names[j])
    return bool(named and (np.diff(table.readable(j)) == 1).all())
