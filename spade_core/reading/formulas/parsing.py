"""Reads a formula, a comparison or a number."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spade_core.reading.formulas import families, headers, keywords, sums, tree
from spade_core.reading.formulas.expansion import MAX_OPERATIONS, Expansion
from spade_core.reading.formulas.grammar import Parser
from spade_core.reading.formulas.indexing import Definition, Indexing
from spade_core.reading.formulas.naming import CONSTANT, VARIABLE, Naming, unknown
from spade_core.reading.formulas.tokens import (
    END,
    NUMBER,
    FormulaError,
    Token,
    enclosed,
    level,
    tokens,
)
from spade_core.reading.formulas.tree import Node

DECIMAL_COMMA = re.compile(r"\d,\d")
ONLY_DEFINITIONS = (
    "only a definition such as n = 10 can follow a formula; give ranges and constraints apart"
)
NO_EQUATION = (
    "= cannot stand here. An equation is a constraint of its own, and only a name or a header such "
    "as f(x, y) may come before a formula"
)


class Formula(NamedTuple):
    tree: Node
    variables: tuple[str, ...]  # as its header lists them, or else sorted
    places: dict[str, int]  # where each one that it uses comes first
    subject: str | None  # the name before its "="
    notes: list[str]
    left: Node | None = None  # of a model: its whole left side, unless that is a mere header
    left_variables: tuple[str, ...] = ()
    goal: str | None = None  # "min" or "max", if it begins by saying so
    definitions: tuple[Definition, ...] = ()


class Comparison(NamedTuple):
    """Such as 0 <= x + y <= 2, or x_i <= 1 for i = 1..4."""

    written: Node
    ranges: tuple[Node, ...]
    definitions: tuple[Definition, ...]
    instances: list[tuple[Node, ...]]  # the sides, for each choice of the indices

    @property
    def relations(self) -> tuple[str, ...]:
        return tuple(self.written.text.split())


def formula(
    text: str,
    known: Sequence[str] = (),
    only: bool = False,
    model: bool = False,
    size: int | None = None,
    constants: Sequence[str] = (),
) -> Formula:
    """`known`, `only` and `constants` are as in `Naming`.

    A header lists all variables, unless of a `model`.
    `size` is the count of a sum that gives none, or that calls it by a name such as n.
    """
    if size is not None and size < 1:
        raise ValueError(f"the dimension must be at least 1; got {size}")
    keywords.check_no_constraints(text)
    found, goal, notes = _trimmed(tokens(text, known)), None, list[str]()
    if model:
        found, notes = headers.without_noise(headers.with_plain_left(text, found, known), known)
    elif not only:
        goal, found = headers.goal(found, known)
        notes += ["The formula says to maximise."] * (goal == "max")
    length, subject, listed = headers.header(text, found, known, model)
    closed = bool(listed) and not model
    outside = [name for name in known if families.split(name)[0] in listed] if closed else known
    known = list(dict.fromkeys([*outside, *listed]))
    naming = Naming(text, found[length:], known, only or closed, model, constants=constants)
    parser = Parser(text, naming.resolved())
    sides = _sides(parser, model and not length)
    indexing = Indexing(text, known, _definitions(parser), size, model)
    parser.end()
    written = indexing.prepared(sides)
    expansion = Expansion(indexing, written)
    *left, right = (_spelled_out(expansion, side, side is written[-1]) for side in written)
    check_cost([*left, right])
    expansion.check_count()
    places, variables = expansion.places, _variables(right)
    if subject in places and not listed:
        reason = f"{subject} is on both sides of =; give only the expression"
        raise FormulaError(reason, text, places[subject])
    if closed or only:
        allowed = _all_listed(listed if closed else known, variables, expansion)
        variables = allowed if closed else variables
    if size and size != len(variables) and not indexing.counted:
        raise ValueError(f"the dimension is {size}, but the formula's count is {len(variables)}")
    if model and subject and not listed:
        left, places = [Node(tree.VARIABLE, subject)], places | {subject: found[0].place}
    notes += naming.notes
    definitions = tuple(indexing.definitions.values())
    read = Formula(right, variables, places, subject, notes, goal=goal, definitions=definitions)
    return read._replace(left=left[0], left_variables=_variables(left[0])) if left else read


def comparisons(
    text: str, variables: Sequence[str], defined: Sequence[Definition] = ()
) -> list[Comparison]:
    """Commas separate them, unless between digits, and so does "and"."""
    names = [*variables, *(head.text for head, _ in defined)]
    naming = Naming(text, tokens(text, variables), names, only=True, constraints=True)
    parser = Parser(text, naming.resolved())
    read: list[tuple[Node, list[Node]]] = []
    while parser.skip("and") or not read or _at_separator(parser):
        while parser.skip(",", "and"):
            pass
        if read and parser.next.kind == END:
            break
        read.append((_comparison(parser), _for_each(parser)))
    own = _definitions(parser)
    parser.end()
    found = []
    for node, ranges in read:
        indexing = Indexing(text, variables, [*defined, *own], whole=True)
        # It is settled like a sum over the same indices.
        each = Node(tree.SERIES, "sum", (node, *ranges)) if ranges else node
        (each,) = indexing.prepared([each])
        expansion = Expansion(indexing, [each])
        node, *ranges = each.parts if ranges else [each]
        instances = [
            tuple(expansion.spelled_out(side, scope) for side in node.parts)
            for scope in expansion.scopes(ranges, {})
        ]
        for name in expansion.places.keys() - set(variables):
            raise unknown(name, variables, text, expansion.places[name])
        shown = tuple(each for each in indexing.definitions.values() if each not in defined)
        found.append(Comparison(node, tuple(ranges), shown, instances))
    return found


def number(text: str) -> float:
    """Such as -5, 1e12 or 2pi."""
    return float(formula(text, only=True).tree.value({}))


def check_cost(trees: Sequence[Node]) -> int:
    if (count := sum(each.operations() for each in trees)) > MAX_OPERATIONS:
        raise ValueError(f"this has {count:,} operations, and the limit is {MAX_OPERATIONS:,}")
    return count


def _trimmed(found: list[Token]) -> list[Token]:
    """Without a spreadsheet's first = and a program's last semicolon."""
    if len(found) > 2 and found[-2].kind == ";":
        del found[-2]
    return found[1:] if found[0].text == "=" else found


def _sides(parser: Parser, may_have_left: bool) -> list[Node]:
    """The left side, if there is one, and the right."""
    top = [parser.tokens[at].kind for at in level(parser.tokens, 0)]
    conditional = "?" in top or "if" in top
    first = parser.sum()
    has_left = parser.next.kind == "=" and not (conditional and parser.next.text == "==")
    if has_left and not may_have_left:
        parser.refuse(NO_EQUATION)
    if not has_left and not conditional:
        return [first]
    parser.at = parser.at + 1 if has_left else 0
    return [first] * has_left + [parser.choice() if conditional else parser.sum()]


def _definitions(parser: Parser) -> list[Definition]:
    """As in where n = 10, c = [3, 1, 2], w_i = x_i - 1."""
    found: dict[str, Definition] = {}
    while _at_definition(parser):
        while parser.skip("where", ",", ";", "and", "for"):
            pass
        if _at_range(parser):
            index = sums.index_range(parser)
            found[index.text] = index, index
            continue
        start, head = parser.next, parser.atom()
        plain = all(each.kind in (tree.VARIABLE, tree.INDEXED) for each in head.walk())
        if not plain or parser.next.text == "in" or not parser.skip("="):
            parser.refuse(ONLY_DEFINITIONS, start)
        if head.text in found:
            parser.refuse(f"{head.text} is given two values", start)
        found[head.text] = head, _value_or_list(parser)
    return list(found.values())


def _at_range(parser: Parser, after: int = 0) -> bool:
    """As in i = 1..4 and i = 1, ..., 4."""
    kinds = [token.kind for token in parser.tokens[parser.at + after : parser.at + after + 7]]
    return kinds[:2] == [VARIABLE, "="] and (
        kinds[2:3] == ["range"] or kinds[3:4] == [":"] or _after_numbers(kinds[3:]) == ".."
    )


def _after_numbers(kinds: list[str]) -> str:
    return next((kind for kind in kinds if kind not in (",", NUMBER)), END)


def _at_definition(parser: Parser) -> bool:
    kinds = [token.kind for token in parser.tokens[parser.at : parser.at + 3]]
    named = kinds[1:] in ([VARIABLE, "="], [VARIABLE, "_"], [CONSTANT, "="])
    return "where" in kinds[:2] or (kinds[0] in (",", ";", "and", "for") and named)


def _value_or_list(parser: Parser) -> Node:
    if any(token.kind == "," for token in enclosed(parser.tokens, parser.at)):
        return Node(tree.LIST, "", tuple(parser.listed(lambda: _value_or_list(parser))))
    return parser.sum()


def _spelled_out(expansion: Expansion, written: Node, with_definitions: bool) -> Node:
    done = tree.SpelledOut(*expansion.spelled_out(written, {}))
    done.written = written
    done.definitions = tuple(expansion.indexing.definitions.values()) * with_definitions
    return done


def _variables(node: Node) -> tuple[str, ...]:
    return families.in_order(
        dict.fromkeys(reversed([each.text for each in node.walk() if each.kind == tree.VARIABLE]))
    )


def _all_listed(
    listed: Sequence[str], used: Sequence[str], expansion: Expansion
) -> tuple[str, ...]:
    """The listed names, with its members in place of a family."""
    defined = expansion.indexing.definitions
    family = {name: families.members(name, used).values() for name in listed if name not in used}
    names = [each for name in listed for each in family.get(name) or [name] if each not in defined]
    for name in (name for name in used if name not in names):
        raise unknown(name, listed, expansion.indexing.text, expansion.places[name])
    return tuple(dict.fromkeys(names))


def _comparison(parser: Parser) -> Node:
    start, node = parser.next, parser.comparison()
    if node.kind != tree.COMPARISON:
        if not _at_separator(parser) and parser.next.kind != "and":
            parser.end()
        parser.refuse("each constraint needs a comparison, as in x + y <= 2")
    if "!=" in node.text:
        parser.refuse("a constraint cannot use !=; write a gap, as in |x - y| >= 1", start)
    return node


def _for_each(parser: Parser) -> list[Node]:
    """As in for i = 1..4, j = 1..4, or for all i."""
    ranges: list[Node] = []
    while True:
        parser.at += parser.ahead(",", "for")
        another = parser.next.kind == "," and _at_range(parser, after=1)
        bare = bool(ranges) and parser.ahead(",", VARIABLE, END)
        if not (parser.next.kind == "for" or another or bare):
            return ranges
        parser.take()
        ranges.append(sums.index_range(parser))


def _at_separator(parser: Parser) -> bool:
    comma = parser.next
    if comma.kind != "," or parser.ahead(",", "where"):
        return False
    return not DECIMAL_COMMA.match(parser.text, comma.place - 1)
