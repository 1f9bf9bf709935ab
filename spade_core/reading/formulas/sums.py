"""The grammar of sums and products, and of the ranges of their indices."""

from functools import partial

from spade_core.reading.formulas import tree
from spade_core.reading.formulas.families import USUAL_INDICES
from spade_core.reading.formulas.grammar import Parser
from spade_core.reading.formulas.keywords import SERIES_NAMES
from spade_core.reading.formulas.spelling import SUM_SIGNS
from spade_core.reading.formulas.tokens import (
    BRACKETS,
    END,
    NUMBER,
    SERIES,
    VARIABLE,
    Token,
    enclosed,
    kinds_of,
    level,
)
from spade_core.reading.formulas.tree import Node

HOW = "write a sum as sum(x_i^2, i=1..10) or Σ_{i=1}^{10} x_i^2, and a product likewise"
IN_STEPS = "the index of a sum goes up in steps of 1; for every second term, write x[2*i]"


def read(parser: Parser, sign: Token) -> Node:
    """The sum, product or mean that begins with this sign or word."""
    return parser.inside(sign, partial(_series, parser, sign))


def _series(parser: Parser, sign: Token) -> Node:
    inside, name = parser.bracketed(), SERIES_NAMES[sign.text]
    leading = inside[:2] == [VARIABLE, "="] or (
        inside[:3] == [VARIABLE, ",", NUMBER] and inside.count(",") == 3
    )
    called = sign.text not in SUM_SIGNS and inside and not parser.next.spaced
    if not leading and _is_plain_list(parser, inside):
        terms = parser.listed(parser.choice)
        return tree.series(name, terms, len(terms))
    if leading:
        term, ranges = _ranges_first(parser, sign)
    elif called or "," in inside or "for" in inside:
        term, ranges = _term_first(parser, sign)
    else:
        ranges = _under_and_over(parser)
        while not ranges and parser.next.text == sign.text and not parser.ahead(SERIES, "_"):
            parser.take()  # ΣΣ runs over both indices, as Σ alone would
        term = _reached(parser, sign)
    return tree.placed(sign.place, tree.SERIES, name, term, *ranges)


def _is_plain_list(parser: Parser, inside: list[str]) -> bool:
    """Whether the terms are listed one by one, as in a spreadsheet's SUM(a, b, c)."""
    if "," not in inside or {"=", "for"} & set(inside):
        return False
    comma = [*level(parser.tokens, parser.at + 1)][inside.index(",")]
    second = parser.tokens[comma + 1]
    earlier = {token.text for token in parser.tokens[parser.at : comma]}
    index = second.kind == VARIABLE and (second.text in USUAL_INDICES or second.text in earlier)
    alone = parser.tokens[comma + 2 :][:1] and parser.tokens[comma + 2].kind in ",)]"
    return not (index and alone) and "," not in kinds_of(enclosed(parser.tokens, comma + 1))


def _ranges_first(parser: Parser, sign: Token) -> tuple[Node, list[Node]]:
    """The term and the ranges of sum(i=1..10, x_i) or Σ(i=1..10) x_i."""
    opening, ranges = parser.take(), [index_range(parser)]
    while parser.ahead(",", VARIABLE, "="):
        parser.take()
        ranges.append(index_range(parser))
    term = parser.inside(opening, parser.choice) if parser.skip(",", ":", ";") else None
    parser.close(opening)
    return term or _reached(parser, sign), ranges


def _term_first(parser: Parser, sign: Token) -> tuple[Node, list[Node]]:
    """The term and the ranges of sum(x_i, i=1..10) or sum(x[i] for i in range(10) if i != 3)."""
    opening = parser.take()
    # As in sum([x[i] for i in range(10)]).
    if "for" in parser.bracketed():
        found = parser.inside(opening, lambda: _term_first(parser, sign))
        parser.close(opening)
        return found
    term, ranges = parser.inside(opening, parser.choice), []
    while parser.skip(",", "for", ";"):
        one = partial(index_range, parser)
        ranges += parser.listed(one) if parser.next.kind in BRACKETS else [one()]
    if ranges and parser.next.kind == "if":
        word = parser.take()
        condition = parser.condition(parser.logic(), word)
        if sign.text == "mean":
            parser.refuse("write this mean as a sum, divided by its count", word)
        neutral = tree.whole(int(SERIES_NAMES[sign.text] == "prod"))
        term = Node(tree.CASES, "", (condition, term, neutral))
    parser.close(opening)
    return term, ranges


