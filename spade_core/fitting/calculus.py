"""A formula's slopes, and the parameters that enter it linearly.

Differences of the whole formula would need a step that suits each parameter, and would be too
rough to tell a hard fit from one whose parameters cannot be told apart.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from spade_core.reading.formulas import tree
from spade_core.reading.formulas.tree import Node

Slopes = dict[str, Any]
STEP = 6e-6
# Each function's slope, from its argument and its value.
KNOWN: dict[str, Callable[[Any, Any], Any]] = {
    "exp": lambda u, value: value,
    "ln": lambda u, value: 1 / u,
    "log10": lambda u, value: 1 / (u * math.log(10)),
    "log2": lambda u, value: 1 / (u * math.log(2)),
    "sqrt": lambda u, value: 0.5 / value,
    "sin": lambda u, value: np.cos(u),
    "cos": lambda u, value: -np.sin(u),
    "tanh": lambda u, value: 1 - value**2,
    "atan": lambda u, value: 1 / (1 + u**2),
    "abs": lambda u, value: np.sign(u),
    **dict.fromkeys(("floor", "ceil", "round", "sign", "heaviside"), lambda u, value: 0.0),
}


def names_in(node: Node) -> list[str]:
    return [part.text for part in node.walk() if part.kind == tree.VARIABLE]


def is_sum(node: Node) -> bool:
    return node.kind == tree.CHAIN and node.text[0] in "+-"


def is_power(node: Node) -> bool:
    return node.kind == tree.POWER or node[:2] == (tree.CALL, "pow")


def slopes(node: Node, values: Mapping[str, Any], names: Collection[str]) -> tuple[Any, Slopes]:
    """The value, and its slope along each of `names` that it depends on."""
    with np.errstate(all="ignore"):
        return _slopes(node, values, names)


def _slopes(node: Node, values: Mapping[str, Any], names: Collection[str]) -> tuple[Any, Slopes]:
    if not node.parts or node.kind in tree.CONDITIONS:
        wanted = node.kind == tree.VARIABLE and node.text in names
        return np.asarray(node.value(values)), {node.text: 1.0} if wanted else {}
    parts = [_slopes(part, values, names) for part in node.parts]
    if node.kind == tree.CHAIN:
        value, found = parts[0]
        for sign, (other, others) in zip(node.text, parts[1:], strict=True):
            before, value = value, tree.OPERATORS[sign](value, other)
            if sign == "*":
                found, others = _times(found, other), _times(others, before)
            elif sign == "/":
                found, others = _times(found, 1 / other), others and _times(others, -value / other)
            elif sign == "-":
                others = _times(others, -1.0)
            found = _added(found, others)
        return value, found
    arguments = [argument for argument, _ in parts]
    value, found = _applied(node, arguments), {}
    for index, (_, inner) in enumerate(parts):
        if inner:
            chained = _times(inner, _outer_slope(node, arguments, index, value))
            found = _added(found, {name: _defined(slope) for name, slope in chained.items()})
    return value, found


def _times(found: Slopes, factor: Any) -> Slopes:
    return {name: slope * factor for name, slope in found.items()}


def _added(found: Slopes, others: Slopes) -> Slopes:
    return found | {n: found[n] + slope if n in found else slope for n, slope in others.items()}


def _defined(slope: Any) -> Any:
    """The slope, with 0 where 0 meets infinity, as in x^b at x = 0 or in a piece not taken."""
    gaps = np.isnan(slope)
    return np.where(gaps, 0.0, slope) if gaps.any() else slope


def _applied(node: Node, arguments: Sequence[Any]) -> Any:
    given = {str(index): argument for index, argument in enumerate(arguments)}
    return tree.with_parts(node, [Node(tree.VARIABLE, name) for name in given]).value(given)


def _with(arguments: list[Any], index: int, other: Any) -> list[Any]:
    return [*arguments[:index], other, *arguments[index + 1 :]]


def _outer_slope(node: Node, arguments: list[Any], index: int, value: Any) -> Any:
    u = arguments[index]
    if node.kind == tree.NEGATIVE:
        return -1.0
    if is_power(node):
        return value * np.log(arguments[0]) if index else arguments[1] * u ** (arguments[1] - 1)
    if node.kind in (tree.CASES, tree.SWITCH):
        # Whether this piece is the one that is taken. A condition has no slope to pass on.
        on, off = (_applied(node, _with(arguments, index, piece)) for piece in (1.0, 0.0))
        return on - off
    if node.text in ("min", "max"):
        earlier = sum(other == value for other in arguments[:index])
        return 1.0 * (u == value) * (earlier == 0)
    if node.text == "mod":
        return -np.floor(arguments[0] / u) if index else 1.0
    if node.kind == tree.CALL and node.text in KNOWN:
        return KNOWN[node.text](u, value)
    step = STEP * np.where(u == 0, 1.0, np.abs(u))
    above, below = (
        _applied(node, _with(arguments, index, moved)) for moved in (u + step, u - step)
    )
    return (above - below) / ((u + step) - (u - step))


def linear(node: Node, names: Sequence[str]) -> list[str]:
    """Many of the names, such that the formula is linear in all of them at once."""
    alone = [name for name in names if _degree(node, {name}) <= 1]

    def grown(order: Sequence[str]) -> list[str]:
        chosen: list[str] = []
        for name in order:
            chosen += [name] * (_degree(node, {*chosen, name}) <= 1)
        return chosen

    return max(grown(alone), grown(alone[::-1]), key=len)


def _degree(node: Node, names: Collection[str]) -> float:
    if not node.parts:
        return node.kind == tree.VARIABLE and node.text in names
    degrees = [_degree(part, names) for part in node.parts]
    if is_sum(node) or node.kind == tree.NEGATIVE:
        return max(degrees)
    if node.kind in (tree.CASES, tree.SWITCH):
        # A condition that holds one of the names has an infinite degree.
        return max(degrees)
    if node.kind == tree.CHAIN:
        signed = zip("*" + node.text, degrees, strict=True)
        return sum(math.inf if sign == "/" and degree else degree for sign, degree in signed)
    return math.inf if any(degrees) else 0
