"""The tables in a sheet, each with its caption, its headings, its rows and its footnotes."""

import re
from collections import Counter
from dataclasses import dataclass, field

from spade_core.analysis.importing import cells, labels, words
from spade_core.tables.hints import Hints
from spade_core.tables.sheets import Row, Sheet, tidy
from spade_core.tables.table import counted

ROWS_ABOVE_HEADER, MOST_TIERS, MOST_BLOCKS = 200, 4, 200
# What an option calls the titles between the rows, as if they were a column.
SECTION = "section"


@dataclass
class Block:
    sheet: Sheet
    above: list[Row]
    # The rows of headings, from the top. There are none if the table starts with its numbers.
    tiers: list[Row]
    rows: list[Row] = field(default_factory=list)
    # For each row, the last title above it, such as "D = 30" or "Unimodal functions".
    sections: list[str] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)
    # Where the header stands again.
    repeats: list[int] = field(default_factory=list)

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.tiers or self.rows), default=0)

    @property
    def caption(self) -> str:
        return line(self.above[-3:])

    @property
    def prose(self) -> list[str]:
        """The nearest lines of its caption, and its titles and footnotes."""
        return [line([row]) for row in (*self.above[-6:], *self.remarks[:20])]

    def headings(self, j: int) -> list[str]:
        return [cells.label(tier.text(j)) for tier in self.tiers]

    def heading(self, j: int) -> str:
        return " ".join(dict.fromkeys(filter(None, self.headings(j))))

    def name(self, j: int) -> str:
        """As an option takes it."""
        return self.heading(j) or f"column {j + 1}"


def line(rows: list[Row]) -> str:
    return " ".join(filter(None, (text for row in rows for text in row.texts())))[:2_000]


def find(sheet: Sheet, hints: Hints) -> list[Block]:
    """Tables with the same header count as one, unless `hints` asks for one of them."""
    rows, found = sheet.rows, list[Block]()
    if len(rows) > 1 and all(len(row.cells) == 1 for row in rows):
        is_list = words.is_measure(rows[0].text(0)) and cells.is_number(rows[1].cells[0])
        return [Block(sheet, [], rows[:1], rows[1:], [""] * (len(rows) - 1))] * is_list
    if hints.header_row:
        top = next((i for i, row in enumerate(rows) if row.number == hints.header_row), None)
        if top is None:
            raise ValueError(f"row {hints.header_row} is empty, so it cannot be the header")
        span: range | None = _tiers(rows, top)
    else:
        span = range(0) if hints.header_row == 0 else _header(rows)
    while span is not None:
        found.append(block := Block(sheet, rows[: span.start], rows[span.start : span.stop]))
        rest = _fill(block, rows[span.stop :], joining=not hints.block)
        _head_row_names(block)
        _fold(block)
        if len(found) > MOST_BLOCKS:
            raise ValueError(f"it holds over {MOST_BLOCKS} tables")
        span, rows = _header(rest) if 0 < len(rest) < len(rows) else None, rest
    found = [block for block in found if block.rows] or found[:1]
    if hints.block and len(found) < hints.block and found:
        raise ValueError(f"--block is {hints.block}, but it holds {counted(len(found), 'table')}")
    return found[hints.block - 1 : hints.block] if hints.block else found


def _head_row_names(block: Block) -> None:
    """R writes a name or a number before each row, and no heading over it."""
    if len(block.tiers) != 1 or {len(row.cells) for row in block.rows} != {block.width + 1}:
        return
    (header,), names = block.tiers, {row.text(0) for row in block.rows}
    # Else a decimal comma may have cut a number in two, or the last heading may be missing.
    is_numbered = all(cells.is_number(row.at(0)) > cells.is_number(row.at(1)) for row in block.rows)
    is_named = block.sheet.delimiter != "," and (is_numbered or not _roles(header))
    if (
        len(names) == len(block.rows)
        and not header.start
        and (block.sheet.quoted_labels or is_named)
    ):
        block.tiers = [Row(header.number, ["", *header.cells])]


