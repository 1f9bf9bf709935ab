"""Finds the table of measurements among a sheet's blocks, or asks which it is."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from spade_core.tables import header, headings, summaries
from spade_core.tables.header import Header
from spade_core.tables.hints import Hints
from spade_core.tables.runs import FEWEST_ROWS, Block, Runs
from spade_core.tables.shapes import VALUE, shape
from spade_core.tables.sheets import Row

ROWS_SAMPLED = 200


def find(rows: list[Row], hints: Hints) -> tuple[Block, list[str]]:
    """The table, and a note on any others."""
    top = None
    if hints.header_row:
        top = next((row for row in rows if row.number == hints.header_row), None)
        if top is None:
            raise ValueError(f"row {hints.header_row} is empty, so it cannot be the header")
        rows = [row for row in rows if row.number > top.number]
    sheet = Runs(rows)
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
    if block.labelled:
        summed = max(summed, summaries.count_after_totals(block.rows, rows))
    block.rows = block.rows[: len(block.rows) - summed]
    others = [
        f"{number}, {other}"
        for number, other in enumerate(blocks, 1)
        if other is not block and other.header and len(other.rows) > 1 and hints.block != 0
    ]
    note = (
        f"Left out, as another table that the block option (--block) can choose: {_each(others)}."
    )
    return block, [note] * bool(others)


def _each(blocks: Sequence[str]) -> str:
    return "; ".join(f"block {block}" for block in blocks[:5]) + "; and more" * (len(blocks) > 5)


def _side_by_side(block: Block) -> list[Block]:
    """Empty columns part tables whose headings repeat, or that differ in their times or length."""
    top, sample = block.header, block.rows[:ROWS_SAMPLED]
    if not top:
        return [block]
    gaps = [
        j for j, name in enumerate(top.names) if not name and all(r.at(j) == "" for r in sample)
    ]
    spans = [slice(a + 1, b) for a, b in pairwise([-1, *gaps, len(top.names)])]
    spans = [span for span in spans if all(top.names[span]) and len(top.names[span]) > 1]
    if len(spans) < 2:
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
    firsts = [part.names[0] for part in parts]
    alike = len({*firsts}) < len(firsts) or all(map(headings.is_time, firsts))
    uneven = len({len(part.rows) for part in parts}) > 1 and not any(p.labelled for p in parts)
    return parts if len(parts) > 1 and (alike or uneven) else [block]


def _chosen(blocks: list[Block], wanted: int | None) -> Block:
    every = [f"{number}, {block}" for number, block in enumerate(blocks, 1)]
    if wanted:
        if not 0 < wanted <= len(blocks):
            raise ValueError(f"it has no block {wanted}; it has {_each(every)}")
        return blocks[wanted - 1]
    main = max(blocks, key=lambda block: (_standing(block), len(block.rows)))
    twins = [b for b in blocks if b.usual == main.usual and b.headed == main.headed]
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
