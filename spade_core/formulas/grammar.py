"""From tokens to a tree, by recursive descent.

sum      = product (("+" | "-") product)*
product  = signed (("*" | "/") signed | power)*     a power straight after another is a factor
signed   = ("+" | "-") signed | power
power    = atom ("^" signed)?
"""

import math
from collections.abc import Callable
from typing import NoReturn

from spade_core.formulas import tree
from spade_core.formulas.naming import CONSTANT, FUNCTION, VARIABLE
from spade_core.formulas.tokens import END, NUMBER, FormulaError, Token
from spade_core.formulas.tree import Node

MAX_DEPTH = 50
CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
LEAVES = {NUMBER: tree.NUMBER, CONSTANT: tree.CONSTANT, VARIABLE: tree.VARIABLE}
RELATIONS = ("<=", ">=", "<", ">", "=")


class Parser:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text, self.tokens, self.at = text, tokens, 0
        self._open: list[str] = []  # what has been entered and not yet left

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def refuse(self, reason: str, token: Token | None = None) -> NoReturn:
        raise FormulaError(reason, self.text, (token or self.next).place)

    def end(self) -> None:
        if self.next.kind != END:
            self._refuse_next()

    def _refuse_next(self) -> NoReturn:
        kind = self.next.kind
        if kind == ",":
            self.refuse("a comma only separates a function's arguments; write decimals as 1.5")
        if kind in RELATIONS:
            self.refuse(f"{kind} cannot stand here; a comparison is a constraint of its own")
        self.refuse(f"this {self.next.text} has no partner")

    def sum(self) -> Node:
        operators, parts = "", [self._product()]
        while self.next.kind in ("+", "-"):
            operators += self.take().kind
            parts.append(self._product())
        return Node(tree.CHAIN, operators, tuple(parts)) if operators else parts[0]

    def _product(self) -> Node:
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
        return self.next.kind in (*LEAVES, *CLOSING, FUNCTION, "√")

    def _check_unsigned_product(self, operators: str, left: Node) -> None:
        before, following = self.tokens[self.at - 1], self.tokens[self.at + 1 : self.at + 3]
        if self.next.kind == NUMBER and before.kind not in CLOSING.values():
            self.refuse("an operator is missing before this number")
        if operators.endswith("/"):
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
        if before.kind == VARIABLE and [token.kind for token in following] == [NUMBER, ")"]:
            name, number = before.text, following[0].text
            self.refuse(f"write {name}{number} for a variable, or {name}*{number} for a product")

    def _inside(self, opening: Token, rule: Callable[[], Node]) -> Node:
        if len(self._open) == MAX_DEPTH:
            self.refuse(f"a formula may be nested {MAX_DEPTH} deep", opening)
        self._open.append(opening.kind)
        node = rule()
        self._open.pop()
        return node

    def _signed(self) -> Node:
        if self.next.kind not in ("+", "-"):
            return self._power()
        sign = self.take()
        node = self._inside(sign, self._signed)
        return Node(tree.NEGATIVE, "", (node,)) if sign.kind == "-" else node

    def _power(self) -> Node:
        base = self._atom()
        if self.next.kind != "^":
            return base
        return Node(tree.POWER, "", (base, self._inside(self.take(), self._signed)))

    def _atom(self) -> Node:
        if self.next.kind == END:
            self.refuse("the formula ends too soon" if self.at else "the formula is empty")
        token = self.take()
        if token.kind == NUMBER and math.isinf(float(token.text)):
            self.refuse("this number is too large; the limit is 1.8e308", token)
        if token.kind in LEAVES:
            return Node(LEAVES[token.kind], token.text)
        if token.kind == FUNCTION:
            return self._call(token)
        if token.kind == "√":
            return Node(tree.CALL, "sqrt", (self._inside(token, self._atom),))
        if token.kind not in CLOSING:
            self.refuse(f"a number or a name should come before this {token.text}", token)
        node = self._inside(token, self.sum)
        self._close(token)
        return Node(tree.CALL, "abs", (node,)) if token.kind == "|" else node

    def _close(self, opening: Token) -> None:
        if self.next.kind == END:
            self.refuse(f"this {opening.text} is never closed", opening)
        if self.next.kind != CLOSING[opening.kind]:
            self._refuse_next()
        self.take()

    def _call(self, function: Token) -> Node:
        name, exponent = function.text, None
        if self.next.kind == "^":  # as in sin^2(x)
            exponent = self._inside(self.take(), self._atom) if self._digit_follows() else None
            if exponent is None or exponent.kind != tree.NUMBER:
                self.refuse(f"write {name}(x)^n for a power, or a name such as asin", function)
        if self.next.kind not in ("(", "[", "{"):
            self.refuse(f"{name} needs brackets, as in {name}(x)", function)
        opening = self.take()
        arguments = [self._inside(opening, self.sum)]
        while self.next.kind == ",":
            self.take()
            arguments.append(self._inside(opening, self.sum))
        self._close(opening)
        count = tree.FUNCTIONS[name][1]
        if len(arguments) != (count or max(len(arguments), 2)):
            wanted = ("two or more arguments", "one argument", "two arguments")[count]
            self.refuse(f"{name} takes {wanted}; here it has {len(arguments)}", function)
        node = Node(tree.CALL, name, tuple(arguments))
        return Node(tree.POWER, "", (node, exponent)) if exponent else node

    def _digit_follows(self) -> bool:
        return self.tokens[self.at + 1].kind in (NUMBER, "(")