def _fold(block: Block) -> None:
    """Two halves of a table may stand side by side, or two tables that each have a title."""
    if not (block.tiers and block.rows):
        return
    half, width = (block.width + 1) // 2, block.width // 2
    top = block.tiers[0]
    titles = [line([Row(0, top.cells[start : start + half])]) for start in (0, half)]
    is_titled = len(block.tiers) > 1 and top.filled == 2 and all(titles) and len({*titles}) > 1
    tiers = block.tiers[is_titled:]
    if width < 2 or any(tier.at(j) != tier.at(half + j) for tier in tiers for j in range(width)):
        return
    left, right = ({row.text(j) for row in block.rows} - {""} for j in (0, half))
    if not (left == right if is_titled else all(map(words.sums_up, left & right))):
        return
    pieces = [
        (tidy([(row.number, row.cells[start : start + width])]), title if is_titled else section)
        for start, title in zip((0, half), titles, strict=True)
        for row, section in zip(block.rows, block.sections, strict=True)
    ]
    block.tiers = tidy((tier.number, tier.cells[:width]) for tier in tiers)
    block.rows = [row for found, _ in pieces for row in found]
    block.sections = [section for found, section in pieces if found]


def _has_values(row: Row) -> bool:
    return any(map(cells.is_number, reversed(row.cells[row.start + 1 :])))


def _roles(row: Row) -> set[str | None]:
    return {words.role(text) for text in row.texts() if len(text) <= words.MAX_NAME} - {None}


def _header(rows: list[Row]) -> range | None:
    """The rows of headings. None if there is no table."""
    start = rows[:ROWS_ABOVE_HEADER]
    valued = [i for i, row in enumerate(start) if _has_values(row)]
    widths = Counter(len(rows[i].cells) for i in valued)
    usual = max(widths, key=lambda width: (widths[width] * width, width), default=0)
    full = [i for i in valued if len(rows[i].cells) >= usual]
    headed = [
        i
        for i, row in enumerate(start[: full[2] if len(full) > 2 else None])
        if row.filled > 1 and {"algorithm", "problem"} & _roles(row)
        if 2 * len(row.cells) > usual or not _has_values(row)
    ]
    for i in headed:
        span = _tiers(rows, i)
        width = max(len(rows[tier].cells) for tier in span)
        below = [row for row in rows[span.stop :][:2] if len(row.cells) == width > 2]
        if not _has_values(rows[i]) and sum(map(_has_values, below)) == 2:
            return span
    if headed:
        # A line such as "Problem: CEC2014" can stand above the table, whose header says more.
        best = max(
            headed, key=lambda i: (len(_roles(rows[i])), rows[i].filled, i not in valued, -i)
        )
        return _tiers(rows, best)
    return _unknown_header(rows, full, usual) if full else None


def _unknown_header(rows: list[Row], full: list[int], width: int) -> range:
    """`full` are the rows of values that have the table's `width`."""
    first = full[0]
    has_empty_corner = rows[first].start > min(rows[i].start for i in full)
    if has_empty_corner and not (first and rows[first - 1].filled > 1):
        return _tiers(rows, first)  # its headings are numbers
    for i in reversed(range(first)):
        if _has_values(rows[i]):
            first -= rows[i].number == rows[first].number - 1  # its last values are missing
        elif len(rows[i].cells) >= max(2, width - 1):
            return _tiers(rows, i)
    return range(first, first)


def _tiers(rows: list[Row], index: int) -> range:
    """The header at `index`, with the rows of headings above and below it."""
    start, stop, corner = index, index + 1, rows[index].start
    while stop < len(rows) - 1 and stop - start < MOST_TIERS and _is_tier(rows[stop], rows[index]):
        stop += 1
    width = max(len(row.cells) for row in rows[start : stop + 3])
    while start and stop - start < MOST_TIERS:
        *upper, lowest = (
            [row.text(j) for j in range(corner + 1, width)] for row in rows[start:stop]
        )
        names = [*zip(*map(labels.filled, upper), lowest, strict=True)]
        above = rows[start - 1]
        is_clear = len(set(names)) == len(names) and all(map(any, names))
        is_apart = above.filled == 1 and above.number < rows[start].number - 1
        is_data = _has_values(above) and above.start <= corner and not _roles(above)
        if is_clear or is_apart or is_data or not 1 < len(above.cells) <= width:
            break
        start -= 1
    return range(start, stop)


