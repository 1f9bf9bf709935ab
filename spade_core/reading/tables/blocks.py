"""The blocks of a grid: runs of rows of its usual shape, each under its header."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from spade_core.base.arrays import Bools, Ints
from spade_core.reading.tables import known_words
from spade_core.reading.tables.cells import BLANK, NUMBER, TEXT, TIME
from spade_core.reading.tables.grid import Grid
from spade_core.reading.tables.reading import Reading, Role, left_out

COMMENT = re.compile(r"[#%!]+ |//|#-?\d+\.")
# What may open a header, in a comment or in one of NIST's files.
LEAD = re.compile(r"^(?:[#%!] ?|Data: )(?=\w)")
MOST_HEADER_ROWS = 4


@dataclass
class Block:
    """One table within a grid. Rows are counted as in the grid."""

    grid: Grid
    rows: Ints  # of data
    header: list[int]  # with any groups above the names, and units or statistics below them
    names_row: int = -1
    shift: int = 0  # 1 if the header has no heading for the rows' names, as in R

    @cached_property
    def levels(self) -> dict[int, list[str]]:
        """The headings in each row of the header."""
        rows = {i: self.grid.row(i) for i in self.header}
        return {
            i: [*[""] * self.shift, LEAD.sub("", row[0]), *row[1:]][: len(row)]
            for i, row in rows.items()
        }

    @property
    def names(self) -> list[str]:
        return self.levels.get(self.names_row, [""] * self.grid.width)

    @property
    def form(self) -> list[list[str]]:
        """Its names and its units, which two parts of one table share."""
        return [level for i, level in self.levels.items() if i >= self.names_row]

    @cached_property
    def is_text(self) -> Bools:
        """Whether each column holds more texts than values."""
        kinds = self.grid.kinds[self.rows]
        return (kinds == TEXT).sum(axis=0) > (kinds >= NUMBER).sum(axis=0)

    def spanning(self, i: int) -> list[str]:
        """A level in which a heading also stands over the blanks after it, as a merged one does."""
        return [*accumulate(self.levels[i], lambda last, own: own or last, initial="")][1:]

    def others(self) -> Ints:
        """The rows that are neither its data nor its header."""
        is_other = np.ones(len(self.grid.lines), bool)
        is_other[self.rows] = is_other[self.header] = False
        return np.flatnonzero(is_other)

    def reading(self, rows: Ints, columns: list[Role], notes: list[str]) -> Reading:
        """How the block was read. `rows` are those that were used."""
        grid, (first, last) = self.grid, self.grid.lines[rows[[0, -1]]].tolist()
        unused = np.setdiff1d(self.rows, rows, assume_unique=True)
        said = left_out("as no part of the table", grid.lines[self.others()].tolist())
        said += left_out("for their labels", grid.lines[unused].tolist())
        notes = [*grid.notes, *said, *notes]
        return Reading(grid.sheet, first, last, len(rows), (*columns,), (*notes,), grid.encoding)


class BlockFinder:
    """Sorts a grid's rows into `blocks`, by where they have values, texts and blanks.

    A `header_row` is the number of a line, or 0 for no header.
    """

    def __init__(self, grid: Grid, header_row: int | None) -> None:
        if header_row and header_row not in grid.lines:
            raise ValueError(f"row {header_row} is empty, so it cannot be the header")
        self.grid, self.header_row = grid, header_row
        self.top = int(np.searchsorted(grid.lines, header_row or 0))
        self.filled, self.is_comment = (grid.kinds != BLANK).sum(1), self._opens_with(COMMENT.match)
        is_text, is_value = grid.kinds == TEXT, grid.kinds >= NUMBER
        # A cell such as "6 rows" is no data if it stands alone, but a date among dates is.
        is_alone = (self.filled == 1) & np.isnan(grid.plain[grid.codes.max(1)]) & (grid.width > 1)
        is_dated = grid.kinds[:, 0] == TIME
        is_alone &= ~(is_dated & (np.roll(is_dated, 1) | np.roll(is_dated, -1)))
        is_free = ~self.is_comment & ~is_alone
        is_free[: self.top + bool(header_row)] = False
        counts = is_value.sum(1) * is_free
        # The longest stretch of values gives the shape. A setting, with one value, counts for less.
        weights, stretch = np.minimum(counts, 2) ** 3, np.cumsum(counts == 0)
        weights *= stretch == np.bincount(stretch, weights, 1).argmax()
        self.has_values = weights @ is_value > weights @ is_text
        # How many words each row has in the place of values.
        self.misplaced = is_text[:, self.has_values].sum(1)
        self.could_head = (2 * self.misplaced >= self.has_values.sum()) & ~is_alone & (counts == 0)
        starts = np.arange(len(counts)), (grid.kinds != BLANK).argmax(1)
        is_labelled = is_text[starts] & self.has_values[starts[1]]
        # A failed run has labels but no value.
        is_failed = is_text[:, ~self.has_values].any(1) & ~self._opens_with(known_words.role)
        is_failed &= is_free & ~is_labelled
        is_data = ((counts > 0) & ~is_labelled) | (is_failed & (self.misplaced == 0))
        # It may also have a word, and a group may be named among numbers, right after other rows.
        is_group = (
            is_labelled & (counts > 0) & (np.bincount(grid.codes[starts])[grid.codes[starts]] > 1)
        )
        for i in np.flatnonzero((is_failed & self.could_head) | is_group).tolist():
            follows = self._is_next(i - 1) and (is_data[i - 1] or self._is_listed(i - 1))
            is_data[i] = follows and self.filled[i] == self.filled[i - 1]
        self.blocks = self._blocks(is_data, counts > 0) if self.has_values.any() else []

    def _blocks(self, is_data: Bools, has_value: Bools) -> list[Block]:
        """The blocks. A new one begins under each header, unless that only repeats."""
        edges = np.flatnonzero(np.diff(is_data, prepend=False, append=False)).tolist()
        found, ends, after = list[Block](), list[int](), self.top
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            block = self._headed(range(after, start), np.arange(start, end), is_first=not found)
            is_repeat = found and block.header[:1] == [after] and block.form == found[-1].form
            if not found or (block.header and not is_repeat):
                found.append(block)
                ends.append(end)
            else:
                # Between rows of data, a word in place of a number is a slip and no label.
                is_data[after:start], ends[-1] = has_value[after:start], end
            after = end
        for block, end in zip(found, ends, strict=True):
            block.rows = block.rows[0] + np.flatnonzero(is_data[block.rows[0] : end])
        return found

    def _headed(self, above: range, rows: Ints, is_first: bool) -> Block:
        if self.header_row == 0:
            return Block(self.grid, rows, [])
        names_row = self.top if self.header_row and is_first else self._names_row(above, is_first)
        if names_row is None and is_first:
            # Headings may be numbers, after a word or a blank.
            start, corner = rows[0], self.grid.row(rows[0])[0]
            is_blank = not corner and self.grid.kinds[rows[1:], 0].all()
            if len(rows) > 1 and (self.misplaced[start] or known_words.role(corner) or is_blank):
                names_row, rows = start, rows[1:]
            elif above and not self.is_comment[start - 1] and self._fits(start - 1, start):
                names_row = start - 1
        if names_row is None:
            return Block(self.grid, rows, [])
        top = names_row
        while top - 1 in above[-MOST_HEADER_ROWS:] and self._is_group(top - 1):
            top -= 1
        below = [i for i in range(names_row + 1, rows[0]) if self._could_qualify(i)]
        header = [*range(top, names_row + 1), *below[:MOST_HEADER_ROWS]]
        return Block(self.grid, rows, header, names_row)

    def _names_row(self, above: range, is_first: bool) -> int | None:
        """The fullest row of words, or else the first with a listed word. A comment comes last."""
        found = [i for i in above if self.could_head[i]]
        if self.grid.separator == " ":
            found = [
                i
                for i in found
                if self._fits(i, above.stop) or known_words.role(self.grid.row(i)[0])
            ]

        def merit(i: int) -> tuple[int, int, bool, bool]:
            filled = np.flatnonzero(self.grid.kinds[i, : np.flatnonzero(self.has_values)[-1] + 1])
            return len(filled), filled[-1], self._is_listed(i), self._is_next(i)

        found = [i for i in found if not self.is_comment[i]] or found[-1:] * is_first
        return max(found[-MOST_HEADER_ROWS:], key=merit, default=None)

    def _opens_with(self, test: Callable[[str], object]) -> Bools:
        firsts = self.grid.codes[:, 0]
        worded = set(firsts[self.grid.kinds[:, 0] == TEXT].tolist())
        return np.isin(firsts, [code for code in worded if test(str(self.grid.cells[code]))])

    def _fits(self, i: int, row: int) -> bool:
        """Whether row i has a heading for each cell of a row, but perhaps for its name."""
        cells = self.filled[row]
        return self.filled[i] in (cells, max(cells - 1, 2))

    def _is_next(self, i: int) -> bool:
        """Whether no empty row follows it."""
        return bool(self.grid.lines[i] + 1 == self.grid.lines[i + 1])

    def _is_listed(self, i: int) -> bool:
        return any(
            known_words.role(c) or known_words.is_time(c) or c in ("x", "y")
            for c in self.grid.row(i)
        )

    def _is_group(self, i: int) -> bool:
        is_over = (self.grid.kinds[i, 1:] == TEXT).any() and self.grid.separator != " "
        return bool(is_over) and self._is_next(i) and self._could_qualify(i)

    def _could_qualify(self, i: int) -> bool:
        """Whether it could give groups, units or statistics, and is no title or setting."""
        is_title = self.filled[i] == 1 and not self.misplaced[i] and not self._is_listed(i)
        return not (is_title or self.is_comment[i] or (self.grid.kinds[i] >= NUMBER).any())
