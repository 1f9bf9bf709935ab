"""The names and units of a table's columns, from the rows that stand above its values."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spade_core.tables import headings, summaries
from spade_core.tables.shapes import COMMENT, GAP, TEXT, VALUE, is_setting, letter, shape
from spade_core.tables.sheets import Row

ROWS_SEARCHED = 12
# Units that are also usual names.
EITHER = re.compile(r"[A-Za-z]|(?i:day|year|month|week|hour|count|cell|cycle|abs|od|ph|vol|wt)s?")
TITLE = re.compile(r"[\s\d,]|^[A-Z][a-z]+\|[a-z]{2}")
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
    # A comment heads the table only if nothing else does, or if it alone starts with a time.
    plain = [row for row in able if not COMMENT.match(row.text(0)) and _fits(row, usual)]
    if plain and not (_is_timed(able[-1], usual) and not _is_timed(plain[-1], usual)):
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
    elif mark and (len(rest := texts[0].lstrip("% ")) == 1 or headings.is_time(rest)):
        texts[0] = rest
    if len(texts) == len(usual) + 1 and (texts[0] in "%" or LEADING.fullmatch(texts[0])):
        return texts[1:]
    if len(texts) > len(usual) == len(filled := [*filter(None, texts)]) and GAP not in usual:
        return filled  # lined up with several tabs
    return texts


def _is_timed(row: Row, usual: str) -> bool:
    first = _texts(row, usual)[0]
    return headings.is_time(first) and not headings.is_unit(first)


def _fits(row: Row, usual: str) -> bool:
    """Whether it has about a cell for each column."""
    texts = _texts(row, usual)
    return len(usual.strip()) - 1 <= len(texts) and sum(map(bool, texts)) <= len(usual) + 1


def _could_head(row: Row, usual: str) -> bool:
    texts = _texts(row, usual)[: len(usual.rstrip().split(GAP * 2)[0]) or None]
    # Na is a name here, and 1 is a unit.
    named = sum(text.isalpha() or letter(text) != GAP for text in texts)
    valued = any(text != "1" and letter(text) == VALUE for text in texts)
    needed = min(2, len(usual) - usual.count(GAP) - usual.startswith(TEXT))
    return TEXT in shape(texts) and named >= needed and not valued


def _has_numbers_as_names(above: Sequence[Row], usual: str) -> bool:
    """As in "t, 10 mM, 20 mM", and unlike a setting or a row of values with a fault."""
    row = above[-1]
    texts = _texts(row, usual)
    letters = shape(texts)
    if VALUE not in letters or is_setting(row.cells) or COMMENT.match(row.text(0)):
        return False
    if len(texts[0]) > 1 and summaries.is_statistic(texts[0]):
        return False
    if len(letters) < len(usual) or not (
        names_columns(row, usual) or letters[usual.index(VALUE)] == TEXT
    ):
        return False
    if len(above) == 1 or row.number - above[-2].number > 1:
        return True
    if shape(above[-2].cells) == letters and len(letters) == 2:
        return False
    return _is_timed(row, usual) or not (
        _could_head(above[-2], usual) and above[-2].filled >= len(usual)
    )


def names_columns(row: Row, usual: str) -> bool:
    """Whether a first row with numbers is a header: by its words, or as pandas counts columns."""
    over = [own for own, kind in zip(shape(row.cells), usual, strict=False) if kind == VALUE]
    counted = row.texts() == ["", *map(str, range(len(row.cells) - 1))]
    return counted or over.count(TEXT) > over.count(VALUE)


def _are_units(row: Row, above: Row, usual: str) -> bool:
    cells, names = _texts(row, usual)[: len(usual)], _texts(above, usual)
    texts = [text for text in cells if letter(text) != GAP]
    units = [text for text in texts if headings.is_unit(text) or headings.bare(text) != text]
    others = [text for text in texts if text not in units]
    if not units or len(names) < len(cells) or len(others) > len(units):
        return False
    if any(headings.is_time(text) or headings.split(text).unit for text in others):
        return False
    if not all(map(EITHER.fullmatch, units)):
        return True
    # They are names if what stands above them is a title or a setting.
    titled = COMMENT.match(above.text(0)) or TITLE.search("|".join(names))
    timed = [j for j, name in enumerate(names[: len(cells)]) if headings.is_time(name)]
    if len(names) > len(usual) or (titled and 0 not in timed):
        return False
    if timed:
        return not others or cells[timed[0]] in units
    return not others and not any(map(headings.is_time, units))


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
    if not all(upper) or TITLE.search("|".join(headings.split(text).symbol for text in upper)):
        return Header(lower, rows=rows[1:])
    if "t" in upper or any(map(headings.is_time, upper)) > any(map(headings.is_time, lower)):
        return Header(upper, aliases=lower, rows=rows[:1])
    return Header(lower, aliases=upper, rows=rows[1:])
