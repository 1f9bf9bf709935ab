"""What one cell holds. A number may be written as 1,5 or 1 234.5, 4%, (12) or 5.3 ± 0.2 mV."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from spade_core.reading.tables import known_words

# A blank is "". Only a workbook or a table in memory gives numbers as numbers.
Cell = str | float
BLANK, MISSING, TEXT, NUMBER, TIME = range(5)

DIGITS = r"[.,]?[0-9](?:[0-9.,]|[ '\u2019](?=[0-9]{3}(?![0-9])))*+(?:[eED][+-]?[0-9]{1,4})?"
WRITTEN = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<money>[$€£¥]?) ?(?P<mean>[+-]?{DIGITS})"
    rf"(?: ?%? ?± ?(?P<spread>{DIGITS})| ?%?(?P<gap> ?)\(±? ?(?P<bracketed>{DIGITS}) ?%?\))?"
    r" ?(?P<unit>[%$€£¥]|(?:°|(?![Dij]$)[^\W\d_])[\w/°]{0,9})?"
    # What a paper prints after a result: the outcome of a test, a footnote's sign or a rank.
    r"(?P<marks>(?: ?(?:[-+=≈~*†‡§↑↓•◦]|\((?:[-+=≈~]|[0-9]{1,2})\))){0,3})"
)
# Other spellings of a minus, a power of ten, a deviation, and an account's debt or zero.
SPELLINGS = {
    r"[−–]": "-",
    r" ?[x×*·] ?10\^?(?=[+-]?[0-9])": "e",
    r"\+/?-(?= ?[0-9])": "±",
    r"^([$€£¥]? ?)\(([^()±]+)\)$": r"-\1\2",
    r"^([$€£¥]) ?-$": r"\1 0",
}
# For each decimal mark, the digits that it allows: in groups of three, or in none.
FORMS = {
    mark: re.compile(rf"[+-]?([1-9]\d?\d?([{group}]\d{{3}})+(?!e)|\d*)([{mark}]\d*)?(e.*)?")
    for mark, group in (".,", ",.")
}
ABSENT = re.compile(
    rf"[-+<]?({known_words.MISSING.replace(', ', '|')})>?( ?±.*)?"
    r"|±.*|#n/a|#\S+[!?]|[-–—+=≈?.]{1,3}",
    re.I,
)
# A measurement that is known only to lie beyond a limit.
BOUND = re.compile(r"[<>≤≥]=? ?-?[0-9.,]+(e[-+]?[0-9]+)?|n\.?d\.?", re.I)
STAMP = re.compile(r"\d{1,4}([-/.])\d\d?\1\d\d|\d{4}[-/]\d\d?\b|(\d+ days? )?\d+:\d\d")
# Invisible characters, Markdown's bold, and the sign that keeps a spreadsheet from running a cell.
NO_PART = re.compile(r"""\x1b\[[\d;]*m|[\0-\x08\x0e-\x1b\u200b\ufeff]|(?<![^;])'(?=[\s"]*[-=+@])""")
BOLD, LONGEST_NUMBER = re.compile(r"^\*\*(.+?)\*\*"), 200


class WrittenNumber(NamedTuple):
    """The parts of a number. Its mean and its deviation have a value for each decimal mark."""

    means: dict[str, float]
    deviations: dict[str, float]
    unit: str
    marks: str


def cleaned(text: str) -> str:
    return BOLD.sub(r"\1", " ".join(unicodedata.normalize("NFC", NO_PART.sub("", text)).split()))


def kind_of(text: str) -> int:
    if not text or ABSENT.fullmatch(text) or BOUND.fullmatch(text):
        return MISSING if text else BLANK
    return NUMBER if written(text) else TIME if STAMP.match(text) else TEXT


def label(cell: Cell) -> str:
    """A cell as a name. A spreadsheet may have saved the name 3 as 3.0."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell[:-2] if cell.endswith((".0", ",0")) and cell[:-2].isdecimal() else cell


@lru_cache(maxsize=4096)
def written(cell: str) -> WrittenNumber | None:
    if len(cell) > LONGEST_NUMBER or cell[:1].isalpha():
        return None
    text = unicodedata.normalize("NFKC", cell)
    for other, usual in SPELLINGS.items() if text.strip("-0123456789.,") else ():
        text = re.sub(other, usual, text)
    found = WRITTEN.fullmatch(text)
    if not found or not (means := _meanings(found["sign"] + found["mean"])):
        return None
    deviation = found["spread"] or found["bracketed"]
    last_digits = found["gap"] == "" and re.search(r"[.,](\d+)$", found["mean"])
    if last_digits and deviation.isdecimal():  # as in 1.234(5)
        deviation += f"e-{len(last_digits[1])}"
    unit = found["money"] or found["unit"] or "%" * ("%" in text)
    return WrittenNumber(means, _meanings(deviation) if deviation else {}, unit, found["marks"])


def _meanings(number: str) -> dict[str, float]:
    digits = re.sub("[ '\u2019]", "", number.lower().replace("d", "e"))
    return {
        mark: float(digits.replace(group, "").replace(mark, "."))
        for mark, group in (".,", ",.")
        if FORMS[mark].fullmatch(digits)
    }
