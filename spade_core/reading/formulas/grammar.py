"""From tokens to a tree, by recursive descent.

choice     = logic ("?" choice ":" choice | "if" logic "else" choice)?
logic      = comparison (("and" | "or") comparison)*     "and" binds tighter
comparison = "not" comparison | sum (relation sum)*
sum        = product (("+" | "-") product)*
product    = signed (("*" | "/") signed | power)*        a power straight after another is a factor
signed     = ("+" | "-") signed | power
power      = atom "!"? ("^" signed)?
"""

import math
from collections.abc import Callable, Mapping
from typing import NoReturn, TypeVar

from spade_core.reading.formulas import tree
from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.families import USUAL_COUNT
from spade_core.reading.formulas.spelling import FRACTION
from spade_core.reading.formulas.tokens import (
    BRACKETS,
    CASES,
    CONSTANT,
    END,
    FUNCTION,
    MAX_DEPTH,
    NUMBER,
    RELATIONS,
    SERIES,
    TOO_DEEP,
    VARIABLE,
    Token,
    enclosed,
    kinds_of,
)
from spade_core.reading.formulas.tree import Node

CLOSING = BRACKETS | {"|": "|"}
LEAVES = {NUMBER: tree.NUMBER, CONSTANT: tree.CONSTANT, VARIABLE: tree.VARIABLE}
HOW_CASES = "write cases as if(x < 0, a, b), or piecewise(x < 0, a, x < 1, b, c)"
OUT_OF_PLACE = {
    ",": "a comma only separates a function's arguments; write decimals as 1.5",
    "..": "an ellipsis is not read; write a sum, such as sum(x_i^2, i=1..10)",
    ":": "':' cannot be used here; write cases as x < 0 ? a : b, and a slice as a sum over x[i]",
    ";": "';' cannot be used here; put commas between a function's arguments",
    "_": "'_' cannot be used here; an index follows a name, as in x_i",
    "!": "'!' cannot be used here; write a factorial as n!, and a negation with not",
    "for": "for belongs in a sum, as in sum(x[i]^2 for i in 1..10), or after a constraint",
    "or": "or cannot join constraints; count what holds, as in (x < 1) + (y < 1) >= 1",
    **dict.fromkeys(("if", "else", "?", "otherwise"), HOW_CASES),
}
Result = TypeVar("Result")
Rule = Callable[["Parser", Token], Node]


