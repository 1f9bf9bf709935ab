"""Numbers as people write them: 1,5, 1 234,5, 1,234.5, 1.5×10^3, (12), 4%, $3, 5.3 ± 0.2 mV."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from spade_core.tables.headings import is_unit

# Text is trimmed, and a blank is "". Only a spreadsheet gives numbers as numbers.
Cell = str | float

MARKS = (".", ",")
MISSING = {
    *("", "-", "--", "---", "–", "—", "?", ".", "..", "...", "…", "na", "n/a", "n.a.", "<na>"),
    *("nan", "-nan", "nat", "null", "none", "missing", "fail", "failed"),
    *("inf", "+inf", "infinity", "∞", "#n/a", "#nv", "#num!", "#div/0!", "#value!", "#ref!"),
}
LONGEST = 400
EXPONENT = r"(?:[eEdD]| ?[x×*·] ?10\^?)[+-]?[0-9]{1,4}"
DIGITS = rf"[.,]?[0-9](?:[0-9.,]|[ '\u2019](?=[0-9]{{3}}(?![0-9])))*+(?:{EXPONENT})?"
CURRENCY = "(?:US|[ACR])?[$€£¥₹₩₽]|USD|EUR|GBP|CHF"
# What follows a result in a paper, to say how a test came out.
SIGNIFICANCE = r"[-+=≈~*†‡§↑↓•◦○●]{1,3}|[(\[][-+=≈~][)\]]"
WRITTEN = re.compile(
    rf"(?P<sign>[+-]?) ?(?:(?P<money>{CURRENCY}) ?)?(?P<inner>[+-]?)(?P<mean>{DIGITS})"
    rf"(?: ?%? ?± ?(?P<spread>{DIGITS})"
    rf"| ?%?(?P<gap> ?)[(\[] ?±? ?(?P<bracketed>{DIGITS}) ?%? ?[)\]]"
    rf"| ?[(\[]-?{DIGITS}(?:-|[,;]? | to )-?{DIGITS}[)\]])?(?P<rest>.*)"
)
SHARED = re.compile(rf"\(([^()±]+)±([^()±]+)\)({EXPONENT})?(.*)")
ACCOUNTING = re.compile(rf"((?:{CURRENCY})? ?)\(([^()eE±+-]+)\)( ?%| ?(?:{CURRENCY}))?")
NOTHING_OWED = re.compile(rf"(?:{CURRENCY}) ?-|- ?(?:{CURRENCY})")
TYPESETTING = re.compile(r"\\(?:text|math|bold)[a-z]*|\\(?:bf|bm|underline|num|[,;! ])|[_{}]")
COMMANDS = {
    "pm": "±",
    "times": "×",
    "cdot": "×",
    "%": "%",
    "approx": "≈",
    "sim": "~",
    "dagger": "†",
}
NUMBER = re.compile(r"(-?)([0-9.,]+)(?:(?:[ed]|[x×*·]10\^?)([+-]?[0-9]{1,4}))?")
# For each decimal mark, the digits that it allows: in groups of three, in India's, or in none.
FORMS = {
    mark: re.compile(
        rf"(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+|[1-9][0-9]?(?:[{group}][0-9]{{2}})+"
        rf"[{group}][0-9]{{3}}(?![0-9])(?<=,...)|[0-9]*)(?:[{mark}][0-9]*)?"
    )
    for mark, group in (".,", ",.")
}
# The usual cases, which cannot be taken for groups of three.
PLAIN = re.compile(r"-?[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})(?:e[+-][0-9]{1,3})?")
BARE = re.compile(r"-?[0-9][0-9.,]*")
CENSORED = re.compile(
    r"(?:[<>≤≥]|<=|>=) ?(?:-?[0-9.,].*|[a-z]{2,4})|n\.? ?d\.?|b[dq]l|bl[oq][dq]?|ove?r(?:flo?w)?",
    re.IGNORECASE,
)
# Sums and differences of values this large still fit in a float.
LARGEST = 1e300


class Written(NamedTuple):
    """The parts of a cell. Its numbers are still text, since the decimal mark is not yet known."""

    mean: str
    deviation: str = ""
    unit: str = ""
    significance: str = ""
    accounting: str = ""  # the ")" or "-" at its end that makes it negative


def read(
    cells: Sequence[Cell],
    place: Callable[[int], str],
    decimal: str | None = None,
    usual: str | None = None,
) -> list[float]:
    """NaN where a value is missing. `place` names the cell of an index, for a message.

    The cells decide together whether a comma is a decimal mark, since 1,234 alone cannot, unless
    `decimal` names the mark. `usual` is the mark to take if none of them decides.
    """
    if decimal not in (None, *MARKS):
        raise ValueError(f"the decimal mark must be '.' or ','; got {decimal!r}")
    values: list[float] = []
    witnesses: dict[str, int] = {}
    doubtful: dict[int, dict[str, float]] = {}
    adorned: dict[int, Written] = {}
    for index, cell in enumerate(cells):
        meanings = readings(cell)
        if not meanings:
            bound = CENSORED.fullmatch(str(cell))
            fault = "a bound and no value" if bound else "no number"
            raise ValueError(f"{place(index)} holds {str(cell)[:40]!r}, which is {fault}")
        if decimal:
            if decimal not in meanings:
                raise ValueError(
                    f"{place(index)} holds {cell!r}, but the decimal mark is {decimal!r}"
                )
            meanings = {decimal: meanings[decimal]}
        values.append(next(iter(meanings.values())))
        if len(meanings) == 1:
            witnesses.setdefault(next(iter(meanings)), index)
        elif meanings["."] != meanings[","] and not math.isnan(values[-1]):
            doubtful[index] = meanings
        if parts := adornments(cell):
            adorned[index] = parts
    if len(witnesses) == 2:
        point, comma = (f"{cells[witnesses[mark]]!r} in {place(witnesses[mark])}" for mark in ".,")
        raise ValueError(f"it mixes a decimal point, {point}, with a decimal comma, {comma}")
    mark = next(iter(witnesses), usual)
    for index, meanings in doubtful.items():
        if not mark and "," in str(cells[index]):
            raise doubt(cells[index], place(index))
        values[index] = meanings[mark or "."]
    # Among marks such as + and =, a closing minus is one of them.
    if any(set(parts.significance) & set("+=≈~") for parts in adorned.values()):
        for index in (i for i, parts in adorned.items() if parts.accounting == "-"):
            values[index] = -values[index]
    _check_units(cells, values, adorned, place)
    for index, number in enumerate(values):
        if abs(number) > LARGEST:
            raise ValueError(f"{place(index)} holds {cells[index]!r}, which is beyond {LARGEST:g}")
    return values


def doubt(cell: Cell, place: str) -> ValueError:
    meanings = readings(cell)
    return ValueError(
        f"{place} holds {cell!r}, which could be {meanings[',']:g} or {meanings['.']:g}; say which "
        "with the decimal option (--decimal , or --decimal .)"
    )


def readings(cell: Cell) -> dict[str, float]:
    """The cell's value under each decimal mark that it allows. Of 5.3 ± 0.2, that is the mean."""
    if isinstance(cell, float):
        return {".": cell, ",": cell}
    if PLAIN.fullmatch(cell):
        return {".": float(cell)}
    if cell.casefold().removeprefix("'") in MISSING:
        return {".": math.nan, ",": math.nan}
    if BARE.fullmatch(cell):
        return _meanings(cell)
    if not (parts := _written(cell)):
        return {}
    meanings = _meanings(parts.mean)
    marks = list(_meanings(parts.deviation) if parts.deviation else MARKS)
    if parts.unit in ("$", "£") and "." in meanings:
        marks = ["."]
    return {mark: number for mark, number in meanings.items() if mark in marks}


