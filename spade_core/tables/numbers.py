"""Numbers as people write them: 1.5, 1,5, 1 234,5, 1,234.5, −2E-3, 1.5×10^3."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence

from spade_core.tables.sheets import Cell

MARKS = (".", ",")
MISSING = {
    *("", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "missing"),
    *("fail", "failed", "inf", "+inf", "infinity", "∞", "#n/a", "#num!", "#div/0!", "#value!"),
}
NUMBER = re.compile(r"([+-]?)([0-9.,]+)(?:(?:[ed]|[x×*·]10\^?)([+-]?[0-9]{1,4}))?")
# What to do about a cell that is nearly a number.
FIXES = {
    r"±|[0-9]\s*\(": "; give the mean alone",
    r"^\([0-9.,]+\)$|^[0-9.,]+-$": "; if it is negative, put a minus sign before it",
}
# For each decimal mark, the digits that it allows: with groups of three, or without.
FORMS = {
    mark: re.compile(rf"(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+|[0-9]*)(?:[{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
# The usual case, which cannot be taken for groups of three.
PLAIN = re.compile(r"-?[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})(?:e[+-][0-9]{1,3})?")
SPACED_GROUP = re.compile(r"(?<=[0-9])[ '\u2019](?=[0-9]{3}(?![0-9]))")
# Sums and differences of values this large still fit in a float.
LARGEST = 1e300


def read(
    cells: Sequence[Cell], place: Callable[[int], str], decimal: str | None = None
) -> list[float]:
    """NaN where a value is missing. `place` names the cell of an index, for a message.

    The cells decide together whether a comma is a decimal mark, since 1,234 alone cannot, unless
    `decimal` names the mark.
    """
    if decimal not in (None, *MARKS):
        raise ValueError(f"the decimal mark must be '.' or ','; got {decimal!r}")
    values: list[float] = []
    witnesses: dict[str, int] = {}
    doubtful: dict[int, dict[str, float]] = {}
    for index, cell in enumerate(cells):
        meanings = readings(cell)
        if decimal and meanings:
            if decimal not in meanings:
                raise ValueError(
                    f"{place(index)} holds {cell!r}, but the decimal mark is {decimal!r}"
                )
            meanings = {decimal: meanings[decimal]}
        if not meanings:
            hint = next((fix for form, fix in FIXES.items() if re.search(form, str(cell))), "")
            raise ValueError(f"{place(index)} holds {str(cell)[:40]!r}, which is no number{hint}")
        values.append(next(iter(meanings.values())))
        if len(meanings) == 1:
            witnesses.setdefault(next(iter(meanings)), index)
        elif meanings["."] != meanings[","] and not math.isnan(values[-1]):
            doubtful[index] = meanings
    if len(witnesses) == 2:
        point, comma = (f"{cells[witnesses[mark]]!r} in {place(witnesses[mark])}" for mark in ".,")
        raise ValueError(f"it mixes a decimal point, {point}, with a decimal comma, {comma}")
    for index, meanings in doubtful.items():
        if not witnesses and "," in str(cells[index]):
            raise ValueError(
                f"{place(index)} holds {cells[index]!r}, which could be {meanings[',']:g} or "
                f"{meanings['.']:g}; say which with the decimal option, ',' or '.'"
            )
        values[index] = meanings[next(iter(witnesses), ".")]
    for index, value in enumerate(values):
        if abs(value) > LARGEST:
            raise ValueError(f"{place(index)} holds {cells[index]!r}, which is beyond {LARGEST:g}")
    return values


def readings(cell: Cell) -> dict[str, float]:
    """The cell's value under each decimal mark that it allows."""
    if isinstance(cell, float):
        return {".": cell, ",": cell}
    if PLAIN.fullmatch(cell):
        return {".": float(cell)}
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
    meanings = {}
    for mark, group in (".,", ",."):
        # Nobody groups the digits of a number that has an exponent.
        if FORMS[mark].fullmatch(digits) and not (exponent and group in digits):
            plain = digits.replace(group, "").replace(mark, ".")
            meanings[mark] = float(f"{sign}{plain}e{exponent or 0}")
    return meanings


def with_deviation(cell: Cell) -> tuple[Cell, Cell]:
    """The mean and the deviation of a cell such as 5.3 ± 0.2, for `read`. "" if it has none."""
    mean, _, deviation = cell.partition("±") if isinstance(cell, str) else (cell, "", "")
    return mean.strip() if isinstance(mean, str) else mean, deviation.strip()