class Parser:
    """Reads tokens from left to right. `rules` read the atoms that begin with a kind of keyword."""

    def __init__(self, context: Context, tokens: list[Token], rules: Mapping[str, Rule]) -> None:
        self.context, self.tokens, self.at, self._rules = context, tokens, 0, rules
        self._open: list[str] = []  # what has been entered and not yet left

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def skip(self, *kinds: str) -> bool:
        """Take the next token if it is of one of these kinds."""
        found = self.next.kind in kinds
        self.at += found
        return found

    def ahead(self, *kinds: str) -> bool:
        return self.upcoming(len(kinds)) == [*kinds]

    def upcoming(self, count: int) -> list[str]:
        return kinds_of(self.tokens[self.at : self.at + count])

    def bracketed(self) -> list[str]:
        """The kinds that stand directly in the bracket that comes next, if one does."""
        return kinds_of(enclosed(self.tokens, self.at))

    def refuse(self, reason: str, token: Token | None = None) -> NoReturn:
        self.context.refuse(reason, token or self.next)

    def end(self) -> None:
        if self.next.kind != END:
            self._refuse_next()

    def _refuse_next(self) -> NoReturn:
        kind, text = self.next[:2]
        if kind in RELATIONS:
            self.refuse(f"{text} cannot stand here; a comparison is a constraint of its own")
        usual = "has no partner" if kind in CLOSING.values() else "cannot stand here"
        self.refuse(OUT_OF_PLACE.get(kind, f"this {text} {usual}"))

    def choice(self) -> Node:
        node = self.logic()
        if self.next.kind not in ("?", "if"):
            return node
        word = self.take()
        other = self.inside(word, self.choice)
        if not self.skip(":" if word.kind == "?" else "else"):
            self.refuse("the other case is missing: write x < 0 ? a : b, or a if x < 0 else b")
        condition, value = (node, other) if word.kind == "?" else (other, node)
        otherwise = self.inside(word, self.choice)
        return tree.cases(self.condition(condition, word), value, otherwise)

    def condition(self, node: Node, token: Token) -> Node:
        if node.kind not in tree.CONDITIONS:
            self.refuse(f"{token.text} needs a comparison here, such as x < 0", token)
        return node

    def logic(self) -> Node:
        groups = [[self.comparison()]]
        while self.next.kind in ("and", "or"):
            word = self.take()
            self.condition(groups[-1][-1], word)
            groups += [[]] * (word.kind == "or")
            groups[-1].append(self.condition(self.comparison(), word))
        return _logic("or", [_logic("and", group) for group in groups])

    def comparison(self) -> Node:
        if self.next.kind in ("not", "!"):
            word = self.take()
            negated = self.condition(self.inside(word, self.comparison), word)
            return Node(tree.LOGIC, "not", (negated,))
        relations, sides = [], [self.sum()]
        while self.next.kind in RELATIONS:
            relations.append(self.take().kind)
            sides.append(self.sum())
        return Node(tree.COMPARISON, " ".join(relations), tuple(sides)) if relations else sides[0]

    def sum(self) -> Node:
        operators, parts = "", [self.product()]
        while self.next.kind in ("+", "-"):
            operators += self.take().kind
            parts.append(self.product())
        return Node(tree.CHAIN, operators, tuple(parts)) if operators else parts[0]

    def product(self) -> Node:
        operators, parts = "", [self._signed()]
        while True:
            if self.next.kind in ("*", "/"):
                operators += self.take().kind
            elif self._factor_follows():
                self._check_unsigned_product(operators, parts[-1])
                operators += "*"
            else:
                return Node(tree.CHAIN, operators, tuple(parts)) if operators else parts[0]
            parts.append(self._signed())

    def _factor_follows(self) -> bool:
        if self.next.kind == "|":
            return [kind for kind in self._open if kind in CLOSING][-1:] != ["|"]
        return self.next.kind in (*LEAVES, *CLOSING, FUNCTION, "√", FRACTION, SERIES, CASES, "len")

    def _check_unsigned_product(self, operators: str, left: Node) -> None:
        before = self.tokens[self.at - 1]
        if self.next.kind == NUMBER and before.kind not in CLOSING.values():
            self.refuse("an operator is missing before this number")
        # Textbooks write a mean as 1/n Σ x_i, and put brackets round a sum below the line.
        if operators.endswith("/") and self.next.kind != SERIES:
            self.refuse("is this above or below the line? Write a/(b*c) or a/b*c")
        while left.kind == tree.NEGATIVE:
            left = left.parts[0]
        if left.kind == tree.POWER and before.kind in LEAVES:
            base, exponent = left.parts
            # In x^2y the exponent is plainly 2. In e^2x and x^ab it may not be.
            plain = exponent.kind == tree.NUMBER and base.kind not in (tree.NUMBER, tree.CONSTANT)
            if not plain and not (self.next.spaced and self.next.place > before.place):
                self.refuse("is this in the exponent? Write a^(b*c) or a^b*c")
        if left.kind == tree.CALL and left.text == "sqrt" and before.kind in LEAVES:
            self.refuse("is this under the root? Write √(a*b) or √a*b")
        if before.kind == VARIABLE and self.upcoming(3)[1:] == [NUMBER, ")"]:
            name, number = before.text, self.tokens[self.at + 1].text
            self.refuse(f"write {name}{number} for a variable, or {name}*{number} for a product")

    def inside(self, opening: Token, rule: Callable[[], Result]) -> Result:
        """What the rule reads, one level deeper."""
        if len(self._open) == MAX_DEPTH:
            self.refuse(TOO_DEEP, opening)
        self._open.append(opening.kind)
        node = rule()
        self._open.pop()
        return node

    def _signed(self) -> Node:
        if self.next.kind not in ("+", "-"):
            return self._power()
        sign = self.take()
        node = self.inside(sign, self._signed)
        return Node(tree.NEGATIVE, "", (node,)) if sign.kind == "-" else node

    def _power(self) -> Node:
        base = self.atom()
        if self.skip("!"):
            base = Node(tree.CALL, "factorial", (base,))
        if self.next.kind != "^":
            return base
        return Node(tree.POWER, "", (base, self.inside(self.take(), self._signed)))

    def atom(self) -> Node:
        if self.next.kind == END:
            self.refuse("the formula ends too soon" if self.at else "the formula is empty")
        token = self.take()
        if token.kind == NUMBER and math.isinf(float(token.text)):
            self.refuse("this number is too large; the limit is 1.8e308", token)
        if token.kind == VARIABLE:
            indices = self._indices() if self.skip("_") else []
            kind = tree.INDEXED if indices else tree.VARIABLE
            return tree.placed(token.place, kind, token.text, *indices)
        if token.kind in LEAVES:
            self.at += 2 * (token.text == "pi" and self.ahead("(", ")"))  # as in a spreadsheet
            return Node(LEAVES[token.kind], token.text)
        if token.kind in self._rules:
            return self._rules[token.kind](self, token)
        if token.kind == "len":
            self.at += 3
            return tree.placed(token.place, tree.VARIABLE, USUAL_COUNT)
        if token.kind in ("and", "or") and self.next.kind == "(":
            conditions = self.listed(self.choice)
            return _logic(token.kind, [self.condition(each, token) for each in conditions])
        if token.kind == FRACTION:
            return Node(tree.CHAIN, "/", (self._braced(token), self._braced(token)))
        if token.kind == FUNCTION:
            return self._call(token)
        if token.kind == "√":
            return Node(tree.CALL, "sqrt", (self.inside(token, self.atom),))
        if token.kind not in CLOSING:
            usual = f"a number or a name should come before this {token.text}"
            self.refuse(
                OUT_OF_PLACE[token.kind] if token.kind in ("..", ":", "_") else usual, token
            )
        node = self.inside(token, self.sum if token.kind == "|" else self.choice)
        self.close(token)
        return Node(tree.CALL, "abs", (node,)) if token.kind == "|" else node

    def _braced(self, fraction: Token) -> Node:
        if self.next.kind != "{":
            self.refuse(r"write a fraction as \frac{a}{b}", fraction)
        return self.atom()

    def _indices(self) -> list[Node]:
        if self.next.kind not in BRACKETS:
            self.refuse("write an index as x_i, x_{i+1} or x[i]")
        indices = self.listed(self.sum)
        # As in x[i][j].
        while self.tokens[self.at - 1].kind == "]" and self.ahead("[") and not self.next.spaced:
            indices += self.listed(self.sum)
        return indices

    def listed(self, rule: Callable[[], Result]) -> list[Result]:
        """What the next bracket holds between its commas."""
        opening = self.take()
        found = [self.inside(opening, rule)]
        while self.skip(","):
            found.append(self.inside(opening, rule))
        self.close(opening)
        return found

    def close(self, opening: Token) -> None:
        if self.next.kind == END:
            self.refuse(f"this {opening.text} is never closed", opening)
        if self.next.kind != CLOSING[opening.kind]:
            self._refuse_next()
        self.take()

    def _call(self, function: Token) -> Node:
        name, exponent = function.text, None
        if self.next.kind == "^":  # as in sin^2(x)
            plain = self.upcoming(2)[1] in (NUMBER, "(", "{")
            exponent = self.inside(self.take(), self.atom) if plain else None
            if exponent is None or exponent.kind != tree.NUMBER:
                self.refuse(f"write {name}(x)^n for a power, or a name such as asin", function)
        if self.next.kind not in BRACKETS:
            self.refuse(f"{name} needs brackets, as in {name}(x)", function)
        arguments = self.listed(self.choice)
        if name == "heaviside" and len(arguments) == 1:
            arguments.append(Node(tree.NUMBER, "0.5"))
        count = tree.FUNCTIONS[name][1]
        if len(arguments) != (count or max(len(arguments), 2)):
            wanted = ("two or more arguments", "one argument", "two arguments")[count]
            self.refuse(f"{name} takes {wanted}; here it has {len(arguments)}", function)
        node = Node(tree.CALL, name, tuple(arguments))
        return Node(tree.POWER, "", (node, exponent)) if exponent else node


def _logic(word: str, conditions: list[Node]) -> Node:
    return Node(tree.LOGIC, word, tuple(conditions)) if conditions[1:] else conditions[0]
