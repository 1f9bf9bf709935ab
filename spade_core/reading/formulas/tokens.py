"""Cuts a formula into numbers, names and signs. Each remembers its place in what was typed."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from spade_core.reading.formulas.spelling import FRACTION, SUM_SIGNS, keyed, position_of

MAX_LENGTH, MAX_NAME, MAX_DEPTH = 10_000, 40, 50
TOO_DEEP = f"a formula may be nested {MAX_DEPTH} deep"
NUMBER, NAME, END = "number", "name", "end"
# What later steps make of a NAME, unless it is a word with a kind of its own, such as "if".
FUNCTION, CONSTANT, VARIABLE, SERIES, CASES = "function", "constant", "variable", "series", "cases"
BRACKETS = {"(": ")", "[": "]", "{": "}"}
RELATIONS = ("<=", ">=", "<", ">", "=", "!=")
SIGNS = {
    **{"**": "^", ".^": "^", ".*": "*", "./": "/", "...": "..", "&": "and", "&&": "and"},
    **{"==": "=", ":=": "=", "~": "=", "=<": "<=", "=>": ">=", "<>": "!=", "~=": "!="},
}
WORD = re.compile(r"\w+")
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<module>(?i:np|numpy|math|(?:scipy\.|sp\.)?special|sp|sympy)\.(?=\w))?"
    r"(?P<name>[^\W\d_ΣΠ](?:(?!_\s*[{(])[^\WΣΠ])*)"
    r"(?:\[(?P<index>[0-9]{1,5})\](?!\[(?:[ijk]|[0-9]+)\])|"
    r"\s*_\s*\{\s*(?P<label>[0-9]+|[^\W\d_]\w*)\s*\})?"
    r"|\*\*|[=:!~]=|=[<>]|<>|[<>]=?|\.[*/^]|\.\.\.?|&&?|_(?!_)"
    rf"|[-+*/^()\[\]{{}}|,;:?!~=√{FRACTION}{SUM_SIGNS}]"
)
NO_DERIVATIVES = "derivatives are not offered; to fit a differential equation, use infer-ode"
NO_INFINITY = "infinity is not offered; write a large number, or end a sum at a whole number"
HINTS = {
    "\\": "this LaTeX command is not read; write it as on a calculator, such as sqrt(x) or a/b",
    "%": "for a remainder write mod(a, b), and for 5% write 0.05",
    "°": "angles are in radians, so write 30*pi/180; leave other units out",
    "∞": NO_INFINITY,
    "∂": NO_DERIVATIVES,
    "∇": NO_DERIVATIVES,
    "∫": "integrals are not offered; write the result, or a sum such as sum(x_i^2, i=1..10)",
    "±": "choose + or -",
    "‖": "write a norm as sqrt(sum(x_i^2, i=1..10))",
    **dict.fromkeys(
        "'\u2019\u2032",
        f"a name cannot have a prime, a transpose needs a sum, and {NO_DERIVATIVES}",
    ),
}


class FormulaError(ValueError):
    """Why a formula cannot be read, with a pointer to the place."""

    def __init__(self, reason: str, text: str, place: int) -> None:
        start = max(place - 40, 0)
        shown = "".join(c if c.isprintable() else " " for c in text[start : place + 30])
        self.reason, self.place = f"{reason} (at character {place + 1:,})", place
        self.pointer = f"{'…' * bool(start)}{shown}\n{' ' * (place - start + bool(start))}^"
        super().__init__(f"{self.reason}\n{self.pointer}")


class Token(NamedTuple):
    kind: str  # one of the above, or the sign itself
    text: str
    place: int
    spaced: bool  # from the one before
    lowered: int = 0  # of a name, how many of its last letters were set as a subscript


def tokens(text: str, known: Collection[str] = ()) -> list[Token]:
    """The tokens, and then END. Σ and Π stand alone, unless they are part of a `known` name."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"a formula may have {MAX_LENGTH:,} characters", text, MAX_LENGTH)
    pieces = keyed(text)
    plain = "".join(pieces).rstrip()
    if plain[-1:] == "." and not plain[-2:-1].isdigit() and plain[-2:] != "..":
        plain = plain[:-1]  # the end of a sentence
    places = [place for place, piece in enumerate(pieces) for _ in piece]
    found, at, last_end, depth = [], 0, 0, 0
    while at < len(plain):
        if plain[at].isspace():
            at += 1
            continue
        place = places[at]
        if not (match := TOKEN.match(plain, at)):
            hint = HINTS.get(plain[at], "it has no meaning in a formula")
            raise FormulaError(f"{text[place]!r} cannot be used: {hint}", text, place)
        kind, word = _meaning(match)
        if (whole := WORD.match(plain, at)) and whole[0] in known and set(whole[0]) & set("ΣΠ"):
            kind, word, match = NAME, whole[0], whole
        if len(word) > MAX_NAME:
            raise FormulaError(f"a {kind} may have {MAX_NAME} characters", text, place)
        if (depth := max(depth + (kind in BRACKETS) - (kind in BRACKETS.values()), 0)) > MAX_DEPTH:
            raise FormulaError(TOO_DEEP, text, place)
        typed = text[place : places[match.end() - 1] + 1]
        following = text[place + len(typed) :][:1] or " "
        if kind == NUMBER and position_of(following) == "<fraction>":
            raise FormulaError("write a mixed number as a decimal, such as 1.5", text, place)
        lowered = sum(position_of(c) == "<sub>" and c.isalpha() for c in typed[1:])
        found.append(Token(kind, word, place, at > last_end, lowered))
        at = last_end = match.end()
    return [*found, Token(END, "", len(text.rstrip()), True)]


def _meaning(match: re.Match[str]) -> tuple[str, str]:
    if name := match[NAME]:
        name = "e" if match["module"] and name == "E" else name
        return NAME, name + (match["index"] or "") + (f"_{match['label']}" * bool(match["label"]))
    return NUMBER if match[NUMBER] else SIGNS.get(match[0], match[0]), match[0]


def level(found: Sequence[Token], start: int) -> Iterator[int]:
    """The places from `start` on that are in no deeper bracket, up to the one that closes."""
    depth = 0
    for at in range(start, len(found)):
        depth -= found[at].kind in BRACKETS.values()
        if depth < 0 or found[at].kind == END:
            return
        if not depth:
            yield at
        depth += found[at].kind in BRACKETS


def enclosed(found: Sequence[Token], opening: int) -> list[Token]:
    """What the bracket at `opening` holds, without what deeper brackets hold."""
    inside = level(found, opening + 1) if found[opening].kind in BRACKETS else ()
    return [found[at] for at in inside]


def kinds_of(found: Iterable[Token]) -> list[str]:
    return [token.kind for token in found]