def _is_tier(row: Row, header: Row) -> bool:
    corner, *rest = row.texts()[header.start :] or [""]
    rest = [text for text in rest if text]
    if _has_values(row):
        # Dimensions, under a name that spans them.
        spanning = len(set(header.cells) - {""}) < row.filled and (
            not corner or words.role(corner) == "dimension"
        )
        return spanning and all(map(words.dimension, rest)) and len(set(rest)) < len(rest)
    if words.role(row.text(row.start)):
        return row.cells != header.cells
    named = [text for text in rest if cells.number(text) is None]
    return bool(named) and (not corner or header.start > 0 or all(map(words.is_measure, named)))


def _fill(block: Block, rows: list[Row], joining: bool) -> list[Row]:
    """Gives the block its rows. Returns those from the next table's caption on."""
    header = [tier.cells for tier in block.tiers]
    last = next((i for i in reversed(range(len(rows))) if _has_values(rows[i])), len(rows))
    section, titles, is_sectioned = block.caption, list[Row](), False
    for index, row in enumerate(rows):
        below = rows[index + 1 : index + 4]
        if row.cells in header:
            if block.rows and not joining:
                return [*titles, *rows[index:]]
            block.repeats.append(row.number)
        elif row.start and not any(str(cell).strip(cells.MARKS) for cell in row.cells):
            block.remarks.append(row)  # the marks of a test, under the values
        elif _is_row(row, block) or (
            index < last and not is_sectioned and _is_name(row, below, block)
        ):
            if titles:
                section = line(titles[-3:])
                block.remarks += titles
            block.rows.append(row)
            block.sections.append(section)
            titles = []
        elif block.rows and index < last and _heads(row, below, block):
            return [*titles, *rows[index:]]
        else:
            is_sectioned |= not block.rows
            titles.append(row)
    block.remarks += titles
    return []


def _is_row(row: Row, block: Block) -> bool:
    """Whether it belongs to the table, though its values may be missing or at fault."""
    first = row.text(row.start)
    if _has_values(row):
        return first[0] != "#" or len(row.cells) == block.width
    if row.filled == 1 or first[0] == "#":
        return cells.is_number(row.cells[-1]) and row.start > 0
    if cells.number(row.cells[-1]) is not None or words.sums_up(first):
        return True
    if not block.rows:
        return len(row.cells) >= block.width - 1
    # It shares a label with the row before, or is the next of a series such as F1, F2.
    pairs = zip(row.texts(), block.rows[-1].texts(), strict=False)
    return not _roles(row) and any(a and words.shape(a) == words.shape(b) for a, b in pairs)


def _is_name(row: Row, below: list[Row], block: Block) -> bool:
    """Whether it is a problem on which every run failed, and no title."""
    text = row.text(row.start)
    if (
        row.filled > 1
        or not block.rows
        or any(_heads(each, below[1:], block) for each in below[:1])
    ):
        return False
    is_title = re.search("^#|[= ]", text) or words.dimension_within(text) or words.role(text)
    return not is_title


def _heads(row: Row, below: list[Row], block: Block) -> bool:
    """Whether it is the header of another table."""
    named = [text for text in row.texts() if text.strip(cells.MARKS)]
    width = next((len(each.cells) for each in below if _has_values(each)), 0)
    if len(named) < 2 or _has_values(row) or not 0 < width <= len(row.cells) + 1:
        return False
    return bool(_roles(row)) or row.text(0) in block.headings(0) or width != block.width
