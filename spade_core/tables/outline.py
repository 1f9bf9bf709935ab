"""A block made into plain columns, with an account of everything else in its sheet."""

from collections.abc import Sequence
from typing import NamedTuple

from spade_core.tables import blocks, headings, numbers, sheets
from spade_core.tables.header import Header
from spade_core.tables.hints import Hints
from spade_core.tables.reading import listed
from spade_core.tables.runs import Block
from spade_core.tables.shapes import COMMENT, GAP, TEXT, VALUE, letter, shape
from spade_core.tables.sheets import Row, Sheet

MAX_NAME, ROWS_SAMPLED = 200, 200


class Outline(NamedTuple):
    header: Header  # with a name for each column, which may be ""
    rows: list[Row]
    notes: list[str]
    across: bool = False  # whether each row is one of the sheet's columns


def of(sheet: Sheet, hints: Hints) -> Outline:
    block, others = blocks.find(sheet.rows, hints)
    sheets.check_length(len(block.rows))
    if turned := _turned(block, sheet.rows, hints):
        return turned
    rows, top = block.rows, block.header
    width = max(len(row.cells) for row in rows)
    if sheet.delimiter == " " and _is_prose(block):
        raise ValueError("it holds sentences, and no table of numbers")
    if top and sheet.delimiter == " " and not hints.header_row and _is_sentence(top, width):
        top = None
    notes = _account(sheet.rows, rows, top.rows if top else ()) + others
    if top is None:
        top = Header(["x", "y"] if width == 2 else [f"c{j + 1}" for j in range(width)])
        notes.append(f"With no header, the columns are named {listed(top.names)}.")
    if _has_row_names(top, rows, sheet):
        top = Header(["", *top.names], ["", *top.units], ["", *top.aliases], top.rows)
    top, rows = _without_side_notes(top, rows, sheet.delimiter, notes)
    for j, name in enumerate(top.names):
        if len(name) > MAX_NAME:
            raise ValueError(f"the heading of column {j + 1} is over {MAX_NAME} characters")
        if not name and any(row.at(j) != "" for row in rows):
            notes.append(f"Column {j + 1} has no heading, and is not used.")
    return Outline(top, rows, notes)


def left_out(reason: str, rows: Sequence[int], noun: str = "row") -> list[str]:
    """A note on these rows, if there are any."""
    spans: list[list[int]] = []
    for number in rows:
        if spans and spans[-1][-1] == number - 1:
            spans[-1].append(number)
        else:
            spans.append([number])
    parts = [
        part for span in spans for part in ([f"{span[0]} to {span[-1]}"] if span[3:] else span)
    ]
    which = listed([str(part) for part in parts])
    return [f"Left out, {reason}: {noun}{'s' * (len(rows) > 1)} {which}."] if rows else []


def _account(rows: list[Row], data: list[Row], heads: Sequence[Row]) -> list[str]:
    used = {row.number for row in (*data, *heads)}
    rest = [row.number for row in rows if row.number not in used]
    first, last = data[0].number, data[-1].number
    within = [number for number in rest if first < number < last]
    return [
        *left_out("above the table", [number for number in rest if number < first]),
        *left_out("as blanks, remarks, totals or a repeated header", within),
        *left_out("below the table", [number for number in rest if number > last]),
    ]


def _is_prose(block: Block) -> bool:
    """Mostly words, with the numbers in other places in nearly every line."""
    return block.usual.count(TEXT) > 3 * block.usual.count(VALUE) and block.shapes[block.usual] < 3


def _is_sentence(top: Header, width: int) -> bool:
    """It has too many words to head the columns. A header may name a last one that is empty."""
    remark = COMMENT.match(top.rows[-1].text(0)) and not headings.is_time(top.names[0])
    return len(top.names) > width + (not remark or top.names[0] == "x")


def _turned(block: Block, rows: list[Row], hints: Hints) -> Outline | None:
    """A few long rows that each start with a name, and have no header, are variables."""
    if block.header or hints.header_row == 0:
        return None
    names = [row.text(0) for row in block.rows]
    width = max(len(row.cells) for row in block.rows)
    wide = 2 <= len(names) < width - 1 and block.usual == TEXT + VALUE * (len(block.usual) - 1)
    if not wide or len({*names} - {""}) < len(names):
        return None
    turned = [Row(j + 1, [row.at(j) for row in block.rows]) for j in range(1, width)]
    notes = [*_account(rows, block.rows, ()), "Each row is read as a variable."]
    return Outline(Header(names), [row for row in turned if row.filled], notes, across=True)


def _has_row_names(top: Header, rows: list[Row], sheet: Sheet) -> bool:
    """R writes a name or a number before each row, and no heading over it."""
    longer = sum(len(row.cells) == len(top.names) + 1 for row in rows)
    if not top.names[0] or 2 * longer <= len(rows):
        return False
    firsts = [row.text(0) for row in rows]
    if sheet.quoted_labels or all(letter(first) == TEXT for first in firsts):
        return len(set(firsts)) == len(firsts)
    # Else a decimal comma may have cut a number in two, or the last heading may be missing.
    if sheet.delimiter in "," or firsts != [str(n + 1) for n in range(len(rows))]:
        return False
    seconds = [numbers.value(row.at(1)) for row in rows]
    return not headings.is_time(top.names[0]) or seconds == sorted(seconds)


def _without_side_notes(
    top: Header, rows: list[Row], delimiter: str, notes: list[str]
) -> tuple[Header, list[Row]]:
    width = _width(top.names, rows)
    beside = [row for row in rows if len(row.cells) > width]
    for row in beside:
        if delimiter and letter(row.cells[width]) == VALUE:
            advice = "a number with a comma in it needs quotes"
            raise ValueError(
                f"row {row.number} has {len(row.cells)} cells under {width} headings; "
                + (advice if delimiter == "," else "give each column a heading")
            )
    if not beside and width == len(top.names):
        return top, rows
    notes.append(f"Left out, as notes beside the table: whatever follows column {width}.")
    kept = (Row(row.number, row.cells[:width]) for row in rows)
    return top._replace(names=top.names[:width]), [row for row in kept if row.filled]


def _width(names: list[str], rows: list[Row]) -> int:
    """Up to an empty column, if what follows is no part of the table."""
    sample = rows[:ROWS_SAMPLED]
    for gap in range(2, len(names) - 1):
        if names[gap] or sum(map(bool, names[:gap])) < 2 or any(r.at(gap) != "" for r in sample):
            continue
        start = next((j for j in range(gap, len(names)) if names[j]), gap + 1)
        letters = [letter(row.at(start)) for row in sample]
        settings = GAP in letters or VALUE in shape(names[start:])
        if settings and letters.count(VALUE) <= letters.count(TEXT):
            return gap
    return len(names)
