"""Text as rows of cells. The delimiter is the one that gives the best block of values."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from operator import mul
from typing import NamedTuple

from spade_core.tables import spaced
from spade_core.tables.shapes import COMMENT, GAP, TEXT, VALUE, is_setting, shape
from spade_core.tables.spaced import LINES_SAMPLED, LONGEST_SAMPLED

Numbered = Iterator[tuple[int, list[str]]]

# An earlier one wins unless a later one is clearly better.
DELIMITERS, CLEARLY = "\t;,|& ", 1.25
CHARACTERS_SAMPLED = 200_000
DECLARED = re.compile(r'"?sep=(.)"?\s*')
# A line that is drawn across a table, in Markdown, LaTeX or plain text.
RULE = re.compile(
    r"(?=[-=_+|: ]++$)(?:.*[-=_]{3}|.*\|.*-).*|\s*\\(?:hline|[a-z]+rule|begin|end)\b[^&]*"
)
WRAPPED = re.compile(r'"(?=.*[,;\t])(?:[^"]|"")*+"')
REMARKED = re.compile(r"([-+0-9.,;eE \t]{0,2000}[0-9.])\s++(?:#|//) ")
UNCUT = re.compile(r"[\t;|]|[0-9],|,[0-9]")


def rows(text: str) -> tuple[Numbered, str]:
    """Each row with the number of its line, and the delimiter."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if declared := DECLARED.fullmatch(lines[0]):
        lines[0] = ""
    # A spreadsheet that took each line for one cell saves it in quotes.
    if all(WRAPPED.fullmatch(line) for line in lines[:LINES_SAMPLED] if line):
        lines = [line[1:-1].replace('""', '"') for line in lines]
    if "# " in text or "// " in text:
        lines = [found[1] if (found := REMARKED.match(line)) else line for line in lines]
    delimiter = declared[1] if declared else _delimiter(_sample(lines))
    return _cut(lines, delimiter), delimiter


def quotes_labels(text: str) -> bool:
    return bool(re.search(r'^"[0-9]+"[^"\r\n]{2}', text[:CHARACTERS_SAMPLED], re.MULTILINE))


def _sample(lines: list[str]) -> list[str]:
    """From the start and from the middle, in case the preamble is long."""
    middle = max(LINES_SAMPLED, len(lines) // 2)
    sample = []
    for start in (0, middle):
        size = 0
        for line in lines[start : start + LINES_SAMPLED]:
            sample.append(line[:LONGEST_SAMPLED])
            if (size := size + len(sample[-1])) > CHARACTERS_SAMPLED // 2:
                break
    return sample


class Merit(NamedTuple):
    """The longest runs of rows that a delimiter gives. The first that is not 0 counts."""

    several: float = 0  # with two values or more
    one: float = 0
    cells: float = 0  # with any cells
    headed: float = 0  # with a value, under a header of their width


def _delimiter(lines: list[str]) -> str:
    text = "".join(lines)
    best, most = " ", Merit()
    for delimiter in filter(text.__contains__, DELIMITERS):
        merit = _merit(lines, delimiter)
        # The spaces are then within the cells of a table that has been found.
        if delimiter == " " and most.headed >= merit.one > 0 and not merit.headed:
            break
        ours, theirs = next((pair for pair in zip(merit, most, strict=True) if any(pair)), (0, 0))
        if ours > CLEARLY * theirs:
            best, most = delimiter, merit
    return best


def _merit(lines: list[str], delimiter: str) -> Merit:
    judged = []
    with suppress(ValueError):
        for _, cells in _cut(lines, delimiter, checked=False):
            cells = [cell.strip() for cell in cells]
            if any(cells) and not COMMENT.match(cells[0]):
                judged.append((len(cells), *_worth(cells)))
    several = one = headed = above = 0.0
    for _, group in groupby(judged, key=lambda row: row[2] > 0):
        widths, plural, single = zip(*group, strict=True)
        width = Counter(widths).most_common(1)[0][0]
        # Rows of another width count for less, and a lone row may be prose.
        weights = [1 if each == width else 0.3 for each in widths]
        several = max(several, sum(map(mul, plural[1:], weights[1:])))
        one, headed = max(one, sum(single)), max(headed, sum(single) * (above == width))
        above = widths[-1]
    cut = sum(row[0] > 1 for row in judged) * (delimiter != " ")
    return Merit(several * (several >= 1), one, cut, headed)


def _worth(cells: list[str]) -> tuple[float, float]:
    """As a row of several values, and as a row of at least one."""
    letters = shape(cells)
    if len(cells) < 2 or VALUE not in letters or is_setting(cells):
        return 0, 0
    if any(UNCUT.search(cell) for cell, kind in zip(cells, letters, strict=True) if kind == TEXT):
        return 0.1 * (letters.count(VALUE) > 1), 0.3
    share = 1 - letters.count(TEXT) / len(letters)
    return share * (letters.count(VALUE) > 1 or letters.startswith(VALUE + GAP)), 1


def _cut(lines: list[str], delimiter: str, checked: bool = True) -> Numbered:
    if delimiter in " |&":
        lines = ["" if len(line) < 2_000 and RULE.fullmatch(line) else line for line in lines]
    if delimiter == " ":
        return enumerate(spaced.rows(lines), 1)
    if delimiter == "|":
        lines = [line.strip()[1:] if line.lstrip().startswith("|") else line for line in lines]
    if delimiter == "&":
        lines = [line.partition("\\\\")[0] for line in lines]
    return _quoted(lines, delimiter, checked)


def _quoted(lines: list[str], delimiter: str, checked: bool) -> Numbered:
    ended: Iterable[str] = (f"{line}\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    last = 0
    try:
        for cells in reader:
            # A cell may hold several lines, but a stray quote must not swallow rows.
            swallowed = lines[last + 1 : reader.line_num - 1] if reader.line_num > last + 2 else ()
            if checked and any(shape(line.split(delimiter)).count(VALUE) > 1 for line in swallowed):
                raise ValueError(f"line {last + 1} has a quote that is not closed")
            last += 1
            yield last, cells
            last = reader.line_num
    except csv.Error:
        raise ValueError(f"line {reader.line_num} is too long, or a quote is not closed") from None
