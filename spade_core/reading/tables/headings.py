"""What a heading says: a symbol, a unit, and perhaps that it is another column's uncertainty."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import NamedTuple

from spade_core.reading.tables import known_words

# A symbol and its unit, as in "Time (s)", "E/V" and "Time, s". C/C0 and 1/v are whole names.
WITH_UNIT = re.compile(
    r"(.*?[^\W\d][\w\]]*?) ?(?:/? ?\((.*)\)|/? ?\[(.*)\]|(?:/|,|\bin ) ?(?!\w+\d$)([^\d()].*))"
)
# A unit as programs spell it, in time_s or Time.s. In V_m, the letter is a subscript.
JOINED_UNIT = re.compile(r"(\w{3,}?|t)[_. ][^\W\d_]{1,3}\.?")
LONGEST = 200


class Heading(NamedTuple):
    symbol: str
    unit: str


def split(heading: str) -> Heading:
    found = WITH_UNIT.fullmatch(unicodedata.normalize("NFKC", heading[:LONGEST]))
    symbol, unit = (found[1], found[found.lastindex or 0]) if found else (heading, "")
    return Heading(symbol.strip("[]"), unit.strip())


def stem(heading: str) -> str:
    """A heading's symbol, also where a unit is joined on."""
    return found[1] if (found := JOINED_UNIT.fullmatch(heading)) else split(heading).symbol


def matches(name: str, names: Mapping[int, str]) -> tuple[int, list[int]]:
    """The columns that answer best to a name, after a rank that is lower for a closer match."""
    tests: tuple[Callable[[str], bool], ...] = (
        lambda heading: heading == name.strip(),
        lambda heading: split(heading).symbol == name,
        lambda heading: known_words.key(heading) == known_words.key(name),
        # One letter keeps its case here, so that C/mM leaves c free to be a parameter.
        lambda heading: (
            stem(heading) == name
            or (len(name) > 1 and known_words.key(stem(heading)) == known_words.key(name))
        ),
    )
    found = ([j for j, heading in names.items() if test(heading)] for test in tests)
    return next(((rank, each) for rank, each in enumerate(found) if each), (len(tests), []))


def uncertainties(names: Mapping[int, str]) -> dict[int, int]:
    """The column y of each column that is headed like y_err, or is headed SD and follows y."""
    columns, found = {split(heading).symbol: j for j, heading in names.items()}, {}
    for symbol, j in columns.items():
        owner, _, word = symbol.replace("_", " ").rpartition(" ")
        if owner in columns and known_words.kind(word) in (("deviation", ""), ("", "error")):
            found[j] = columns[owner]
        elif known_words.kind(symbol) == ("deviation", "") and j - 1 in names:
            found[j] = j - 1
    return found
