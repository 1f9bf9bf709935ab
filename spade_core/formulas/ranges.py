"""Ranges as text: "-5:5,0:1" in the variables' order, or "x=-5:5,y=0:2pi", with * for the rest."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.formulas import parsing
from spade_core.formulas.tokens import MAX_LENGTH, FormulaError
from spade_core.tables.columns import listed

REST = "*"
RANGE = re.compile(r"(?:([^=:]*)=)?([^=:]+):([^=:]+)")
EXAMPLE = "as in -5:5,0:1 or x=-5:5,y=0:1, with a decimal point"


class Range(NamedTuple):
    name: str  # "" if it has none
    low: str
    high: str


def split(text: str) -> list[Range]:
    if len(text) > 4 * MAX_LENGTH:
        raise ValueError(f"the ranges may have {4 * MAX_LENGTH:,} characters")
    ranges = []
    for item in filter(str.strip, re.split("[,;]", text)):
        if not (found := RANGE.fullmatch(item)):
            raise ValueError(f"a range must be low:high, {EXAMPLE}; got {item.strip()[:40]!r}")
        name = re.sub(r"[\[\]\s]", "", unicodedata.normalize("NFKC", found[1] or ""))
        ranges.append(Range(name, found[2].strip(), found[3].strip()))
    given = [each.name for each in ranges]
    if any(given) and not all(given):
        raise ValueError(f"give a name to every range or to none, {EXAMPLE}")
    if any(given) and len(set(given)) < len(given):
        raise ValueError(f"{max(given, key=given.count)[:40]!r} has two ranges")
    return ranges


def joined(ranges: Sequence[Range]) -> str:
    return ",".join(f"{name}={low}:{high}" for name, low, high in ranges)


def names(ranges: Sequence[Range]) -> list[str]:
    return [each.name for each in ranges if each.name not in ("", REST)]


def matching(name: str, variables: Sequence[str]) -> str:
    """Capitals may differ."""
    found = [v for v in variables if v == name] or [
        v for v in variables if v.lower() == name.lower()
    ]
    if len(found) != 1:
        raise ValueError(f"{name[:40]!r} is not among the formula's {', '.join(variables[:10])}")
    return found[0]


def box(ranges: Sequence[Range], variables: Sequence[str]) -> Floats:
    if not any(each.name for each in ranges):
        if len(ranges) != len(variables):
            raise ValueError(
                f"the bounds must have a range for each of {', '.join(variables[:10])}"
                f"{', …' * (len(variables) > 10)}: {len(variables)}, not {len(ranges)}. "
                "For one range for all, write *=-5:5"
            )
        ranges = [each._replace(name=name) for each, name in zip(ranges, variables, strict=True)]
    given = {r.name if r.name == REST else matching(r.name, variables): r for r in ranges}
    pairs = []
    for name in variables:
        if not (found := given.get(name, given.get(REST))):
            raise ValueError(f"the bounds have no range for {name}")
        pairs.append([_end(name, text) for text in found[1:]])
    return checks.box(pairs, variables)


def notes_on_ends(x: Floats, bounds: Floats, variables: Sequence[str]) -> list[str]:
    """A warning if a range holds the answer back."""
    held = [
        name
        for name, value, (low, high) in zip(variables, x, bounds, strict=True)
        if low < high and np.isclose(value, [low, high], 1e-7, 1e-12 * (high - low)).any()
    ]
    if len(held) > 1:
        return [f"{listed(held)} are at the ends of their ranges. Wider ones may do better."]
    return [f"{name} is at the end of its range. A wider one may do better." for name in held]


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
