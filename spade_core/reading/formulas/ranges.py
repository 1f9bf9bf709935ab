"""Ranges as text: "-5:5,0:1" in the variables' order, or "x=-5:5,y=0:2pi", with * for the rest.

A name can also be a family, as in x or x_i, or a stretch of one, as in x1..x5.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.text.wording import listed
from spade_core.reading.formulas import families, parsing
from spade_core.reading.formulas.tokens import MAX_LENGTH, FormulaError

REST = "*"
RANGE = re.compile(r"(?:([^=:]*)=)?([^=:]+):([^=:]+)")
# Not the comma of x[1,2].
SEPARATOR = re.compile(r";|,(?![\w ,]{1,20}[]}])")
FAMILY = re.compile(r"_?(?:\*|[ijk](?:[_,]?[ijk]){0,2})$|\[[ijk, ]{1,9}\]$")
EXAMPLE = "as in -5:5,0:1 or x=-5:5,y=0:1, with a decimal point"


class Range(NamedTuple):
    name: str  # "" if it has none
    low: str
    high: str


def split(text: str) -> list[Range]:
    if len(text) > 4 * MAX_LENGTH:
        raise ValueError(f"the ranges may have {4 * MAX_LENGTH:,} characters")
    ranges = []
    for item in filter(str.strip, SEPARATOR.split(text)):
        if not (found := RANGE.fullmatch(item)):
            raise ValueError(f"a range must be low:high, {EXAMPLE}; got {item.strip()[:40]!r}")
        ranges += [Range(name, found[2].strip(), found[3].strip()) for name in _named(found[1])]
        if len(ranges) > MAX_LENGTH:
            raise ValueError(f"there may be {MAX_LENGTH:,} ranges")
    given = [each.name for each in ranges]
    if any(given) and not all(given):
        raise ValueError(f"give a name to every range or to none, {EXAMPLE}")
    if any(given) and len(set(given)) < len(given):
        raise ValueError(f"{Counter(given).most_common(1)[0][0][:40]!r} has two ranges")
    return ranges


def _named(text: str | None) -> list[str]:
    name = re.sub(r"[\[\]{}\s]", "", unicodedata.normalize("NFKC", text or ""))
    if "," in name:
        name = re.sub(r"(?<=[^\W\d_])(?=[0-9]+,)|,", "_", name)
    first, dots, last = name.partition("..")
    return (dots and families.between(first, last.lstrip("."), MAX_LENGTH)) or [name]


def joined(ranges: Sequence[Range]) -> str:
    return ",".join(f"{name}={low}:{high}" for name, low, high in ranges)


def names(ranges: Sequence[Range]) -> list[str]:
    return [each.name for each in ranges if each.name not in ("", REST)]


def matching(name: str, variables: Sequence[str]) -> str:
    """The one variable that this name means, though its capitals may differ."""
    found = [v for v in variables if v == name] or [
        v for v in variables if v.lower() == name.lower()
    ]
    found = found or [v for v in variables if families.split(v) == families.split(name)]
    if len(found) != 1:
        raise ValueError(f"{name[:40]!r} is not among the formula's {', '.join(variables[:10])}")
    return found[0]


def covered(name: str, variables: Sequence[str]) -> list[str]:
    """The variable of this name, or else all of the family that it names."""
    if name == REST:
        return list(variables)
    if name.casefold() not in map(str.casefold, variables):
        for stem in name, FAMILY.sub("", name):
            if family := families.members(stem, variables):
                return list(family.values())
    return [matching(name, variables) for name in _named(name)]


def by_variable(ranges: Sequence[Range], variables: Sequence[str]) -> dict[str, Range]:
    """Each variable's range: its own, or else its family's, or else the one for the rest."""
    reach = [(covered(each.name, variables), each) for each in ranges]
    reach.sort(key=lambda pair: (pair[1].name != REST, -len(pair[0])))
    return {name: each for names, each in reach for name in names}


def box(ranges: Sequence[Range], variables: Sequence[str]) -> Floats:
    if not any(each.name for each in ranges):
        if len(ranges) != len(variables):
            raise ValueError(
                f"the bounds must have a range for each of {', '.join(variables[:10])}"
                f"{', …' * (len(variables) > 10)}: {len(variables)}, not {len(ranges)}. "
                "For one range for all, write *=-5:5"
            )
        ranges = [each._replace(name=name) for each, name in zip(ranges, variables, strict=True)]
    given = by_variable(ranges, variables)
    pairs = []
    for name in variables:
        if not (found := given.get(name)):
            raise ValueError(f"the bounds have no range for {name}")
        pairs.append([_end(name, text) for text in found[1:]])
    return checks.box(pairs, variables)


def notes_on_ends(x: Floats, bounds: Floats, variables: Sequence[str]) -> list[str]:
    """A warning if a range holds the answer back."""
    held = [
        name
        for name, value, (low, high) in zip(variables, x, bounds, strict=True)
        if low < high and _is_at_an_end(value, low, high)
    ]
    if len(held) > 1:
        return [f"{listed(held)} are at the ends of their ranges. Wider ones may do better."]
    return [f"{name} is at the end of its range. A wider one may do better." for name in held]


def _is_at_an_end(value: float, low: float, high: float) -> bool:
    width = high - low
    return any(abs(value - x) <= 1e-7 * min(abs(x), width) + 1e-12 * width for x in (low, high))


def _end(name: str, text: str) -> float:
    if not text:
        raise ValueError(f"the range of {name} needs a number at each end")
    try:
        return parsing.number(text)
    except FormulaError as error:
        raise ValueError(
            f"the range of {name} must have finite numbers at its ends; got {text[:40]!r}: "
            f"{error.reason}"
        ) from None
