"""What a formula may hold, and its value on arrays."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from scipy import special

NUMBER, CONSTANT, VARIABLE, CHAIN, NEGATIVE, POWER, CALL = range(7)
# The parts of CASES are conditions and values in turn, and perhaps a value for otherwise.
# A SWITCH is a product that is 0 wherever a part before the last is, even if that is undefined.
COMPARISON, LOGIC, CASES, SWITCH = range(7, 11)
# These are gone once a tree is spelled out. A SERIES has its term, then a RANGE for each index.
SERIES, RANGE, INDEXED, LIST = range(11, 15)
CONDITIONS = COMPARISON, LOGIC
CONSTANTS = {"pi": math.pi, "e": math.e}
OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
RELATIONS = {
    **{"<": np.less, "<=": np.less_equal, "=": np.equal},
    **{">": np.greater, ">=": np.greater_equal, "!=": np.not_equal},
}
_OF_ONE = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log10 log2 sqrt cbrt abs"
# Each function, with how many arguments it takes. 0 stands for two or more.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    **{name: (getattr(np, name), 1) for name in f"{_OF_ONE} floor ceil round sign".split()},
    **{name: (getattr(np, name), 2) for name in ("atan2", "hypot", "mod", "pow")},
    "ln": (np.log, 1),
    "min": (lambda *values: reduce(np.minimum, values), 0),
    "max": (lambda *values: reduce(np.maximum, values), 0),
}
SYNONYMS = {
    **{f"arc{name[1:]}": name for name in FUNCTIONS if name[0] == "a" and name != "abs"},
    **{"log": "ln", "power": "pow", "fabs": "abs", "absolute": "abs", "sgn": "sign"},
    **{"minimum": "min", "maximum": "max"},
}
# These names need declaring to be variables. The rest are functions only where they are called.
RESERVED = (*FUNCTIONS, *SYNONYMS)
FUNCTIONS |= {
    **{name: (getattr(special, name), 1) for name in ("erf", "erfc", "gamma", "logit", "expit")},
    **{name: (getattr(np, name), 1) for name in ("log1p", "expm1", "square")},
    "lgamma": (special.gammaln, 1),
    "factorial": (lambda x: special.gamma(x + 1), 1),
    "heaviside": (np.heaviside, 2),
    "sec": (lambda x: 1 / np.cos(x), 1),
    "csc": (lambda x: 1 / np.sin(x), 1),
    "cot": (lambda x: 1 / np.tan(x), 1),
    "sech": (lambda x: 1 / np.cosh(x), 1),
    "coth": (lambda x: 1 / np.tanh(x), 1),
}
SYNONYMS |= {
    **{"gammaln": "lgamma", "loggamma": "lgamma", "fact": "factorial", "sigmoid": "expit"},
    **{"lg": "log10", "log_10": "log10", "log_2": "log2", "log_e": "ln", "ceiling": "ceil"},
    **{"pmin": "min", "pmax": "max"},
}


def function_named(name: str) -> str | None:
    folded = "gamma" if name == "Γ" else name.casefold()
    return SYNONYMS.get(folded, folded if folded in FUNCTIONS else None)


class Node(NamedTuple):
    kind: int
    # A number's digits or a name. Of a chain, the operators between its parts: + and -, or * and /.
    # Of a comparison, its relations, with spaces between.
    text: str = ""
    parts: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def names(self, kind: int = VARIABLE) -> set[str]:
        return {node.text for node in self.walk() if node.kind == kind}

    @property
    def place(self) -> int:
        """Where in the text an error about it points."""
        return next((node.place for node in self.walk() if isinstance(node, Placed)), 0)

    def operations(self) -> int:
        return sum(max(len(node.parts) - 1, 1) for node in self.walk() if node.parts)

    def value(self, variables: Mapping[str, Any]) -> Any:
        """Its value in floats, where too large is infinite and undefined is NaN."""
        with np.errstate(all="ignore"):
            return _value(self, variables)


# A name or an indexed name, and what it stands for.
Definition = tuple[Node, Node]


class Placed(Node):
    """A node that an error can point at. Its place has no say in whether two trees are equal."""

    place = 0


class SpelledOut(Node):
    """A tree without sums, indices or definitions, which remembers how it was written."""

    written: Node | None = None
    definitions: tuple[Definition, ...] = ()


def placed(place: int, kind: int, text: str, *parts: Node) -> Node:
    node = Placed(kind, text, parts)
    node.place = place
    return node


def with_parts(node: Node, parts: Sequence[Node]) -> Node:
    if isinstance(node, Placed):
        return placed(node.place, node.kind, node.text, *parts)
    return Node(node.kind, node.text, tuple(parts))


def whole(number: int) -> Node:
    digits = Node(NUMBER, str(abs(number)))
    return Node(NEGATIVE, "", (digits,)) if number < 0 else digits


def series(name: str, terms: Sequence[Node], count: int) -> Node:
    """The sum, prod or mean of these terms. A mean divides by `count`."""
    total = Node(CHAIN, ("*" if name == "prod" else "+") * (len(terms) - 1), tuple(terms))
    total = total if terms[1:] else terms[0]
    return Node(CHAIN, "/", (total, whole(count))) if name == "mean" else total


def cases(*parts: Node) -> Node:
    """A list of cases, which any cases within its last one continue."""
    if len(parts) % 2 and parts[-1].kind == CASES:
        parts = parts[:-1] + parts[-1].parts
    return Node(CASES, "", parts)


def _value(node: Node, variables: Mapping[str, Any]) -> Any:
    kind, text, parts = node
    if kind == VARIABLE:
        return variables[text]
    if not parts:
        return float(text) if kind == NUMBER else CONSTANTS[text]
    if kind == CHAIN:
        result = _value(parts[0], variables)
        for operator, part in zip(text, parts[1:], strict=True):
            result = OPERATORS[operator](result, _value(part, variables))
        return result
    values = [_value(part, variables) for part in parts]
    if kind == COMPARISON:
        return _all(*map(_compared, text.split(), values, values[1:]))
    if kind == LOGIC:
        return _all(*values) if text == "and" else _any(*values) if text == "or" else 1 - values[0]
    if kind == CASES:
        return _first_case(values)
    if kind == SWITCH:
        return np.where((on := _all(*values[:-1])) == 0, 0.0, on * values[-1])
    return np.negative(*values) if kind == NEGATIVE else FUNCTIONS[text or "pow"][0](*values)


def _compared(relation: str, left: Any, right: Any) -> Any:
    """1 or 0, or undefined if a side is."""
    return np.where(np.isnan(left) | np.isnan(right), np.nan, RELATIONS[relation](left, right))


def _all(*conditions: Any) -> Any:
    return reduce(lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b), conditions)


def _any(*conditions: Any) -> Any:
    return 1 - _all(*(1 - each for each in conditions))


def _first_case(values: list[Any]) -> Any:
    result = values.pop() if len(values) % 2 else np.nan
    while values:
        value, condition = values.pop(), values.pop()
        result = np.where(condition == 1, value, np.where(condition == 0, result, np.nan))
    return result
