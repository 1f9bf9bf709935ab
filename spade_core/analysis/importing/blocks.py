"""The tables in a sheet, each with its caption, its headings, its rows and its footnotes."""

from collections import Counter
from dataclasses import dataclass, field

from spade_core.analysis.importing import cells, words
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
        return max(len(row.cells) for row in self.tiers or self.rows)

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
        return self.heading(j) or str(j + 1)


def line(rows: list[Row]) -> str:
    return " ".join(filter(None, (text for row in rows for text in row.texts())))[:2_000]


def find(sheet: Sheet, hints: Hints) -> list[Block]:
    """Tables with the same header count as one, unless `hints` asks for one of them."""
    rows, found = sheet.rows, list[Block]()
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
        _fold(block)
        if len(found) > MOST_BLOCKS:
            raise ValueError(f"it holds over {MOST_BLOCKS} tables")
        span, rows = _header(rest) if 0 < len(rest) < len(rows) else None, rest
    found = [block for block in found if block.rows] or found[:1]
    if hints.block and len(found) < hints.block and found:
        raise ValueError(f"--block is {hints.block}, but it holds {counted(len(found), 'table')}")
    return found[hints.block - 1 : hints.block] if hints.block else found


def _fold(block: Block) -> None:
    """A long table may be printed in two halves, side by side."""
    if not (block.tiers and block.rows):
        return
    half, width = (block.width + 1) // 2, block.width // 2
    if width < 2 or any(block.headings(j) != block.headings(half + j) for j in range(width)):
        return
    left, right = ({row.text(j) for row in block.rows} - {""} for j in (0, half))
    if not all(map(words.sums_up, left & right)):
        return
    pieces = [
        (tidy([(row.number, row.cells[start : start + width])]), section)
        for start in (0, half)
        for row, section in zip(block.rows, block.sections, strict=True)
    ]
    block.tiers = tidy((tier.number, tier.cells[:width]) for tier in block.tiers)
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
    # A line such as "Problem: CEC2014" can stand above the table, whose header says more.
    headed = [
        i
        for i, row in enumerate(start[: full[2] if len(full) > 2 else None])
        if row.filled > 1 and {"algorithm", "problem"} & _roles(row)
        if 2 * len(row.cells) > usual or not _has_values(row)
    ]
    # A narrower table can stand above a wider one.
    for i in headed:
        below = rows[i + 1 : i + 3]
        if not _has_values(rows[i]) and sum(_fits(row, rows[i]) for row in below) == 2:
            return _tiers(rows, i)
    if headed:
        return _tiers(rows, max(headed, key=lambda i: (len(_roles(rows[i])), rows[i].filled, i)))
    if not full:
        return None
    first = full[0]
    if rows[first].start > min(rows[i].start for i in full) and first + 1 < len(rows):
        if not any(row.filled > 1 for row in rows[max(first - 1, 0) : first]):
            return _tiers(rows, first)  # numbers as headings, with an empty corner
    for i in reversed(range(first)):
        if rows[i].filled > 1 or len(rows[i].cells) == usual:
            if not _has_values(rows[i]) and len(rows[i].cells) >= usual - 1:
                return _tiers(rows, i)
            if _has_values(rows[i]) and rows[i].number == rows[first].number - 1:
                first = i  # its last values are missing
    return range(first, first)


def _fits(row: Row, header: Row) -> bool:
    return len(row.cells) == len(header.cells) > 2 and _has_values(row)


def _tiers(rows: list[Row], index: int) -> range:
    """The header at `index`, with the rows of headings above and below it."""
    start, stop = index, index + 1
    while stop < len(rows) - 1 and stop - start < MOST_TIERS and _is_tier(rows[stop], rows[index]):
        stop += 1
    width = max(len(row.cells) for row in rows[start : stop + 3])
    while start and stop - start < MOST_TIERS:
        upper, tiers = rows[start - 1], rows[start:stop]
        names = [tuple(tier.text(j) for tier in tiers) for j in range(rows[index].start + 1, width)]
        unclear = len(set(names)) < len(names) or not all(map(any, names))
        if not unclear or upper.number != rows[start].number - 1 and upper.filled < 2:
            break
        if not 1 < len(upper.cells) <= width:
            break
        start -= 1
    return range(start, stop)


