"""The names of indexed variables: x1, x2, … are the family x, and so are x_1_1, x_1_2, …."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

MEMBER = re.compile(r"(\w*?)(?:_([0-9]{1,9}(?:_[0-9]{1,9})*)|(?<![0-9_])([0-9]{1,9}))")
# The letters that usually stand for an index, and for the count of a sum's terms.
USUAL_INDICES, COUNTS, USUAL_COUNT = frozenset("ijk"), frozenset("nNdD"), "n"
Indices = tuple[int, ...]


def member(stem: str, indices: Sequence[int]) -> str:
    if len(indices) == 1 and not stem[-1].isdigit():
        return f"{stem}{indices[0]}"
    return "_".join([stem, *map(str, indices)])


@lru_cache(maxsize=4096)
def split(name: str) -> tuple[str, Indices]:
    """The stem, without its capitals, and the indices, if there are any."""
    if not (found := MEMBER.fullmatch(name)):
        return name.casefold(), ()
    return found[1].casefold(), tuple(map(int, (found[2] or found[3]).split("_")))


def members(stem: str, names: Iterable[str]) -> dict[Indices, str]:
    """A family's names by their indices. Capitals count only if they tell two families apart."""
    found = [(name, *split(name)) for name in names]
    family = {name: at for name, of, at in found if at and of == stem.casefold()}
    exact = {at: name for name, at in family.items() if name.startswith(stem)}
    return exact or {at: name for name, at in family.items()}


def in_order(names: Iterable[str]) -> tuple[str, ...]:
    """The names, sorted so that x2 comes before x10."""

    def key(name: str) -> list[str]:
        parts = re.split("([0-9]+)", name.lower())
        return [part.zfill(12) if part.isdigit() else part for part in parts]

    return tuple(sorted(names, key=key))


def between(first: str, last: str, most: int) -> list[str]:
    """The names from x1 to x5, or none if they are not such a stretch of at most `most`."""
    (stem, low), (other, high) = split(first), split(last)
    if other not in (stem, "") or len(low) != 1 or len(high) != 1 or high[0] - low[0] >= most:
        return []
    return [f"{first.rstrip('0123456789')}{index}" for index in range(low[0], high[0] + 1)]
