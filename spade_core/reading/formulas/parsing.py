"""Reads a formula, a comparison or a number."""

from collections.abc import Sequence
from typing import NamedTuple

from spade_core.reading.formulas import cases, clauses, families, headers, keywords, sums, tree
from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.expansion import MAX_OPERATIONS, Expansion
from spade_core.reading.formulas.grammar import Parser
from spade_core.reading.formulas.indexing import Indexing
from spade_core.reading.formulas.naming import Naming, unknown
from spade_core.reading.formulas.tokens import CASES, SERIES, FormulaError, Token, tokens
from spade_core.reading.formulas.tree import Definition, Node

RULES = {SERIES: sums.read, CASES: cases.read}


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


class TypedConstraint(NamedTuple):
    """A constraint such as 0 <= x + y <= 2, or x_i <= 1 for i = 1..4."""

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
    """Read a formula. The arguments are as in `Context`.

    A header such as f(x, y) lists all the variables, unless it is a model's.
    """
    if size is not None and size < 1:
        raise ValueError(f"the dimension must be at least 1; got {size}")
    keywords.check_no_constraints(text)
    found, goal, notes = _trimmed(tokens(text, known)), None, list[str]()
    context = Context(text, known, only, model, constants=constants, size=size)
    if model:
        found, notes = headers.without_noise(headers.with_plain_left(context, found), known)
    elif not only:
        goal, found = headers.goal(found, known)
        notes += ["The formula says to maximise."] * (goal == "max")
    length, subject, listed = headers.header(context, found)
    closed = bool(listed) and not model
    outside = [name for name in known if families.split(name)[0] in listed] if closed else known
    context = context._replace(known=[*dict.fromkeys([*outside, *listed])], only=only or closed)
    naming = Naming(context, found[length:])
    parser = Parser(context, naming.resolved(), RULES)
    sides = clauses.sides(parser, model and not length)
    indexing = Indexing(context, clauses.definitions(parser))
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
        allowed = _all_listed(listed if closed else context.known, variables, expansion)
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
) -> list[TypedConstraint]:
    """Read a line of constraints on these variables, which may use what a formula has `defined`."""
    names = [*variables, *(head.text for head, _ in defined)]
    context = Context(text, names, only=True, constraints=True)
    parser = Parser(context, Naming(context, tokens(text, variables)).resolved(), RULES)
    read, own = clauses.comparisons(parser), clauses.definitions(parser)
    parser.end()
    found = []
    for node, ranges in read:
        indexing = Indexing(context._replace(known=variables), [*defined, *own])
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
            raise FormulaError(unknown(name, variables), text, expansion.places[name])
        shown = tuple(each for each in indexing.definitions.values() if each not in defined)
        found.append(TypedConstraint(node, tuple(ranges), shown, instances))
    return found


def number(text: str) -> float:
    """Read a number such as -5, 1e12 or 2pi."""
    return float(formula(text, only=True).tree.value({}))


def check_cost(trees: Sequence[Node]) -> int:
    if (count := sum(each.operations() for each in trees)) > MAX_OPERATIONS:
        raise ValueError(f"this has {count:,} operations, and the limit is {MAX_OPERATIONS:,}")
    return count


def _trimmed(found: list[Token]) -> list[Token]:
    """The tokens without a spreadsheet's first = and a program's last semicolon."""
    if len(found) > 2 and found[-2].kind == ";":
        del found[-2]
    return found[1:] if found[0].text == "=" else found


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
        text = expansion.indexing.context.text
        raise FormulaError(unknown(name, listed), text, expansion.places[name])
    return tuple(dict.fromkeys(names))