def _is_tier(row: Row, header: Row) -> bool:
    corner, rest = (
        row.text(header.start),
        [text for text in row.texts()[header.start + 1 :] if text],
    )
    if _has_values(row):
        # Dimensions, under a name that spans them.
        spanning = header.filled < row.filled and (not corner or words.role(corner) == "dimension")
        return spanning and all(map(words.dimension, rest)) and len(set(rest)) < len(rest)
    if words.role(corner) or words.role(row.text(row.start)):
        return row.cells != header.cells
    named = [text for text in rest if cells.number(text) is None]
    return bool(named) and (not corner or header.start > 0 or all(map(words.is_measure, named)))


def _fill(block: Block, rows: list[Row], joining: bool) -> list[Row]:
    """Gives the block its rows. Returns those from the next table's caption on."""
    header = [tier.cells for tier in block.tiers]
    last = next((i for i in reversed(range(len(rows))) if _has_values(rows[i])), len(rows))
    section, titles, is_sectioned = block.caption, list[Row](), False
    for index, row in enumerate(rows):
        if row.cells in header:
            if block.rows and not joining:
                return [*titles, *rows[index:]]
            if row.cells == header[0]:
                block.repeats.append(row.number)
        elif (
            _has_values(row) and row.text(row.start)[0] != "#" or _is_row(row, block, index > last)
        ):
            if row.text(row.start)[0] == "#" and not _has_values(row):
                titles.append(row)
                continue
            if titles:
                section, block.remarks = line(titles[-3:]), block.remarks + titles
            block.rows.append(row)
            block.sections.append(section)
            titles = []
        elif block.rows and index < last and _heads(row, rows[index + 1 : index + 4], block):
            return [*titles, *rows[index:]]
        else:
            is_sectioned |= not block.rows
            following = rows[index + 1].cells if index + 1 < len(rows) else None
            if index < last and not is_sectioned and following not in header and _is_name(row):
                block.rows.append(row)  # a problem on which every run failed
                block.sections.append(section)
            else:
                titles.append(row)
    block.remarks += titles
    return []


def _is_row(row: Row, block: Block, closing: bool) -> bool:
    """Of a row without numbers: whether it belongs to the table all the same."""
    if row.filled == 1:
        return False
    if _has_values(row):
        return len(row.cells) == block.width if block.tiers else True
    failed = cells.number(row.cells[-1]) is not None
    if failed or not block.rows:
        return failed or not block.tiers or len(row.cells) >= block.width - 1
    before = block.rows[-1]
    # It shares a label with the row before, or is the next of a series such as F1, F2.
    alike = any(
        words.shape(text) == words.shape(before.text(j))
        for j, text in enumerate(row.texts())
        if text
    )
    marks = not row.text(row.start).strip(cells.MARKS)
    return (
        not marks
        and alike
        and not _roles(row)
        or words.sums_up(row.text(row.start))
        and not closing
    )


def _heads(row: Row, below: list[Row], block: Block) -> bool:
    """Whether it is the header of another table."""
    named = [text for text in row.texts() if text.strip(cells.MARKS)]
    widths = [len(each.cells) for each in below if _has_values(each)]
    return (
        len(named) > 1
        and bool(widths)
        and len(row.cells) >= widths[0] - 1
        and (bool(_roles(row)) or row.text(0) == block.heading(0) or widths[0] != block.width)
    )


def _is_name(row: Row) -> bool:
    text = row.text(row.start)
    is_title = text[0] == "#" or "=" in text or " " in text or words.dimension_within(text)
    return row.filled == 1 and not is_title and not words.role(text)
