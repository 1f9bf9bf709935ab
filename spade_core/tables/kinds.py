"""What kind of thing a column holds, and its values as numbers."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables import headings, numbers, times
from spade_core.tables.hints import Hints
from spade_core.tables.numbers import Cell
from spade_core.tables.shapes import GAP, VALUE, letter

Place = Callable[[int], str]
NUMBERS, TEXT = "numbers", "text"
CELLS_SAMPLED = 200
WORDED = re.compile(r"([-+]?[0-9][0-9.,]*+(?:[eE][-+]?[0-9]++)?) ?([^\W\d]\D{0,30})")
COMPLEX = re.compile(r"\(?[-+]?[0-9.]++(?:[eE][-+]?[0-9]++)? ?[-+] ?[0-9.][-+0-9.eE]*+ ?[ij]\)?")
COUNTED = re.compile(r"([^\W\d_]{1,12})[ _=]{0,3}(-?[0-9][0-9.,]*)")


class Typed(NamedTuple):
    values: Floats  # NaN in a gap
    kind: str = NUMBERS
    unit: str = ""
    deviations: Floats | None = None
    remarks: Sequence[str] = ()  # each goes on from "Column 'y' "
    censored: Sequence[int] = ()


def sample(cells: Sequence[Cell]) -> list[Cell]:
    """Of those that are not missing."""
    spread = cells[:: max(1, len(cells) // CELLS_SAMPLED)]
    return [c for c in spread if letter(c) != GAP] or [c for c in cells if letter(c) != GAP][:1]


def first_complex(cells: Sequence[Cell]) -> int | None:
    """The place of a complex number, as Python, R and MATLAB write them."""
    return next(
        (i for i, c in enumerate(cells) if isinstance(c, str) and COMPLEX.fullmatch(c)), None
    )


def time_texts(cells: Sequence[Cell], heading: str) -> list[str] | None:
    """If most of the cells are dates or clock times, each as text, with "" for a missing one."""

    def texts(some: Sequence[Cell]) -> list[str]:
        return [
            f"{c:.15g}" if isinstance(c, float) else "" if c.casefold() in numbers.MISSING else c
            for c in some
        ]

    few = texts(sample(cells))
    if times.spelled_out(few, heading):
        return times.spelled_out(texts(cells), heading)
    stamped = sum(not numbers.readings(text) and bool(times.stamp(text)) for text in few)
    return texts(cells) if 2 * stamped > len(few) else None


def of_times(texts: Sequence[str], heading: str, hints: Hints, place: Place) -> Typed:
    found = times.read(texts, heading, hints, place)
    remark = f"holds {found.kind}, which are counted {found.how}"
    return Typed(found.values, found.kind, found.unit, remarks=[remark])


def counted_in(cells: Sequence[Cell]) -> str:
    """The word of time that stands before every number, as in "Day 1" and "t=5", or ""."""
    found = (COUNTED.fullmatch(str(cell)) for cell in sample(cells))
    # T1 and T2 are as likely two treatments.
    words = {each[1].casefold() if each and each[1] != "T" else "" for each in found}
    return word if len(words) == 1 and headings.is_time(word := words.pop()) else ""


def without_unit(cells: list[Cell]) -> tuple[list[Cell], str]:
    """A word that follows every number, as in "12 cases", is their unit, known or not."""
    if word := counted_in(cells):
        split = [COUNTED.fullmatch(str(cell)) for cell in cells]
        counts = [
            each[2] if each and each[1].casefold() == word else cell
            for cell, each in zip(cells, split, strict=True)
        ]
        return counts, word * headings.is_unit(word)
    sampled = sample(cells)
    few = [cell for cell in sampled if letter(cell) != VALUE]
    found = [WORDED.fullmatch(str(cell)) for cell in few]
    units = {each[2].removesuffix("s") if each else "" for each in found}
    if len(units) != 1 or "" in units or len(set(few)) < 3:
        return cells, ""
    # Among plain numbers, the k of 1.2k is a factor.
    if any(abs(numbers.value(cell)) > 0 for cell in sampled if not numbers.adornments(cell)):
        return cells, ""
    unit = units.pop()
    split = [WORDED.fullmatch(cell) if isinstance(cell, str) else None for cell in cells]
    bare = [
        each[1] if each and each[2].removesuffix("s") == unit else cell
        for cell, each in zip(cells, split, strict=True)
    ]
    return bare, max(each[2] for each in found if each)


def of_numbers(
    cells: Sequence[Cell], decimal: str | None, usual: str | None, place: Place
) -> Typed:
    if decimal in (None, *numbers.MARKS) and (plain := _plain(cells, decimal or usual or ".")):
        return plain
    if (i := first_complex(cells)) is not None:
        raise ValueError(
            f"{place(i)} holds the complex number {cells[i]}, and only real data can be used; give "
            "its real part, imaginary part or size as a column of its own"
        )
    censored = [
        i for i, c in enumerate(cells) if isinstance(c, str) and numbers.CENSORED.fullmatch(c)
    ]
    if censored:
        hidden = set(censored)
        cells = ["" if i in hidden else cell for i, cell in enumerate(cells)]
    values = np.array(numbers.read(cells, place, decimal, usual))
    parts = [part for part in map(numbers.adornments, cells) if part]
    typed = Typed(values, censored=censored)
    remarks = []
    if unit := next((part.unit for part in parts if part.unit), ""):
        typed = typed._replace(unit=unit)
    if unit == "%":
        typed = typed._replace(kind="percentages")
        remarks.append("holds percentages, which are read as their numbers: 4% is 4")
    if any(part.accounting for part in parts) and (values < 0).any():
        remarks.append("has negative numbers as accounts write them: (12) and 12- are -12")
    if any(part.deviation for part in parts):
        spreads = [numbers.with_deviation(cell)[1] for cell in cells]
        deviations = np.array(numbers.read(spreads, place, None, decimal or usual))
        typed = typed._replace(kind="means with deviations", deviations=deviations)
        remarks.append("holds means with deviations, and the means are its values")
    return typed._replace(remarks=remarks)


def _plain(cells: Sequence[Cell], mark: str) -> Typed | None:
    """The quick way, for a column of digits and this decimal mark."""
    if re.search(f"[^-+0-9eE{mark}]", "".join([cell for cell in cells if isinstance(cell, str)])):
        return None
    with suppress(ValueError):
        texts = (
            cell.replace(",", ".") or "nan" if isinstance(cell, str) else cell for cell in cells
        )
        values = np.fromiter(map(float, texts), float)
        return None if (np.abs(values) > numbers.LARGEST).any() else Typed(values)
    return None