def value(cell: Cell) -> float:
    """For a guess at a table's layout, whatever the decimal mark. NaN if it has none."""
    return next(iter(readings(cell).values()), math.nan)


def with_deviation(cell: Cell) -> tuple[Cell, Cell]:
    """The mean and the deviation of a cell such as 5.3 ± 0.2, for `read`. "" if it has none."""
    parts = adornments(cell)
    return (parts.mean, parts.deviation) if parts and parts.deviation else (cell, "")


def adornments(cell: Cell) -> Written | None:
    """The parts of a cell that holds more than a number."""
    if isinstance(cell, float) or PLAIN.fullmatch(cell) or BARE.fullmatch(cell):
        return None
    parts = _written(cell)
    return parts if parts and any(parts[1:]) else None


def _written(cell: str) -> Written | None:
    return _parts(cell) if len(cell) <= LONGEST else None


@lru_cache(maxsize=1024)
def _parts(cell: str) -> Written | None:
    text, accounting = _plain(cell), ""
    if shared := SHARED.fullmatch(text):
        mean, spread, exponent, rest = shared.groups("")
        text = f"{mean.strip()}{exponent}±{spread.strip()}{exponent}{rest}"
    elif NOTHING_OWED.fullmatch(text):
        text = text.replace("-", "0")
    elif owed := ACCOUNTING.fullmatch(text):
        text, accounting = "".join(owed.groups("")), ")"
    if not (found := WRITTEN.fullmatch(text)) or (found["sign"] and found["inner"]):
        return None
    mean, deviation = found["mean"], found["spread"] or found["bracketed"] or ""
    sign, rest = found["sign"] + found["inner"], found["rest"]
    if rest == "-" and not sign and BARE.fullmatch(mean) and text.endswith(f"{mean}-"):
        rest, accounting = "", "-"
    # Letters after a deviation group the results that a test cannot tell apart.
    marks = f"{SIGNIFICANCE}|(?<![^ ])[a-f]{{1,3}}" if deviation else SIGNIFICANCE
    significance = re.search(f"(?:{marks})$", rest)
    unit = (rest[: significance.start()] if significance else rest).strip()
    # Without a space, 3d, 2A and 1B are more likely names.
    named = (
        re.fullmatch("[ABCFHKLMNSTUWadly]|.*[0-9]", rest) and " " not in rest and "/" not in rest
    )
    if (
        unit
        and not re.fullmatch(CURRENCY, unit)
        and (named or unit[0] in "-1/*(#" or not is_unit(unit))
    ):
        return None
    if found["bracketed"] and not found["gap"] and deviation.isdecimal():
        # 1.234(5) gives the uncertainty of the last digits.
        decimals = re.fullmatch("[0-9]*[.,]([0-9]+)", mean)
        deviation += f"e-{len(decimals[1])}" if decimals else ""
    return Written(
        "-" * (sign == "-" or bool(accounting)) + mean,
        deviation,
        found["money"] or unit or "%" * ("%" in text),
        significance[0] if significance else "",
        accounting,
    )


