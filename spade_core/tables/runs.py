"""A sheet as blocks of values.

Rows of values that follow each other form a run. Runs of the same shape join into a block, unless
what stands between them starts another table.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from spade_core.tables import header, headings, numbers, summaries
from spade_core.tables.header import Header
from spade_core.tables.reading import listed
from spade_core.tables.shapes import COMMENT, TEXT, VALUE, is_setting, letter, shape
from spade_core.tables.sheets import Row

# A block with fewer rows is hardly a table of its own.
FEWEST_ROWS = 3


@dataclass
class Block:
    usual: str  # the shape of most of its rows
    header: Header | None
    rows: list[Row]
    end: int  # the index in the sheet after its last row
    start: int = 0  # its first column, if another table stands to its left
    shapes: Counter[str] = field(default_factory=Counter)

    @property
    def key(self) -> int:
        """The first column of values."""
        return self.usual.index(VALUE)

    @property
    def names(self) -> list[str]:
        return self.header.names if self.header else []

    @property
    def headed(self) -> tuple[list[str], list[str]]:
        return self.names, [*self.header.units] if self.header else []

    @property
    def labelled(self) -> bool:
        return self.usual.lstrip().startswith(TEXT)

    def __str__(self) -> str:
        names = listed([name[:20] for name in self.names if name], 3)
        place = f"rows {self.rows[0].number} to {self.rows[-1].number}"
        place += f" from column {self.start + 1}" * bool(self.start)
        return place + f" ({names})" * bool(names)


class Runs:
    def __init__(self, rows: list[Row]) -> None:
        self.rows, self.shapes = rows, [shape(row.cells) for row in rows]
        # Some files have a blank line after every row.
        self.spacing = min((b.number - a.number for a, b in pairwise(rows[:1_000])), default=1)

    def blocks(self, strict: bool) -> list[Block]:
        """If not `strict`, a row with one value, or with a label such as "#1" or "A:", is data."""
        blocks: list[Block] = []
        for start, end in self._runs(strict):
            last = next((b for b in blocks[:-3:-1] if b.header or len(b.rows) > 2), None)
            last = last or (blocks[-1] if blocks else None)
            shapes = Counter(self.shapes[start:end])
            full = [each for each, _ in shapes.most_common() if each.count(VALUE) > strict]
            if last and self._goes_on(last, start, end, full):
                self._extend(last, start, end)
                if last is not blocks[-1]:
                    blocks.pop()
            elif full:
                usual = min(full, key=lambda each: (-shapes[each], each.index(VALUE)))
                blocks.append(self._started(usual, start, end, blocks[-1].end if blocks else 0))
        return blocks

    def _runs(self, strict: bool) -> Iterator[tuple[int, int]]:
        start, before = None, 0
        for index, (row, letters) in enumerate(zip(self.rows, self.shapes, strict=True)):
            valued = letters[0] == VALUE or (
                VALUE in letters and not _is_remark(row, letters, strict)
            )
            if start is not None and (not valued or row.number - before > self.spacing):
                yield start, index
                start = None
            if valued and start is None:
                start = index
            before = row.number
        if start is not None:
            yield start, len(self.rows)

    def _started(self, usual: str, start: int, end: int, floor: int) -> Block:
        first = next(i for i in range(start, end) if self._is_data(i, usual))
        if self.shapes[first] != usual and header.names_columns(self.rows[first], usual):
            first += 1
        # Two words above a setting are another setting, unless they are plainly a header.
        floor = max(floor, first - header.ROWS_SEARCHED)
        settings = [i for i in range(floor, start) if self._is_setting(i)]
        found = header.found(self.rows[settings[-1] + 1 if settings else floor : first], usual)
        if settings and not found:
            found = header.found(self.rows[floor : settings[0]], usual)
            found = found if found and {"t", "x"} & {*found.names} else None
        block = Block(usual, found, [], first)
        if found:
            # Under a header, a row with a fault is still a row.
            below = [i for i in range(start, first) if self.rows[i].number > found.rows[-1].number]
            faulty = (i for i in below if not summaries.is_statistic(self.rows[i].text(block.key)))
            first = next(faulty, first)
        self._extend(block, first, end)
        return block

    def _extend(self, block: Block, start: int, end: int) -> None:
        last = next(i for i in reversed(range(start, end)) if self._is_data(i, block.usual))
        repeats = [row.cells for row in block.header.rows] if block.header else []
        prose = {each for each in set(self.shapes[start:end]) if _is_prose(each, block.usual)}
        while last + 1 < end and self._has_other_label(block, last):
            last += 1
        run = zip(self.rows[start : last + 1], self.shapes[start : last + 1], strict=True)
        block.rows += [row for row, each in run if each not in prose and row.cells not in repeats]
        block.shapes.update(self.shapes[start : last + 1])
        block.end = last + 1

    def _is_setting(self, index: int) -> bool:
        return self.shapes[index] == TEXT + VALUE and not _is_comment(self.rows[index])

    def _is_data(self, index: int, usual: str) -> bool:
        """A word in place of the first value makes it a setting or a summary."""
        letters, key = self.shapes[index], usual.index(VALUE)
        if _is_prose(letters, usual):
            return False
        if letters[key : key + 1] == TEXT:
            return self.rows[index].text(key)[0].isdecimal() and VALUE in letters[key:]
        return any(a == b == VALUE for a, b in zip(letters, usual, strict=False))

    def _has_other_label(self, block: Block, last: int) -> bool:
        """Whether the next row has a name such as "control", where others have 1, 2 and 3."""
        key, label = block.key, self.rows[last].text(block.key)
        if headings.is_time("".join(block.names[key : key + 1])) or block.usual.count(VALUE) < 3:
            return False
        alike = self.shapes[last + 1][key + 1 :] == block.usual[key + 1 :]
        return alike and (label.isdecimal() or letter(label) == TEXT)

    def _goes_on(self, block: Block, start: int, end: int, full: list[str]) -> bool:
        """Whether a run belongs to the block before it."""
        key, usual = block.key, block.usual
        data = [i for i in range(start, end) if self._is_data(i, usual)]
        if not data:
            return False
        letters = full[0] if full else self.shapes[data[0]]
        width = max(len(usual), len(block.names))
        unlabelled = VALUE in letters[:key] and TEXT in usual[:key] and not block.header
        if unlabelled or letters[width : width + 1] == VALUE or letters[key : key + 1] == TEXT:
            return False
        between = self.rows[max(block.end, data[0] - header.ROWS_SEARCHED) : data[0]]
        step = self.rows[data[0]].number - block.rows[-1].number
        apart = step > self.spacing * (len(between) + 1)
        if not full:
            return not block.labelled or not apart
        own = block.header.rows if block.header else ()
        others = [row for row in between if all(row.cells != each.cells for each in own)]
        repeated, onward = len(others) < len(between), _is_onward(block, self.rows[data[0]])
        if onward is None and apart:
            return False
        if others and (other := header.found(between, letters)) and _differs(other, block):
            # As with "sensor, offline", it may be a remark that has a cell for each column.
            heads = any(name in block.names or _is_heading(name) for name in other.names)
            return bool(onward) and not (apart or heads) and len(letters) == len(usual)
        if len(data) < FEWEST_ROWS and any(map(summaries.announces, others)):
            return False
        if apart and len(letters) < len(usual) and not onward and len(data) >= FEWEST_ROWS:
            return False
        return onward or not (any(map(_is_title, others)) or (repeated and apart))


def _differs(other: Header, block: Block) -> bool:
    own = block.header or Header([])
    if _is_comment(other.rows[0]) and not any(map(_is_comment, own.rows)):
        return False
    return other.names != own.names or bool(other.units and other.units != own.units)


def _is_heading(text: str) -> bool:
    brief = 0 < len(text) < 3 or bool(headings.split(text).unit)
    return brief or headings.is_time(text) or summaries.is_statistic(text)


def _is_onward(block: Block, row: Row) -> bool | None:
    """Whether the first column of values goes on, and does not start again.

    None if it changes from numbers to dates, or back.
    """
    cells = [each.at(block.key) for each in (block.rows[0], block.rows[-1], row)]
    first, last, new = map(numbers.value, cells)
    if not math.isnan(first + last + new):
        return new >= last if last >= first else new <= last
    changes = shape(cells[1:]) == 2 * VALUE and math.isnan(last) != math.isnan(new)
    return None if changes else cells[2] != cells[0]


def _is_prose(letters: str, usual: str) -> bool:
    """A sentence with a number in it, which spaces or commas have cut up."""
    misplaced = any(pair == (TEXT, VALUE) for pair in zip(letters, usual, strict=False))
    return misplaced and len(letters) > len(usual) and letters.count(TEXT) > letters.count(VALUE)


def _is_comment(row: Row) -> bool:
    return bool(COMMENT.match(row.text(row.start)))


def _is_remark(row: Row, letters: str, strict: bool) -> bool:
    start = len(letters) - len(letters.lstrip())
    if letters[start] != TEXT:
        return False
    first = row.text(start)
    if not strict and (first[1:].isdecimal() or first.endswith(":")):
        return False
    return bool(COMMENT.match(first) or summaries.TOTALS.fullmatch(first)) or is_setting(row.cells)


def _is_title(row: Row) -> bool:
    return (
        letter(row.at(row.start)) == TEXT and not _is_comment(row) and not summaries.is_total(row)
    )
