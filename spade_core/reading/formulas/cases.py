"""The grammar of if(…), where(…) and piecewise(…)."""

from spade_core.reading.formulas import tree
from spade_core.reading.formulas.grammar import HOW_CASES, Parser
from spade_core.reading.formulas.tokens import Token
from spade_core.reading.formulas.tree import Node

OTHERWISE = Node(tree.LOGIC, "otherwise")


def read(parser: Parser, word: Token) -> Node:
    """The cases after this word. In piecewise a value may come first, and a pair in brackets."""
    items, parts = _items(parser, word), list[Node]()
    piecewise = word.text.casefold() == "piecewise"
    value_first = piecewise and items[0].kind not in tree.CONDITIONS
    for first, second in zip(items[::2], items[1::2], strict=False):
        parts += [second, first] if value_first else [first, second]
    conditions = parts[::2]
    parts += items[len(parts) :]
    if parts[-2:-1] == [OTHERWISE] and len(parts) % 2 == 0:
        del parts[-2]
    complete = len(parts) >= (2 if piecewise or word.text.casefold() == "ifs" else 3)
    if not complete or OTHERWISE in parts or any(c.kind not in tree.CONDITIONS for c in conditions):
        parser.refuse(HOW_CASES, word)
    return tree.cases(*parts)


def _items(parser: Parser, word: Token) -> list[Node]:
    def item() -> list[Node]:
        if parser.skip("otherwise"):
            return [OTHERWISE]
        if "," not in parser.bracketed():
            return [parser.choice()]
        pairs = _items(parser, word)
        if len(pairs) != 2 * sum(each.kind in tree.CONDITIONS for each in pairs):
            parser.refuse(HOW_CASES, word)
        return pairs

    return [node for nodes in parser.listed(item) for node in nodes]
