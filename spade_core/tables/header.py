"""The names and units of a table's columns, from the rows that stand above its values."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spade_core.tables import headings
from spade_core.tables.shapes import COMMENT, GAP, TEXT, VALUE, is_setting, letter, shape
from spade_core.tables.sheets import Row

ROWS_SEARCHED = 12
LEADING = re.compile(r"[^\W\d]\w* ?: *")  # as in "Data: y x"


class Header(NamedTuple):
    names: list[str]
    units: Sequence[str] = ()
    aliases: Sequence[str] = ()  # from the other of two rows of headings
    rows: Sequence[Row] = ()


def found(above: Sequence[Row], usual: str) -> Header | None:
    """`usual` is the shape of the rows of values."""
    above = above[-ROWS_SEARCHED:]
    if above and _has_numbers_as_names(above, usual):
        return Header(_texts(above[-1], usual), rows=above[-1:])
    able = [row for row in above if _could_head(row, usual)]
    # A comment heads the table only if nothing else does.
    plain = [row for row in able if not COMMENT.match(row.text(0)) and _fits(row, usual)]
    remarks = [row for row in above if plain and row.number > plain[-1].number]
    if plain and not any(VALUE in shape(row.cells) and is_setting(row.cells) for row in remarks):
        able = [row for row in able if row.number <= plain[-1].number]
    else:
        able = [row for row in able if _fits(row, usual) or not COMMENT.match(row.text(0))]
    if not able:
        return None
    stack = [able.pop()]
    while able and len(stack) < 4 and able[-1].number >= stack[0].number - 1:
        stack.insert(0, able.pop())
    for index in range(1, len(stack)):
        if _are_units(stack[index], stack[index - 1], usual):
            upper = stack[max(index - 2, 0) : index]
            return with_units(_joined(upper, usual), stack[index], usual)
    header = _joined(stack[-2:], usual)
    below = [row for row in above if row.number > stack[-1].number]
    return with_units(header, below[0], usual) if below else header


def given(row: Row, usual: str) -> Header:
    return Header(_texts(row, usual), rows=[row])


def with_units(header: Header, row: Row, usual: str) -> Header:
    """The same header if the row holds no units."""
    if not _are_units(row, header.rows[-1], usual):
        return header
    units = [headings.bare(text).removeprefix("in ") for text in _texts(row, usual)]
    units = ["" if letter(unit) != TEXT else unit for unit in units]
    return header._replace(units=units, rows=[*header.rows, row])


def _texts(row: Row, usual: str) -> list[str]:
    """A text for each column, as far as the row goes."""
    texts = row.texts()
    mark = COMMENT.match(texts[0])
    # A heading may be # alone, or start with a per cent sign.
    if mark and not (texts[0] in "#%" and len(texts) <= len(usual)) and mark[0] != "%":
        texts[0] = texts[0][mark.end() :].strip()
    elif mark and re.fullmatch(r"%+ ?\w?", texts[0]) and texts[0] != "%":
        texts[0] = texts[0].lstrip("% ")
    if len(texts) == len(usual) + 1 and (texts[0] in "%" or LEADING.fullmatch(texts[0])):
        return texts[1:]
    if len(texts) > len(usual) == len(filled := [*filter(None, texts)]) and GAP not in usual:
        return filled  # lined up with several tabs
    return texts


def _fits(row: Row, usual: str) -> bool:
    """Whether it has about a cell for each column."""
    texts = _texts(row, usual)
    return len(usual.strip()) - 1 <= len(texts) and sum(map(bool, texts)) <= len(usual) + 1


def _could_head(row: Row, usual: str) -> bool:
    letters = shape(_texts(row, usual)[: len(usual.split(GAP * 2)[0]) or None])
    named = len(letters) - letters.count(GAP)
    # Such as the "1" of a dimensionless unit.
    units = all(text == "1" or letter(text) != VALUE for text in row.texts()[: len(letters)])
    needed = min(2, len(usual) - usual.count(GAP) - usual.startswith(TEXT))
    return TEXT in letters and named >= needed and (VALUE not in letters or units)


def _has_numbers_as_names(above: Sequence[Row], usual: str) -> bool:
    """As in "t, 10 mM, 20 mM", and unlike a setting or a row of values with a fault."""
    row = above[-1]
    letters = shape(_texts(row, usual))
    if VALUE not in letters or is_setting(row.cells) or COMMENT.match(row.text(0)):
        return False
    if len(above) > 1 and row.number - above[-2].number == 1:
        before = above[-2]
        alike = shape(before.cells) == letters
        if alike or (_could_head(before, usual) and before.filled >= len(usual)):
            return False
    return len(letters) >= len(usual) and letters[usual.index(VALUE)] == TEXT


def _are_units(row: Row, above: Row, usual: str) -> bool:
    texts = [text for text in _texts(row, usual)[: len(usual)] if letter(text) != GAP]
    units = [text for text in texts if headings.is_unit(text) or headings.bare(text) != text]
    others = [text for text in texts if text not in units]
    names = _texts(above, usual)
    if not units or len(names) < len(usual) - 1 or len(others) > len(units):
        return False
    if any(headings.is_time(text) or headings.split(text).unit for text in others):
        return False
    # Letters such as T and V are as likely names, and so are Day and Count under a title.
    if all(len(unit) == 1 or unit.istitle() for unit in units) and "s" not in units:
        return not others and (any(map(headings.is_time, names)) or max(map(len, names)) <= 2)
    return True


def _joined(rows: Sequence[Row], usual: str) -> Header:
    """Of one row of headings, or of two. The upper may instead be a title or a setting."""
    lower = _texts(rows[-1], usual)
    if len(rows) == 1:
        return Header(lower, rows=rows)
    upper, width = _texts(rows[0], usual), max(len(lower), len(usual))
    if len(upper) > width:
        return Header(lower, rows=rows[1:])
    upper, lower = (texts + [""] * (width - len(texts)) for texts in (upper, lower))
    pairs = list(zip(upper, lower, strict=True))
    if len({*lower} - {""}) < width - lower.count("") or any(up and not low for up, low in pairs):
        # A heading that spans several columns stands over the first of them.
        names, group = [], ""
        for up, low in pairs:
            group = up or group * bool(low)
            twin = lower.count(low) > 1 or not low
            names.append(f"{group} {low}".strip() if twin else low)
        return Header(names, aliases=upper, rows=rows)
    if not all(upper) or any(" " in headings.split(text).symbol for text in upper):
        return Header(lower, rows=rows[1:])
    if "t" in upper or any(map(headings.is_time, upper)) > any(map(headings.is_time, lower)):
        return Header(upper, aliases=lower, rows=rows[:1])
    return Header(lower, aliases=upper, rows=rows[1:])
