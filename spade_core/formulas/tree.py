"""What a formula may hold, and its value on arrays."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

NUMBER, CONSTANT, VARIABLE, CHAIN, NEGATIVE, POWER, CALL = range(7)
CONSTANTS = {"pi": math.pi, "e": math.e}
OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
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


class Node(NamedTuple):
    kind: int
    # A number's digits or a name. Of a chain, the operators between its parts: + and -, or * and /.
    text: str = ""
    parts: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def operations(self) -> int:
        return sum(max(len(node.parts) - 1, 1) for node in self.walk() if node.parts)

    def value(self, variables: Mapping[str, Any]) -> Any:
        """In floats, so that nothing can take long: too large is infinite, and undefined is NaN."""
        with np.errstate(all="ignore"):
            return _value(self, variables)


def _value(node: Node, variables: Mapping[str, Any]) -> Any:
    kind, text, parts = node
    if kind == VARIABLE:
        return variables[text]
    if not parts:
        return float(text) if kind == NUMBER else CONSTANTS[text]
    result = _value(parts[0], variables)
    if kind == CHAIN:
        for operator, part in zip(text, parts[1:], strict=True):
            result = OPERATORS[operator](result, _value(part, variables))
        return result
    operation = np.negative if kind == NEGATIVE else FUNCTIONS[text or "pow"][0]
    return operation(result, *(_value(part, variables) for part in parts[1:]))
