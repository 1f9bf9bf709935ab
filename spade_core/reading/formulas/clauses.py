"""The grammar of a whole text: its sides or its comparisons, and the definitions after them."""

import re

from spade_core.reading.formulas import sums, tree
from spade_core.reading.formulas.grammar import Parser
from spade_core.reading.formulas.tokens import CONSTANT, END, NUMBER, VARIABLE, level
from spade_core.reading.formulas.tree import Definition, Node

DECIMAL_COMMA = re.compile(r"\d,\d")
ONLY_DEFINITIONS = (
    "only a definition such as n = 10 can follow a formula; give ranges and constraints apart"
)
NO_EQUATION = (
    "= cannot stand here. An equation is a constraint of its own, and only a name or a header such "
    "as f(x, y) may come before a formula"
)


def sides(parser: Parser, may_have_left: bool) -> list[Node]:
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


def definitions(parser: Parser) -> list[Definition]:
    """The definitions in a clause such as: where n = 10, c = [3, 1, 2], w_i = x_i - 1."""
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
    """Whether a range such as i = 1..4 or i = 1, ..., 4 follows, `after` so many tokens."""
    kinds = parser.upcoming(after + 7)[after:]
    dots = [kind for kind in kinds[3:] if kind not in (",", NUMBER)][:1] == [".."]
    return kinds[:2] == [VARIABLE, "="] and (kinds[2:3] == ["range"] or kinds[3:4] == [":"] or dots)


def _at_definition(parser: Parser) -> bool:
    kinds = parser.upcoming(3)
    named = kinds[1:] in ([VARIABLE, "="], [VARIABLE, "_"], [CONSTANT, "="])
    return "where" in kinds[:2] or (kinds[0] in (",", ";", "and", "for") and named)


def _value_or_list(parser: Parser) -> Node:
    if "," in parser.bracketed():
        return Node(tree.LIST, "", tuple(parser.listed(lambda: _value_or_list(parser))))
    return parser.sum()


def comparisons(parser: Parser) -> list[tuple[Node, list[Node]]]:
    """Each comparison, with the ranges of its indices. "and" or a comma separates them."""
    read: list[tuple[Node, list[Node]]] = []
    while parser.skip("and") or not read or _at_separator(parser):
        while parser.skip(",", "and"):
            pass
        if read and parser.next.kind == END:
            break
        read.append((_comparison(parser), _for_each(parser)))
    return read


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
    """The ranges after a constraint, as in for i = 1..4, j = 1..4, or for all i."""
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
    return not DECIMAL_COMMA.match(parser.context.text, comma.place - 1)
