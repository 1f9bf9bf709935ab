"""Decides what each name in a formula stands for."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from spade_core.formulas.tokens import NAME, FormulaError, Token
from spade_core.formulas.tree import CONSTANTS, FUNCTIONS, SYNONYMS

FUNCTION, CONSTANT, VARIABLE = "function", "constant", "variable"
# What a name such as 2pix or x1x2 could be made of.
FACTOR = re.compile(r"pi|[^\W\d_][0-9]*")
USUAL_VARIABLES = {"x", "y", "z"}


class Naming:
    """`known` names are variables for certain. With `only`, no others are."""

    def __init__(self, text: str, tokens: list[Token], known: Sequence[str], only: bool) -> None:
        self.text, self.tokens, self.only = text, tokens, only
        self.known, self._folded = set(known), _by_folded(known)
        self._used = _by_folded([token.text for token in tokens if token.kind == NAME])
        self.notes: list[str] = []

    def resolved(self) -> list[Token]:
        """The tokens, with FUNCTION, CONSTANT or VARIABLE for NAME."""
        found = []
        for token, following in zip(self.tokens, [*self.tokens[1:], self.tokens[-1]], strict=True):
            meanings = self._meanings(token, following) if token.kind == NAME else [token[:2]]
            found += [token._replace(kind=kind, text=text) for kind, text in meanings]
        return found

    def _known_as(self, name: str) -> str | None:
        spellings = self._folded.get(name.casefold(), [])
        return name if name in self.known else spellings[0] if len(spellings) == 1 else None

    def _meanings(self, token: Token, following: Token) -> Iterator[tuple[str, str]]:
        name, folded = token.text, token.text.casefold()
        function, called = SYNONYMS.get(folded, folded), following.kind == "("
        if function in FUNCTIONS and (called or not self._known_as(name)):
            yield FUNCTION, function
        elif name not in self.known and name in CONSTANTS:
            yield CONSTANT, name
        elif known := self._known_as(name):
            yield VARIABLE, known
        elif folded in CONSTANTS:
            yield CONSTANT, folded
        elif factors := self._factors(token):
            for factor in factors:
                yield (CONSTANT, factor) if factor == "pi" else (VARIABLE, factor)
        elif called and (folded in "fgh" or not FACTOR.fullmatch(name)):
            guesses = get_close_matches(folded, [*FUNCTIONS, *SYNONYMS], 1)
            hint = f"Did you mean {guesses[0]}?" if guesses else f"To multiply, write {name}*(…)."
            raise FormulaError(f"there is no function {name}. {hint}", self.text, token.place)
        elif self.only:
            names = ", ".join(sorted(self.known)[:10])
            reason = (
                f"{name} is not among the variables ({names})" if names else f"{name} is no number"
            )
            raise FormulaError(reason, self.text, token.place)
        else:
            yield VARIABLE, self._one_spelling(folded)

    def _factors(self, token: Token) -> list[str]:
        """If the name is known variables run together. One that only might be is refused."""
        name = token.text
        for function in FUNCTIONS:
            rest = name[len(function) :]
            if name.lower().startswith(function) and (
                rest in USUAL_VARIABLES or rest in self.known
            ):
                raise FormulaError(f"write {function}({rest})", self.text, token.place)
        factors = FACTOR.findall(name)
        if len(factors) < 2 or "".join(factors) != name:
            return []
        known = [factor if factor == "pi" else self._known_as(factor) for factor in factors]
        if all(known):
            return list(filter(None, known))
        likely = [
            bool(sure) or factor.casefold() in self._used or factor.casefold() in USUAL_VARIABLES
            for factor, sure in zip(factors, known, strict=True)
        ]
        if not self.only and (all(likely) or (len(factors) == 2 and any(likely))):
            raise FormulaError(
                f"{name} could be one name or a product; write {'*'.join(factors)}, or for one "
                f"name {factors[0]}_{''.join(factors[1:])}",
                self.text,
                token.place,
            )
        return []

    def _one_spelling(self, folded: str) -> str:
        *others, usual = sorted(self._used[folded])
        note = f"{' and '.join([*others, usual])} are read as one name."
        if others and note not in self.notes:
            self.notes.append(note)
        return usual


def _by_folded(names: Sequence[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        found.setdefault(name.casefold(), []).append(name)
    return found
