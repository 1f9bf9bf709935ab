"""The ranges of a fit. Any of them, and either end of one, may be left out."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.reading.formulas import ranges
from spade_core.reading.formulas.ranges import REST, Range

INFINITE = re.compile(r"([+-]?)(inf(inity)?|∞)", re.I)


def split(text: str) -> list[Range]:
    """The ranges in a text. Unlike in `ranges.split`, an end may be blank."""
    padded = ranges.split(text.replace(":", " : "))
    return [each._replace(low=_end(each.low, "-"), high=_end(each.high, "+")) for each in padded]


def _end(text: str, sign: str) -> str:
    """One end's text, which is blank for an infinity of this sign."""
    found = INFINITE.fullmatch(text)
    return "" if found and (found[1] or "+") == sign else text


def given(bounds: Any) -> list[Range]:
    """The ranges in the command's text, or in a mapping of names to pairs."""
    if bounds is None or isinstance(bounds, str):
        return split(bounds or "")
    if not isinstance(bounds, Mapping):
        raise TypeError(
            "bounds must name the parameters, as in {'a': (0, 10), 'b': (0, None)} or "
            f"'a=0:10,b=0:'; got {bounds!r:.80}"
        )
    found = []
    for name, pair in bounds.items():
        try:
            low, high = ("" if end is None else repr(float(end)) for end in pair)
            if isinstance(pair, str):
                raise TypeError
        except (TypeError, ValueError):
            raise ValueError(f"the range of {name} must be (low, high); got {pair!r:.80}") from None
        found.append(Range(str(name), _end(low, "-"), _end(high, "+")))
    return found


def box(found: Sequence[Range], parameters: Sequence[str]) -> Floats:
    """The bounds, (D, 2), with infinities for the ends that are left out."""
    if not found or found[0].name:
        found = [Range(REST, "", ""), *found]
    filled = [Range(name, low or high or "0", high or low or "0") for name, low, high in found]
    blank = [Range(name, "0" if low else "-1", "0" if high else "1") for name, low, high in found]
    ends = ranges.box(filled, parameters)
    return np.where(ranges.box(blank, parameters), [-np.inf, np.inf], ends)