def _plain(cell: str) -> str:
    """Without typesetting, and with one spelling of each sign."""
    text = cell.removeprefix("'")
    if not text.isascii():
        # A raised exponent becomes a plain one.
        text = re.sub("10(?=[⁻⁰¹²³⁴-⁹])", "10^", text.replace("º", "°"))
        text = re.sub("[−–\u2010]", "-", unicodedata.normalize("NFKC", text))
    if "\\" in text or "{" in text or text.count("$") > 1:
        text = re.sub(rf"\\({'|'.join(COMMANDS)})", lambda name: COMMANDS[name[1]], text)
        text = re.sub(r"(?<!10)\^", "", TYPESETTING.sub("", text).replace("$", ""))
    if text.startswith("**"):
        text = text.replace("**", "", 2)
    return " ".join(re.sub(r"\+ ?/? ?-(?= ?[0-9.])", "±", text).split())


def _meanings(number: str) -> dict[str, float]:
    if not (found := NUMBER.fullmatch(re.sub("[ '\u2019]", "", number.lower()))):
        return {}
    sign, digits, exponent = found.groups()
    meanings = {}
    for mark, group in (".,", ",."):
        # Nobody groups the digits of a number that has an exponent.
        if FORMS[mark].fullmatch(digits) and not (exponent and group in digits):
            plain = digits.replace(group, "").replace(mark, ".")
            meanings[mark] = float(f"{sign}{plain}e{exponent or 0}")
    return meanings


def _check_units(
    cells: Sequence[Cell],
    values: list[float],
    adorned: dict[int, Written],
    place: Callable[[int], str],
) -> None:
    """5 ms is not more than 2 s, nor 45 than 1 h, and 0.5 among percentages may be a half."""
    units: dict[str, int] = {}
    for index, parts in adorned.items():
        if parts.unit:
            units.setdefault(re.sub("(?<=[a-z]{2})s$", "", parts.unit), index)
    if not units:
        return
    stated = {index for index, parts in adorned.items() if parts.unit}
    bare = [index for index, number in enumerate(values) if abs(number) > 0 and index not in stated]
    if "%" in units:
        bare = [index for index in bare if abs(values[index]) < 1]
    elif re.fullmatch(CURRENCY, min(units)):
        bare = []
    else:
        # A unit may be given once and then left off, but one that sets in later is a change.
        bare = [index for index in bare if index < max(stated)]
    if bare:
        units[""] = bare[0]
    if len(units) > 1:
        one, other = (f"{cells[i]!r} in {place(i)}" for i in list(units.values())[:2])
        raise ValueError(f"it mixes units: {one}, and {other}; give them in the same one")
