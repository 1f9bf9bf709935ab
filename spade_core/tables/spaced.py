"""Columns that are set apart by spaces, where a space may also stand within a cell."""

import re
from collections import Counter
from collections.abc import Iterator

from spade_core.tables.shapes import COMMENT, VALUE, shape

QUOTED = r'"(?:[^"]|""){0,2000}+"(?!\S)'
# A unit in brackets, a slash and a deviation stay with what they follow.
WORD = r"\S++(?: (?:±|\+/-|/) \S++| \([^()]{0,40}\)(?!\S)|(?<![0-9.]) \[[^][]{0,40}\](?!\S))*+"
DATE = r"[0-9]{1,2} \w{3,9} [0-9]{4}|\w{3,9} [0-9]{1,2},? [0-9]{4}"
CLOCK = r"[0-9]{1,2}:[0-9:.]++(?: [AaPp][Mm])?"
STAMP = rf"(?:(?:(?:{DATE}|[0-9][-0-9/.]{{5,9}}) )?{CLOCK}|(?=\S* ?[A-Za-z])(?:{DATE}))(?!\S)"
MEASURED = r"[-+0-9.,eE]++ (?:[%°]|[^\W\d])\S*+"
# The ways to cut a line, the likeliest first.
CUTS = (
    re.compile(f"{QUOTED}|{WORD}"),
    re.compile(f"{QUOTED}|{STAMP}|{WORD}"),
    re.compile(r"\S++(?: \S++)*+"),
    re.compile(rf"{QUOTED}|\S++"),
    re.compile(f"{QUOTED}|{MEASURED}|{WORD}"),
)
LINES_SAMPLED, LONGEST_SAMPLED, MOST_WORDS = 400, 20_000, 5_000


def rows(lines: list[str]) -> Iterator[list[str]]:
    width = _width(lines)
    for index, line in enumerate(lines):
        cells = line.split()
        if not 0 < len(cells) < MOST_WORDS or (
            len(cells) == width and '"' not in line and not COMMENT.match(cells[0])
        ):
            yield cells
            continue
        mark, found = _cut(line, width)
        cells = [_unquoted(word[0]) for word in found]
        if mark:
            cells[:1] = [" ".join([mark, *cells[:1]])]
        elif len(cells) < width and ("  " in line or line[0] == " "):
            near = (*lines[index + 1 : index + 4], *reversed(lines[max(index - 3, 0) : index]))
            cells = _placed(found, near, width) or cells
        yield cells


def _ways(line: str) -> tuple[str, Iterator[list[re.Match[str]]]]:
    """The line's comment mark, and each way to cut the rest."""
    mark = COMMENT.match(line, len(line) - len(line.lstrip()))
    start = mark.end() if mark else 0
    return mark[0] if mark else "", (list(cut.finditer(line, start)) for cut in CUTS)


def _cut(line: str, width: int) -> tuple[str, list[re.Match[str]]]:
    mark, ways = _ways(line)
    usual = next(ways)
    return mark, usual if len(usual) == width else next((w for w in ways if len(w) == width), usual)


def _width(lines: list[str]) -> int:
    """The number of cells that the most rows of values can have, and with them their header."""
    votes, above = Counter[int](), list[int]()
    middle = max(LINES_SAMPLED, len(lines) // 2)
    for line in (*lines[:LINES_SAMPLED], *lines[middle : middle + LINES_SAMPLED]):
        mark, ways = _ways(line[:LONGEST_SAMPLED])
        cuts = [[_unquoted(word[0]) for word in way] for way in ways]
        valued = [] if mark else [cells for cells in cuts if shape(cells).count(VALUE) > 1]
        widths = list(dict.fromkeys(len(cells) for cells in valued or cuts if len(cells) > 1))
        if valued:
            votes.update(widths + [width for width in above if width in widths])
            above = []
        elif widths:
            above = widths
    return max(votes, key=votes.__getitem__, default=0)


def _placed(found: list[re.Match[str]], near: tuple[str, ...], width: int) -> list[str] | None:
    """In aligned columns, the cells of a row with gaps stand under those of a full one."""
    for line in near:
        mark, full = _cut(line[:LONGEST_SAMPLED], width)
        if mark or len(full) != width:
            continue
        under = [
            [
                j
                for j, cell in enumerate(full)
                if cell.start() < word.end() and word.start() < cell.end()
            ]
            for word in found
        ]
        placed = {js[0]: word[0] for js, word in zip(under, found, strict=True) if len(js) == 1}
        if len(placed) == len(found):
            return [_unquoted(placed.get(j, "")) for j in range(width)]
    return None


def _unquoted(word: str) -> str:
    return word[1:-1].replace('""', '"') if len(word) > 1 and word[0] == word[-1] == '"' else word
