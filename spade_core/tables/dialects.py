"""Text as rows of cells. The delimiter is the one that gives the best block of values."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from spade_core.tables import spaced
from spade_core.tables.shapes import COMMENT, GAP, TEXT, VALUE, is_setting, shape

Numbered = Iterator[tuple[int, list[str]]]

# An earlier one wins unless a later one is clearly better.
DELIMITERS, CLEARLY = "\t;,|& ", 1.25
LINES_SAMPLED, LONGEST_SAMPLED, CHARACTERS_SAMPLED = 400, 20_000, 200_000
DECLARED = re.compile(r'"?sep=(.)"?\s*')
# A line that is drawn across a table, in Markdown, LaTeX or plain text.
RULE = re.compile(
    r"(?=[-=_+|: ]++$)(?:.*[-=_]{3}|.*\|.*-).*|\s*\\(?:hline|[a-z]+rule|begin|end)\b[^&]*"
)
WRAPPED = re.compile(r'"(?=.*[,;\t])(?:[^"]|"")*+"')
UNCUT = re.compile(r"[\t;|]|[0-9],|,[0-9]")


def rows(text: str) -> tuple[Numbered, str]:
    """Each row with the number of its line, and the delimiter."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if declared := DECLARED.fullmatch(lines[0]):
        lines[0] = ""
    # A spreadsheet that took each line for one cell saves it in quotes.
    if all(WRAPPED.fullmatch(line) for line in lines[:LINES_SAMPLED] if line):
        lines = [line[1:-1].replace('""', '"') for line in lines]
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


def _delimiter(lines: list[str]) -> str:
    text = "".join(lines)
    best, most = " ", (0.0, 0.0, 0.0)
    for delimiter in filter(text.__contains__, DELIMITERS):
        merit = _merit(lines, delimiter)
        ours, theirs = next((pair for pair in zip(merit, most, strict=True) if any(pair)), (0, 0))
        if ours > CLEARLY * theirs:
            best, most = delimiter, merit
    return best


def _merit(lines: list[str], delimiter: str) -> tuple[float, float, float]:
    """The longest run of rows with two values or more, then with one, and then with any cells."""
    judged = []
    with suppress(ValueError):
        for _, cells in _cut(lines, delimiter, checked=False):
            cells = [cell.strip() for cell in cells]
            if any(cells) and not COMMENT.match(cells[0]):
                judged.append((len(cells), *_worth(cells)))
    several = one = 0.0
    for _, group in groupby(judged, key=lambda row: row[2] > 0):
        run = list(group)
        width = Counter(row[0] for row in run).most_common(1)[0][0]
        # Rows of another width count for less, and a lone row may be prose.
        several = max(several, sum(row[1] * (1 if row[0] == width else 0.3) for row in run[1:]))
        one = max(one, sum(row[2] for row in run))
    return several * (several >= 1), one, sum(row[0] > 1 for row in judged) * (delimiter != " ")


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