def _under_and_over(parser: Parser) -> list[Node]:
    """What follows the sign in Σ_{i=1}^{10}, Σ_i or Σ."""
    high = _limit(parser) if parser.skip("^") else None
    if not parser.skip("_"):
        ranges = []
    elif parser.next.kind in BRACKETS:
        opening, ranges = parser.take(), [index_range(parser, open_ended=True)]
        while parser.skip(","):
            ranges.append(index_range(parser, open_ended=True))
        if parser.next.kind != BRACKETS[opening.kind]:
            parser.refuse(HOW)
        parser.take()
    else:
        index = _index(parser)
        low = [_limit(parser)] if parser.skip("=") else []
        ranges = [tree.placed(index.place, tree.RANGE, index.text, *low)]
    high = _limit(parser) if high is None and parser.skip("^") else high
    if high and ranges and len(ranges[-1].parts) < 2:
        # In Σ_{i,j=1}^n both have the limits.
        limits = *(ranges[-1].parts or [tree.whole(1)]), high
        ranges = [each if each.parts[1:] else tree.with_parts(each, limits) for each in ranges]
    elif high or any(len(each.parts) == 1 for each in ranges):
        parser.refuse(f"a limit is missing or doubled; {HOW}")
    return ranges


def _limit(parser: Parser) -> Node:
    bare, limit = parser.next.kind not in BRACKETS, parser.atom()
    if bare and parser.next.kind in "+-*/" and not parser.next.spaced:
        parser.refuse("is this in the sum's limit? Put the limit in braces, as in ^{n-1}")
    return limit


def _reached(parser: Parser, sign: Token) -> Node:
    """The term that follows a sign, which reaches to the next + or -."""
    if parser.next.kind in (END, *"*/^),="):
        parser.refuse(f"this has no term; {HOW}", sign)
    if parser.ahead(VARIABLE, "=") and parser.next.text in USUAL_INDICES:
        parser.refuse(HOW, sign)
    start = parser.at
    term = parser.product()
    bracketed = parser.tokens[start].kind in BRACKETS and parser.at == 1 + next(
        at for at in level(parser.tokens, start) if at > start
    )
    if SERIES_NAMES[sign.text] == "prod" and term.kind == tree.CHAIN and not bracketed:
        last = term.parts[-1]
        if last.kind == tree.SERIES or all(each.kind != tree.INDEXED for each in last.walk()):
            parser.refuse("how far does this product reach? Write prod(a*b) or prod(a)*b", sign)
    return term


def _index(parser: Parser) -> Token:
    if parser.next.kind != VARIABLE or parser.ahead(VARIABLE, "_"):
        parser.refuse(f"the name of an index should stand here; {HOW}")
    return parser.take()


def index_range(parser: Parser, open_ended: bool = False) -> Node:
    """An index with its limits: i=1..10, i in 1:n, i in range(10) or i, 1, 10; or i alone."""
    index, limits = _index(parser), []
    if parser.skip("="):
        limits = _python_range(parser) if parser.skip("range") else _limits(parser, open_ended)
    elif parser.ahead(",", NUMBER) or parser.ahead(",", "-") or _two_more(parser):
        parser.take()
        limits = _limits(parser, open_ended)
    return tree.placed(index.place, tree.RANGE, index.text, *limits)


def _two_more(parser: Parser) -> bool:
    """Whether two limits follow after commas, as in j, i+1, n."""
    rest = [parser.tokens[at].kind for at in level(parser.tokens, parser.at)]
    return parser.next.kind == "," and rest.count(",") == 2 and "=" not in rest


def _limits(parser: Parser, open_ended: bool) -> list[Node]:
    if parser.next.kind in "{(" and {"..", ":"} & {*parser.bracketed()}:
        opening = parser.take()
        limits = parser.inside(opening, lambda: _limits(parser, False))
        parser.close(opening)
        return limits
    start, low = parser.next, parser.sum()
    if parser.ahead(",", NUMBER, ",", ".."):  # as in 1, 2, ..., n
        second = parser.tokens[parser.at + 1]
        if low.kind != tree.NUMBER or float(second.text) != float(low.text) + 1:
            parser.refuse(IN_STEPS)
        parser.at += 2
    if open_ended and parser.next.kind in BRACKETS.values():
        return [low]
    if parser.ahead(",", ".."):
        parser.take()
    if parser.skip(".."):
        parser.skip(",")
    elif not parser.skip(":", ","):
        parser.refuse(f"an index needs two limits; {HOW}", start)
    return [low, parser.sum()]


def _python_range(parser: Parser) -> list[Node]:
    """The limits of range(…), which stops short of its last number."""
    opening = parser.next
    *low, stop = parser.listed(parser.sum)
    if len(low) > 1:
        parser.refuse(IN_STEPS, opening)
    if stop.kind == tree.NUMBER and stop.text.isdigit():
        high = tree.whole(int(stop.text) - 1)
    else:
        high = Node(tree.CHAIN, "-", (stop, tree.whole(1)))
    return [*(low or [tree.whole(0)]), high]
