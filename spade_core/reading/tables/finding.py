"""The table in a file: its longest block, unless another could as well be meant."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from spade_core.base.text.wording import listed
from spade_core.reading.tables import text, workbook
from spade_core.reading.tables.blocks import Block, BlockFinder
from spade_core.reading.tables.cells import BLANK, NUMBER
from spade_core.reading.tables.grid import USUAL, Limits
from spade_core.reading.tables.hints import Hints, Question


class NoTable(ValueError):
    """The file is about something else."""


def content_of(path: Path, limits: Limits = USUAL) -> bytes:
    """A file's bytes, but no more than it takes to see that it, or a pipe, is too large."""
    limits.check(size=(size := path.stat().st_size))
    with path.open("rb") as file:
        return file.read(size or (limits.megabytes << 20) + 1)


def tables(content: bytes, hints: Hints, joining: bool, limits: Limits = USUAL) -> list[Block]:
    """The table of each sheet that has one. `joining` makes one of blocks with like headings."""
    hints.check()
    limits.check(size=len(content))
    if content.startswith(workbook.STARTS):
        grids = workbook.read(content, hints.sheet)
    else:
        grids = [text.read(content, hints.encoding, limits)]
    sheets = [found for grid in grids if (found := BlockFinder(grid, hints.header_row).blocks)]
    if not sheets:
        raise NoTable("it has no numbers" if any(len(g.lines) for g in grids) else "it is empty")
    # A sheet of notes may hold a number too.
    sheets = [found for found in sheets if any(block.header for block in found)] or sheets
    return [_checked(_chosen(found, hints, joining), limits) for found in sheets]


def several_sheets(found: list[Block]) -> Question:
    names = listed([repr(block.grid.sheet) for block in found], 30)
    return Question(f"several of its sheets hold a table: {names}", "--sheet NAME")


def _chosen(blocks: list[Block], hints: Hints, joining: bool) -> Block:
    longest = max(blocks, key=lambda block: len(block.rows))
    blocks = [block for block in blocks if block.header or block is longest]
    if hints.block and hints.block <= len(blocks):
        return blocks[hints.block - 1]
    main = blocks[0] if hints.header_row else longest
    alike = [block for block in blocks if block.form == main.form]
    fewest = min(len(main.rows), 3)
    rivals = [block for block in blocks if len(block.rows) >= fewest and block.form != main.form]
    is_clear = (len(alike) == 1 or joining or hints.block == 0) and (hints.header_row or not rivals)
    if hints.block or not is_clear:
        starts = (block.grid.lines[block.rows[0]] for block in blocks)
        found = listed([f"block {n} from row {start}" for n, start in enumerate(starts, 1)])
        raise Question(f"its tables are {found}", "--block N")
    return replace(alike[0], rows=np.concatenate([block.rows for block in alike]))


def _checked(block: Block, limits: Limits) -> Block:
    """The block, unless a stray comma or space has moved numbers into other columns."""
    limits.check(len(block.rows))
    grid, kinds, lines = block.grid, block.grid.kinds[block.rows], block.grid.lines[block.rows]
    counts = (kinds != BLANK).sum(axis=1)
    for i in np.flatnonzero((counts != counts[0]) & (grid.separator == " "))[:1]:
        raise ValueError(
            f"row {lines[i]} has {counts[i]} cells and row {lines[0]} has {counts[0]}; set the "
            "columns apart with tabs or commas, and not with spaces"
        )
    headed = np.flatnonzero(grid.kinds[block.header].any(axis=0)).max(initial=0) + 1
    if not block.header or not (is_beyond := kinds[:, headed : headed + 1] >= NUMBER).any():
        return block
    is_counted = (np.diff(grid.plain[grid.codes[block.rows, 0]]) == 1).all()
    if grid.separator in (" ", "\t") and is_beyond.all() and (block.is_text[0] or is_counted):
        return replace(block, shift=1)
    if grid.separator in (" ", ","):
        raise ValueError(f"row {lines[is_beyond.argmax()]} has a number beyond the last heading")
    return block
