"""Cuts a formula into numbers, names and signs. Each remembers its place in what was typed."""

# ruff: noqa: RUF001

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

MAX_LENGTH, MAX_NAME = 10_000, 40
NUMBER, NAME, END = "number", "name", "end"
SPELLINGS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∗∙•✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **{"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "∣": "|", "ˆ": "^"},
    **{"π": " pi ", "½": "(1/2)", "¼": "(1/4)", "¾": "(3/4)", "⅓": "(1/3)"},
    **dict.fromkeys("\u200b\u200e\u200f\u2060\u2061\u2062\ufeff", " "),
}
SIGNS = {"**": "^", "==": "=", ":=": "=", "=<": "<=", "=>": ">=", ".*": "*", "./": "/", ".^": "^"}
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?i:(?:np|numpy|math)\.)?(?P<name>[^\W\d_]\w*)(?:\[(?P<index>[0-9]{1,5})\])?"
    r"|\*\*|[=:]=|=[<>]|[<>]=?|\.[*/^]|[-+*/^()\[\]{}|,=√]"
)
HINTS = {
    "\\": "LaTeX is not read; write sqrt(x) and a/b",
    "%": "for a remainder write mod(a, b)",
    "!": "factorials and != are not offered",
}


class FormulaError(ValueError):
    """Its message points at the place."""

    def __init__(self, reason: str, text: str, place: int) -> None:
        start = max(place - 40, 0)
        shown = "".join(c if c.isprintable() else " " for c in text[start : place + 30])
        self.reason, self.place = f"{reason} (at character {place + 1:,})", place
        self.pointer = f"{'…' * bool(start)}{shown}\n{' ' * (place - start + bool(start))}^"
        super().__init__(f"{self.reason}\n{self.pointer}")


class Token(NamedTuple):
    kind: str  # NUMBER, NAME, END, or the sign itself
    text: str
    place: int
    spaced: bool  # from the one before


def tokens(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"a formula may have {MAX_LENGTH:,} characters", text, MAX_LENGTH)
    pieces = list(_plain(text))
    plain = "".join(pieces)
    places = [place for place, piece in enumerate(pieces) for _ in piece]
    found, at, last_end = [], 0, 0
    while at < len(plain):
        if plain[at].isspace():
            at += 1
            continue
        if not (match := TOKEN.match(plain, at)):
            hint = HINTS.get(plain[at], "it has no meaning in a formula")
            raise FormulaError(f"{text[places[at]]!r} cannot be used: {hint}", text, places[at])
        kind = word = SIGNS.get(match[0], match[0])
        if match[NUMBER] or match[NAME]:
            kind, word = (
                (NAME, match[NAME] + (match["index"] or "")) if match[NAME] else (NUMBER, word)
            )
        if len(word) > MAX_NAME:
            raise FormulaError(f"a {kind} may have {MAX_NAME} characters", text, places[at])
        found.append(Token(kind, word, places[at], at > last_end))
        at = last_end = match.end()
    return [*found, Token(END, "", len(text.rstrip()), True)]


def _plain(text: str) -> Iterator[str]:
    """For each character, how a keyboard would have it. A raised stretch becomes ^(...)."""
    raised = [unicodedata.decomposition(c).startswith("<super>") for c in text] + [False]
    for place, character in enumerate(text):
        plain = SPELLINGS.get(character) or "".join(
            SPELLINGS.get(c, c) for c in unicodedata.normalize("NFKC", character)[:4]
        )
        if raised[place]:
            plain = "^(" * (not raised[place - 1]) + plain + ")" * (not raised[place + 1])
        yield plain
