"""The blocks of a grid: runs of rows of its usual shape, each under its header."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from spade_core.arrays import Bools, Ints
from spade_core.reading import words
from spade_core.reading.cells import BLANK, NUMBER, TEXT
from spade_core.reading.grid import Grid
from spade_core.tables.reading import Reading, Role, left_out

COMMENT = re.compile(r"[#%!]+ |//|#-?\d+\.")
MOST_HEADER_ROWS = 4


@dataclass
class Block:
    """Rows are counted as in the grid."""

    grid: Grid
    rows: Ints  # of data
    header: list[int]  # with any groups above the names, and units or statistics below them
    names_row: int = -1
    shift: int = 0  # 1 if the header has no heading for the rows' names, as in R

    @cached_property
    def names(self) -> list[str]:
        return self.headings(self.names_row) if self.header else [""] * self.grid.codes.shape[1]

    @cached_property
    def is_text(self) -> Bools:
        """For each column, whether it holds more texts than values."""
        kinds = self.grid.kinds[self.rows]
        return (kinds == TEXT).sum(axis=0) > (kinds >= NUMBER).sum(axis=0)

    def headings(self, i: int, spanning: bool = False) -> list[str]:
        """With `spanning`, a heading also stands over the blanks after it, as a merged one does."""
        first, *rest = self.grid.row(i)
        found = [*[""] * self.shift, re.sub(r"^(?:[#%!] ?|Data: )(?=\w)", "", first), *rest][
            : len(rest) + 1
        ]
        return [*accumulate(found, lambda last, own: own or last)] if spanning else found

    def others(self) -> Ints:
        """The rows that are neither its data nor its header."""
        is_other = np.ones(len(self.grid.lines), bool)
        is_other[self.rows] = is_other[self.header] = False
        return np.flatnonzero(is_other)

    def reading(self, rows: Ints, columns: list[Role], notes: list[str]) -> Reading:
        """`rows` are those that were used."""
        grid, (first, last) = self.grid, self.grid.lines[rows[[0, -1]]].tolist()
        unused = np.setdiff1d(self.rows, rows, assume_unique=True)
        said = left_out("as no part of the table", grid.lines[self.others()].tolist())
        said += left_out("for their labels", grid.lines[unused].tolist())
        notes = [*grid.notes, *said, *notes]
        return Reading(grid.sheet, first, last, len(rows), (*columns,), (*notes,), grid.encoding)


class Survey:
    """Sorts a grid's rows by where they have values, texts and blanks, into `blocks`.

    A `header_row` is the number of a line, or 0 for no header.
    """

    def __init__(self, grid: Grid, header_row: int | None) -> None:
        self.grid, self.header_row, kinds = grid, header_row, grid.kinds
        if header_row and header_row not in grid.lines:
            raise ValueError(f"row {header_row} is empty, so it cannot be the header")
        self.top = int(np.searchsorted(grid.lines, header_row or 0))
        is_text, is_value, self.filled = kinds == TEXT, kinds >= NUMBER, (kinds != BLANK).sum(1)
        worded = set(grid.codes[is_text[:, 0], 0].tolist())
        comments = [code for code in worded if COMMENT.match(str(grid.cells[code]))]
        self.is_comment = np.isin(grid.codes[:, 0], comments)
        # A cell such as "6 rows" is no data if it stands alone in a wider table.
        is_alone = (self.filled == 1) & np.isnan(grid.plain[grid.codes.max(1)]) & (len(kinds.T) > 1)
        is_free = ~self.is_comment & ~is_alone
        is_free[: self.top + bool(header_row)] = False
        # The longest stretch of values gives the shape. A setting, with one value, counts for less.
        counts = is_value.sum(1) * is_free
        weights, stretch = np.minimum(counts, 2) ** 3, np.cumsum(counts == 0)
        weights *= stretch == np.bincount(stretch, weights, 1).argmax()
        self.has_values = weights @ is_value > weights @ is_text
        over = is_text[:, self.has_values].sum(1)
        self.could_head = (2 * over >= max(self.has_values.sum(), 1)) & ~is_alone
        self.could_head &= 2 * counts < self.filled
        starts = (kinds != BLANK).argmax(1)
        self.is_labelled = is_text[np.arange(len(kinds)), starts] & self.has_values[starts]
        self.is_stray = (counts > 0) & self.is_labelled
        # The row of a failed run has its labels, but no value.
        has_labels = is_free & is_text[:, ~self.has_values].any(1) & ~self.is_labelled
        is_data = ((counts > 0) & ~self.is_labelled) | (has_labels & (over == 0))
        for i in np.flatnonzero(self.could_head & (has_labels | is_data)):
            follows = i and is_data[i - 1] and grid.lines[i] == grid.lines[i - 1] + 1
            is_alike = self.filled[i - 1] >= self.filled[i] and not words.role(grid.row(i)[0])
            is_data[i] = bool(follows and is_alike)
        self.blocks = self._blocks(is_data) if self.has_values.any() else []

    def _blocks(self, is_data: Bools) -> list[Block]:
        """A new block begins under each header, unless that only repeats."""
        edges = np.flatnonzero(np.diff(is_data, prepend=False, append=False)).tolist()
        found: list[Block] = []
        for after, start, end in zip(
            [self.top, *edges[1::2]], edges[::2], edges[1::2], strict=False
        ):
            block = self._headed(range(after, start), np.arange(start, end), is_first=not found)
            is_repeat = found and block.header[:1] == [after] and block.names == found[-1].names
            if not found or (block.header and not is_repeat):
                found.append(block)
            else:
                # Between rows of data, a word in place of a number is a slip, and no label.
                is_data[after:start] = self.is_stray[after:start]
                found[-1].rows = np.array([found[-1].rows[0], end - 1])
        for block in found:
            block.rows = block.rows[0] + np.flatnonzero(is_data[block.rows[0] : block.rows[-1] + 1])
        return found

    def _headed(self, above: range, rows: Ints, is_first: bool) -> Block:
        """Its names are the fullest row of words above it. A comment is the last resort."""
        grid, start = self.grid, rows[0]
        found = [i for i in above[-2 * MOST_HEADER_ROWS :] if self.could_head[i]]
        if grid.separator == " ":
            spare = {i: self.filled[start] - self.filled[i] for i in found}
            found = [i for i in found if spare[i] in (0, 1) or words.role(grid.row(i)[0])]
        found = [i for i in found if not self.is_comment[i]] or found[-1:] * is_first
        if is_first and not found and len(rows) > 1:
            # Headings may be numbers, after a word or a blank.
            corner = grid.row(start)[0]
            if words.role(corner) or (not corner and grid.kinds[rows[1:], 0].all()):
                found, rows = [start], rows[1:]
            elif (
                above and self.is_stray[start - 1] and self.filled[start - 1] >= self.filled[start]
            ):
                found = [start - 1]
        if self.header_row is not None and (is_first or not self.header_row):
            found, rows = [self.top] * bool(self.header_row), np.arange(start, rows[-1] + 1)
        if not found:
            return Block(grid, rows, [])

        def merit(i: int) -> tuple[int, int, bool, bool]:
            filled = np.flatnonzero(grid.kinds[i, : np.flatnonzero(self.has_values)[-1] + 1])
            is_next = grid.lines[start] - grid.lines[i] == start - i
            return len(filled), filled.max(initial=0), self._is_listed(i), is_next

        top = names_row = max(found, key=merit)
        while top - 1 in above and self._is_group(top - 1) and names_row - top < MOST_HEADER_ROWS:
            top -= 1
        below = [i for i in range(names_row + 1, start) if self._is_under(i)][:MOST_HEADER_ROWS]
        if len(rows) > 1 and all(map(words.role, filter(None, grid.row(start)))):
            below, rows = [*below, start], rows[1:]
        return Block(grid, rows, [*range(top, names_row + 1), *below], names_row)

    def _is_listed(self, i: int) -> bool:
        return any(words.role(cell) or words.is_time(cell) for cell in self.grid.row(i))

    def _is_group(self, i: int) -> bool:
        is_next = self.grid.lines[i] + 1 == self.grid.lines[i + 1] and self.grid.separator != " "
        return is_next and self._is_under(i) and (self.grid.kinds[i, 1:] == TEXT).any()

    def _is_under(self, i: int) -> bool:
        is_title = self.filled[i] == 1 and not self.has_values[self.grid.kinds[i] != BLANK].any()
        return not (self.is_comment[i] or self.is_stray[i]) and (not is_title or self._is_listed(i))
