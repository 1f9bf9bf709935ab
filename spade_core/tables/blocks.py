"""Finds a table of measurements as a block of rows, among whatever else a sheet holds.

Rows of values that follow each other form a run. Runs of the same shape join into a block, unless
what stands between them starts another table. Each row that is not data is given a reason.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from spade_core.tables import header, headings, numbers, summaries
from spade_core.tables.header import Header
from spade_core.tables.hints import Hints
from spade_core.tables.reading import listed
from spade_core.tables.shapes import COMMENT, TEXT, VALUE, is_setting, letter, shape
from spade_core.tables.sheets import Row

# A block with fewer rows is no rival to a larger one.
FEWEST_ROWS = 3
ROWS_SAMPLED = 200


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
    def labelled(self) -> bool:
        return self.usual.lstrip().startswith(TEXT)

    def __str__(self) -> str:
        names = listed([name[:20] for name in self.names if name], 3)
        place = f"rows {self.rows[0].number} to {self.rows[-1].number}"
        place += f" from column {self.start + 1}" * bool(self.start)
        return place + f" ({names})" * bool(names)


def find(rows: list[Row], hints: Hints) -> tuple[Block, list[str]]:
    """The table, and a note on any others."""
    top = None
    if hints.header_row:
        top = next((row for row in rows if row.number == hints.header_row), None)
        if top is None:
            raise ValueError(f"row {hints.header_row} is empty, so it cannot be the header")
        rows = [row for row in rows if row.number > top.number]
    sheet = _Sheet(rows)
    blocks = sheet.blocks(strict=True)
    if all(len(block.rows) < 2 for block in blocks):
        blocks = sheet.blocks(strict=False)
    if not blocks:
        raise ValueError("it has a header, but no rows" if top else "it has no numbers")
    blocks = [block for block in blocks if len(block.rows) > 1 or block.header] or blocks
    blocks = [part for block in blocks for part in _side_by_side(block)]
    if top:
        first = blocks[0]
        first.header = header.with_units(header.given(top, first.usual), rows[0], first.usual)
    block = blocks[0] if top and hints.block is None else _chosen(blocks, hints.block)
    if hints.header_row == 0:
        block.header = None
    columns = [j for j, kind in enumerate(block.usual) if kind == VALUE]
    summed = summaries.count_at_end(block.rows, columns, sheet.spacing)
    block.rows = block.rows[: len(block.rows) - summed]
    others = [
        f"{number}, {other}"
        for number, other in enumerate(blocks, 1)
        if other is not block and other.header and hints.block != 0
    ]
    note = (
        f"Left out, as another table that the block option (--block) can choose: {_each(others)}."
    )
    return block, [note] * bool(others)


def _each(blocks: Sequence[str]) -> str:
    return "; ".join(f"block {block}" for block in blocks[:5]) + "; and more" * (len(blocks) > 5)


def _side_by_side(block: Block) -> list[Block]:
    """Empty columns part tables whose headings repeat, or that each have their own time."""
    top, sample = block.header, block.rows[:ROWS_SAMPLED]
    if not top:
        return [block]
    gaps = [
        j for j, name in enumerate(top.names) if not name and all(r.at(j) == "" for r in sample)
    ]
    spans = [slice(a + 1, b) for a, b in pairwise([-1, *gaps, len(top.names)])]
    spans = [span for span in spans if all(top.names[span]) and len(top.names[span]) > 1]
    firsts = [top.names[span.start] for span in spans]
    if len(spans) < 2 or not (len({*firsts}) < len(firsts) or all(map(headings.is_time, firsts))):
        return [block]
    parts = []
    for span in spans:
        cut = (Row(row.number, row.cells[span]) for row in block.rows)
        if rows := [row for row in cut if VALUE in shape(row.cells)]:
            shapes = Counter(shape(row.cells) for row in rows)
            own = Header(top.names[span], top.units[span], top.aliases[span], top.rows)
            parts.append(
                Block(shapes.most_common(1)[0][0], own, rows, block.end, span.start, shapes)
            )
    return parts or [block]


def _chosen(blocks: list[Block], wanted: int | None) -> Block:
    every = [f"{number}, {block}" for number, block in enumerate(blocks, 1)]
    if wanted:
        if not 0 < wanted <= len(blocks):
            raise ValueError(f"it has no block {wanted}; it has {_each(every)}")
        return blocks[wanted - 1]
    main = max(blocks, key=lambda block: (_standing(block), len(block.rows)))
    twins = [b for b in blocks if b.names == main.names and b.key == main.key]
    if wanted == 0:
        main.rows = [row for block in twins for row in block.rows]
        return main
    rivals = [n for n, block in enumerate(blocks) if block is main or _rivals(block, main)]
    if len(rivals) > 1:
        joining = ", or 0 to join those with the same headings" * (len(twins) > 1)
        raise ValueError(
            f"it holds several tables: {_each([every[n] for n in rivals])}. Give the block option "
            f"(--block N) the number of one{joining}"
        )
    return main


def _standing(block: Block) -> tuple[bool, bool, bool]:
    """Settings and summaries have labels and no header, or rows of many shapes."""
    regular = block.shapes[block.usual] >= 0.7 * len(block.rows)
    tabular = not block.labelled or (bool(block.header) and regular)
    return len(block.rows) >= FEWEST_ROWS and tabular, tabular, not block.labelled


def _rivals(block: Block, main: Block) -> bool:
    if not _standing(block)[1] and _standing(main)[1]:
        return False
    alike = block.labelled == main.labelled and bool(block.header) >= bool(main.header)
    if alike and len(block.rows) >= FEWEST_ROWS:
        return True
    return 2 * len(block.rows) > len(main.rows) and (alike or len(block.rows) >= FEWEST_ROWS)


class _Sheet:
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
            valued = letters[0] == VALUE or (VALUE in letters and not _is_remark(row, strict))
            if start is not None and (not valued or row.number - before > self.spacing):
                yield start, index
                start = None
            if valued and start is None:
                start = index
            before = row.number
        if start is not None:
            yield start, len(self.rows)

    def _started(self, usual: str, start: int, end: int, floor: int) -> Block:
        key = usual.index(VALUE)
        first = next(i for i in range(start, end) if self._is_data(i, key, usual))
        found = header.found(self.rows[max(floor, first - header.ROWS_SEARCHED) : first], usual)
        block = Block(usual, found, [], first)
        if found:
            # Under a header, a row with a fault is still a row.
            below = (i for i in range(start, first) if self.rows[i].number > found.rows[-1].number)
            first = next(below, first)
        self._extend(block, first, end)
        return block

    def _extend(self, block: Block, start: int, end: int) -> None:
        key = block.key
        while not self._is_data(end - 1, key, block.usual):
            end -= 1
        repeats = [row.cells for row in block.header.rows] if block.header else []
        block.rows += [row for row in self.rows[start:end] if row.cells not in repeats]
        block.shapes.update(self.shapes[start:end])
        block.end = end

    def _is_data(self, index: int, key: int, usual: str) -> bool:
        """A word in place of the first value makes it a setting or a summary."""
        letters = self.shapes[index]
        if letters[key : key + 1] == TEXT:
            return self.rows[index].text(key)[0].isdecimal() and VALUE in letters[key:]
        return any(a == b == VALUE for a, b in zip(letters, usual, strict=False))

    def _goes_on(self, block: Block, start: int, end: int, full: list[str]) -> bool:
        """Whether a run belongs to the block before it."""
        key, usual = block.key, block.usual
        data = [i for i in range(start, end) if self._is_data(i, key, usual)]
        if not data:
            return False
        letters = full[0] if full else self.shapes[data[0]]
        width = max(len(usual), len(block.names))
        if letters[:key].count(VALUE) and usual[:key].count(TEXT):
            return False
        if letters[width : width + 1] == VALUE or letters[key : key + 1] == TEXT:
            return False
        # Too much between them would make each look cost as much as the whole sheet.
        between = self.rows[max(block.end, data[0] - header.ROWS_SEARCHED) : data[0]]
        apart = self.rows[data[0]].number - block.rows[-1].number > self.spacing * (
            len(between) + 1
        )
        if not full:
            return not block.labelled or not apart
        own = [row.cells for row in block.header.rows] if block.header else []
        titles = [row for row in between if row.cells not in own and _is_title(row)]
        repeated = any(row.cells in own for row in between)
        onward = self._is_onward(block, self.rows[data[0]])
        if not repeated and between and (other := header.found(between, letters)):
            commented = (
                COMMENT.match(other.rows[0].text(0))
                and block.header
                and not any(COMMENT.match(row.text(0)) for row in block.header.rows)
            )
            if not commented and other.names != block.names:
                return onward and not apart and len(letters) == len(usual)
        if apart and len(letters) < len(usual) and not onward and len(data) >= FEWEST_ROWS:
            return False
        return onward or not (titles or (repeated and apart))

    @staticmethod
    def _is_onward(block: Block, row: Row) -> bool:
        """Whether the first column of values goes on in its direction, and does not start again."""
        cells = (each.at(block.key) for each in (block.rows[0], block.rows[-1], row))
        first, last, new = (next(iter(numbers.readings(c).values()), c) for c in cells)
        if isinstance(first, float) and isinstance(last, float) and isinstance(new, float):
            return new >= last if last >= first else new <= last
        return new != first


def _is_remark(row: Row, strict: bool) -> bool:
    first = row.text(row.start)
    if letter(first) != TEXT:
        return False
    if not strict and (first[1:].isdecimal() or first.endswith(":")):
        return False
    return bool(COMMENT.match(first)) or is_setting(row.cells) or summaries.is_total(row)


def _is_title(row: Row) -> bool:
    first = row.text(row.start)
    return letter(first) == TEXT and not COMMENT.match(first) and not summaries.is_total(row)
