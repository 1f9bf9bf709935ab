"""Whether a point or a comma is the decimal mark, where a cell such as 1.062 cannot say."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from spade_core.tables import kinds, numbers
from spade_core.tables.numbers import Cell
from spade_core.tables.shapes import TEXT, shape
from spade_core.tables.sheets import Row

COLUMNS_COMPARED, ROWS_COMPARED = 20, 1_000
OTHER = {".": ",", ",": "."}
# By how many powers of ten a reading's steps must be the smaller.
CLEARLY = 1.0


class Marks:
    """A column's own cells decide first, then the other columns', and then its steps."""

    def __init__(
        self,
        rows: Sequence[Row],
        columns: Sequence[int],
        delimiter: str,
        place: Callable[[int, int], str],
    ) -> None:
        self._rows, self._columns = rows[:ROWS_COMPARED], columns[:COLUMNS_COMPARED]
        self._delimiter, self._place = delimiter, place

    def of(self, j: int, cells: Sequence[Cell]) -> tuple[str | None, list[str]]:
        """The column's decimal mark, if anything shows it, and remarks on a guess."""
        marked = (c for c in cells if isinstance(c, str) and ("." in c or "," in c))
        if (own := _shown(cells)) or not (example := next(marked, None)):
            return min(own, default=None), []
        if len(self._shown) == 1:
            return _with_remark(min(self._shown), example)
        if found := self._grouping(j) or self._any_grouping:
            index, column, group = found
            # Semicolons go with decimal commas, and commas with decimal points.
            if (group == ".") == (self._delimiter == ";"):
                return _with_remark(OTHER[group], example)
            if self._delimiter != ",":
                raise numbers.doubt(self._rows[index].at(column), self._place(index, column))
        unusual = self._delimiter == ";" and "." in example
        return None, [f"is read with a decimal point, as in {example}"] * unusual

    @cached_property
    def _shown(self) -> set[str]:
        samples = (kinds.sample([row.at(j) for row in self._rows]) for j in self._columns)
        return {mark for cells in samples if TEXT not in shape(cells) for mark in _shown(cells)}

    @cached_property
    def _any_grouping(self) -> tuple[int, int, str] | None:
        return next(filter(None, map(self._grouping, self._columns)), None)

    def _grouping(self, j: int) -> tuple[int, int, str] | None:
        """Where a thousands mark is, and which, if steps such as 956 to 1.062 show one."""
        meanings = enumerate(numbers.readings(row.at(j)) for row in self._rows)
        sizes = {i: sorted(map(abs, m.values())) for i, m in meanings if len(m) == 2}
        sizes = {i: size for i, size in sizes.items() if 0 < size[0] < np.inf}
        bare = {i for i, (small, large) in sizes.items() if small == large}
        if any(sizes[i][0] >= 1000 or sizes[i][0] % 1 for i in bare):
            return None
        steps = [
            np.divide(sizes[a], sizes[b]) for a, b in pairwise(sizes) if len({a, b} & bare) == 1
        ]
        if not steps:
            return None
        as_decimal, as_thousands = np.abs(np.log10(steps)).mean(axis=0)
        if as_thousands + CLEARLY > as_decimal:
            return None
        index = min(sizes.keys() - bare)
        return index, j, "." if "." in self._rows[index].text(j) else ","


def _shown(cells: Sequence[Cell]) -> set[str]:
    """The decimal marks that some cell cannot be read without."""
    return {min(each) for each in map(numbers.readings, kinds.sample(cells)) if len(each) == 1}


def _with_remark(decimal: str, example: str) -> tuple[str, list[str]]:
    value = numbers.readings(example).get(decimal)
    if OTHER[decimal] not in example or value is None:
        return decimal, []
    return decimal, [f"has thousands marks, so that {example} is {value:.15g}"]
