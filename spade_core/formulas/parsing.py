"""Reads a formula, a comparison or a number."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spade_core.formulas import tree as kinds
from spade_core.formulas.grammar import RELATIONS, Parser
from spade_core.formulas.naming import VARIABLE, Naming
from spade_core.formulas.tokens import NAME, FormulaError, Token, tokens
from spade_core.formulas.tree import FUNCTIONS, SYNONYMS, Node

MAX_OPERATIONS = 2_000
# On the tokens' kinds: "y =" or "f(x, y) =".
HEADER = re.compile(rf"{NAME}(\({NAME}(,{NAME})*\))?=")
DECIMAL_COMMA = re.compile(r"\d,\d")


class Formula(NamedTuple):
    tree: Node
    variables: tuple[str, ...]  # as its header lists them, or else sorted
    places: dict[str, int]  # where each one that it uses comes first
    subject: str | None  # the name before its "="
    notes: list[str]
    left: Node | None = None  # of a model: its whole left side, unless that is a mere header
    left_variables: tuple[str, ...] = ()


class Comparison(NamedTuple):
    """Such as 0 <= x + y <= 2."""

    sides: tuple[Node, ...]
    relations: tuple[str, ...]


def formula(
    text: str, known: Sequence[str] = (), only: bool = False, model: bool = False
) -> Formula:
    """`known` and `only` are as in `Naming`. A header lists all variables, unless of a `model`."""
    found = tokens(text)
    length = _header_length(found)
    if model and not length and "=" in (token.kind for token in found):
        return _equation(text, found, known, only)
    subject, *listed = [token.text for token in found[:length] if token.kind == NAME] or [""]
    if len(set(listed)) < len(listed):
        raise FormulaError("a variable is listed twice", text, found[2].place)
    closed = bool(listed) and not model
    naming = Naming(text, found[length:], listed if closed else [*known, *listed], only or closed)
    parser = Parser(text, naming.resolved())
    tree = parser.sum()
    parser.end()
    check_cost([tree])
    places = {t.text: t.place for t in reversed(parser.tokens) if t.kind == VARIABLE}
    if subject in places and not listed:
        reason = f"{subject} is on both sides of =; give only the expression"
        raise FormulaError(reason, text, places[subject])
    variables = tuple(listed if closed else sorted(places, key=_natural))
    if model and subject and not listed:
        left, places = Node(kinds.VARIABLE, subject), places | {subject: found[0].place}
        return Formula(tree, variables, places, subject, naming.notes, left, (subject,))
    return Formula(tree, variables, places, subject or None, naming.notes)


def _equation(text: str, found: list[Token], known: Sequence[str], only: bool) -> Formula:
    naming = Naming(text, found, known, only)
    parser = Parser(text, naming.resolved())
    left = parser.sum()
    if parser.next.kind != "=":
        parser.end()
    parser.take()
    right = parser.sum()
    parser.end()
    check_cost([left, right])
    places = {t.text: t.place for t in reversed(parser.tokens) if t.kind == VARIABLE}
    on_left, on_right = (
        tuple(sorted({n.text for n in side.walk() if n.kind == kinds.VARIABLE}, key=_natural))
        for side in (left, right)
    )
    return Formula(right, on_right, places, None, naming.notes, left, on_left)


def comparisons(text: str, variables: Sequence[str]) -> list[Comparison]:
    """Commas separate them, unless between digits."""
    parser = Parser(text, Naming(text, tokens(text), variables, only=True).resolved())
    found = [_comparison(parser)]
    while _at_separator(parser):
        parser.take()
        found.append(_comparison(parser))
    parser.end()
    return found


def _comparison(parser: Parser) -> Comparison:
    sides, relations = [parser.sum()], []
    while parser.next.kind in RELATIONS:
        relations.append(parser.take().kind)
        sides.append(parser.sum())
    if not relations:
        if not _at_separator(parser):
            parser.end()
        parser.refuse("each constraint needs a comparison, as in x + y <= 2")
    return Comparison(tuple(sides), tuple(relations))


def number(text: str) -> float:
    """Such as -5, 1e12 or 2pi."""
    return float(formula(text, only=True).tree.value({}))


def check_cost(trees: Sequence[Node]) -> int:
    if (count := sum(tree.operations() for tree in trees)) > MAX_OPERATIONS:
        raise ValueError(f"this has {count:,} operations, and the limit is {MAX_OPERATIONS:,}")
    return count


def _at_separator(parser: Parser) -> bool:
    comma = parser.next
    return comma.kind == "," and not DECIMAL_COMMA.match(parser.text, comma.place - 1)


def _header_length(found: list[Token]) -> int:
    kinds = [token.kind for token in found]
    length = kinds.index("=") + 1 if "=" in kinds else 0
    called = length > 2 and found[0].text.lower() in (*FUNCTIONS, *SYNONYMS)
    named = HEADER.fullmatch("".join(kinds[:length])) and not called
    return length if named else 0


def _natural(name: str) -> list[str]:
    """x2 comes before x10."""
    return [
        part.zfill(12) if part.isdigit() else part for part in re.split("([0-9]+)", name.lower())
    ]
