"""Numbers as people write them: 1.5, 1,5, 1 234,5, 1,234.5, −2E-3, 1.5×10^3."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence

from spade_core.reading.sheets import Cell

MISSING = {
    *("", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "missing"),
    *("fail", "failed", "inf", "+inf", "infinity", "∞", "#n/a", "#num!", "#div/0!", "#value!"),
}
NUMBER = re.compile(r"([+-]?)([0-9.,]+)(?:(?:[ed]|[x×*·]10\^?)([+-]?[0-9]{1,4}))?")
# For each decimal mark, the digits that it allows: with groups of three, or without.
FORMS = {
    mark: re.compile(rf"(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+|[0-9]*)(?:[{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
SPACED_GROUP = re.compile(r"(?<=[0-9])[ '\u2019](?=[0-9]{3}(?![0-9]))")
# Sums and differences of values this large still fit in a float.
LARGEST = 1e300


def read(cells: Sequence[Cell], place: Callable[[int], str]) -> list[float]:
    """NaN where a value is missing. `place` names the cell of an index, for a message.

    The cells decide together whether a comma is a decimal mark, since 1,234 alone cannot.
    """
    values: list[float] = []
    witnesses: dict[str, int] = {}
    doubtful: dict[int, dict[str, float]] = {}
    for index, cell in enumerate(cells):
        readings = _readings(cell)
        if not readings:
            hint = "; give the mean alone" if "±" in str(cell) or "(" in str(cell) else ""
            raise ValueError(f"{place(index)} holds {str(cell)[:40]!r}, which is no number{hint}")
        values.append(next(iter(readings.values())))
        if len(readings) == 1:
            witnesses.setdefault(next(iter(readings)), index)
        elif readings["."] != readings[","] and not math.isnan(values[-1]):
            doubtful[index] = readings
    if len(witnesses) == 2:
        point, comma = (f"{cells[witnesses[mark]]!r} in {place(witnesses[mark])}" for mark in ".,")
        raise ValueError(f"it mixes a decimal point, {point}, with a decimal comma, {comma}")
    for index, readings in doubtful.items():
        if not witnesses and "," in str(cells[index]):
            raise ValueError(
                f"{place(index)} holds {cells[index]!r}, which could be {readings[',']:g} or "
                f"{readings['.']:g}; write it with a decimal point and no separators"
            )
        values[index] = readings[next(iter(witnesses), ".")]
    for index, value in enumerate(values):
        if abs(value) > LARGEST:
            raise ValueError(f"{place(index)} holds {cells[index]!r}, which is beyond {LARGEST:g}")
    return values


def _readings(cell: Cell) -> dict[str, float]:
    """The cell's value under each decimal mark that it allows."""
    if isinstance(cell, float):
        return {".": cell, ",": cell}
    text = cell.casefold().removeprefix("'")
    if text in MISSING:
        return {".": math.nan, ",": math.nan}
    if not text.isascii():
        # A raised exponent becomes a plain one.
        text = re.sub("10(?=[⁻⁰¹²³⁴-⁹])", "10^", text)
        text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text))
    if not text.isascii() or " " in text or "'" in text:
        text = re.sub(r" ?([x×*·]) ?", r"\1", SPACED_GROUP.sub("", text))
    if not (found := NUMBER.fullmatch(text)) or not found[2].strip(".,"):
        return {}
    sign, digits, exponent = found.groups()
    readings = {}
    for mark, group in (".,", ",."):
        # Nobody groups the digits of a number that has an exponent.
        if FORMS[mark].fullmatch(digits) and not (exponent and group in digits):
            plain = digits.replace(group, "").replace(mark, ".")
            readings[mark] = float(f"{sign}{plain}e{exponent or 0}")
    return readings
