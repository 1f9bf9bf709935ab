"""A text file as a grid: with separators between its columns, or in Markdown or LaTeX."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from spade_core.reading.tables import cells, latex
from spade_core.reading.tables.grid import MAX_COLUMNS, OTHER_ROWS, Grid, Limits
from spade_core.reading.tables.hints import Question

# A word or two outside ASCII cannot tell more encodings apart than these.
ENCODINGS = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
# The earlier one wins a tie.
SEPARATORS = "\t;,| "
CHARACTERS_SAMPLED, LINES_SAMPLED, LONGEST_SAMPLED = 1 << 17, 10, 300
# A line that is drawn across a table.
RULE = re.compile(r"(?=.*--|.*\|)[-=+|: ]+\s*")
# Between spaces, a comment's sign, a deviation and a bracket stay with their neighbour.
WORD = re.compile(r'"([^"]*)"|((?:^(?:[#%!]+|Data:)\s+)?\S+(?: ± \S+| [(\[][^()\[\]]*[)\]])*)')


def encoding_of(content: bytes) -> str | None:
    """The encoding of a file, or None if it is no text."""
    import chardet

    return chardet.detect(
        content, max_bytes=len(content) + 1, include_encodings=ENCODINGS, compat_names=False
    )["encoding"]


def read(content: bytes, encoding: str | None, limits: Limits) -> Grid:
    limits.check(content.count(b"\n") - OTHER_ROWS)
    if not (encoding := encoding or encoding_of(content)):
        raise ValueError("it is not plain text; save it as CSV or xlsx, or name its encoding")
    try:
        # A stream, so that a large file is not held twice.
        text = io.TextIOWrapper(io.BytesIO(content), encoding)
        start = text.readlines(CHARACTERS_SAMPLED)
        separator = "&" if latex.TABLE.search("".join(start)) else _separator(start)
        grid = Grid(_cut(chain(start, text), separator, strict=True), limits)
    except (UnicodeError, LookupError):
        raise Question(f"its encoding is not {encoding!r}", "--encoding NAME") from None
    except csv.Error as error:
        raise ValueError(f"it has a stray quote, or a cell that is too long ({error})") from None
    grid.encoding, grid.separator = encoding, separator
    return grid


def _separator(lines: list[str]) -> str:
    """The separator that gives the most regular rows, at the start, the middle and the end."""
    starts = (0, len(lines) // 2, -LINES_SAMPLED)
    sample = {line[:LONGEST_SAMPLED] for i in starts for line in lines[i:][:LINES_SAMPLED]}
    found = [each for each in SEPARATORS if any(each in line.strip() for line in sample)] or [","]
    return found[0] if len(found) == 1 else max(found, key=lambda each: _regularity(sample, each))


def _regularity(lines: Iterable[str], separator: str) -> float:
    """How many rows of one width hold values. A row counts for less if its words hide others."""
    widths = defaultdict[int, float](float)
    for row in (row for line in lines for row in _cut([line], separator) if len(row) > 1):
        texts = [cell for cell in row if cells.kind_of(cell.strip()) < cells.NUMBER]
        hides = re.search(r"[\t;|]|[0-9,] *-?[0-9]+[.,][0-9]|[0-9] +[0-9]", "\0".join(texts))
        widths[len(row)] += (0.25, 2, 8)[min(len(row) - len(texts), 2)] / (4 if hides else 1)
    return max(widths.values(), default=0)


def _cut(lines: Iterable[str], separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator == "&":
        return latex.rows("".join(lines))
    if separator not in "| ":
        return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    lines = ("" if RULE.fullmatch(line[:LONGEST_SAMPLED]) else line.strip() for line in lines)
    if separator == " ":
        found = (islice(WORD.finditer(line), MAX_COLUMNS + 1) for line in lines)
        return ([word[1] or word[2] or "" for word in row] for row in found)
    rows = (re.split(r"(?<!\\)\|", line.removeprefix("|")) for line in lines)
    return ([re.sub(r"\\(\W|_)", r"\1", cell) for cell in row] for row in rows)
