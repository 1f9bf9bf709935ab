"""A tree as it was understood: in LaTeX, and in plain text with every product spelled out."""

import re

from spade_core.formulas import tree
from spade_core.formulas.parsing import Comparison
from spade_core.formulas.tree import Node

SUM, SIGNED, PRODUCT, POWER, ATOM = range(5)
RELATIONS = {"<=": r"\le", ">=": r"\ge"}
GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi "
    "omega pi"
)
FENCES = {
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
}


def _binding(node: Node) -> int:
    if node.kind == tree.CHAIN:
        return SUM if node.text[0] in "+-" else PRODUCT
    return {tree.NEGATIVE: SIGNED, tree.POWER: POWER}.get(node.kind, ATOM)


def _leading_sign(node: Node) -> bool:
    return node.kind == tree.NEGATIVE or (node.kind == tree.CHAIN and _leading_sign(node.parts[0]))


def _needs_brackets(parent: Node, index: int) -> bool:
    part, binding = parent.parts[index], _binding(parent)
    if index and _leading_sign(part):
        return True
    if binding == PRODUCT and not index:
        return _binding(part) in (SUM, PRODUCT)
    return _binding(part) <= (PRODUCT if binding == SIGNED else binding)


def plain(node: Node) -> str:
    """It parses to the same tree."""
    if node.kind == tree.CALL:
        return f"{node.text}({', '.join(map(plain, node.parts))})"
    parts = [
        f"({plain(p)})" if _needs_brackets(node, i) else plain(p) for i, p in enumerate(node.parts)
    ]
    if node.kind == tree.CHAIN:
        signs = [f" {sign} " if sign in "+-" else sign for sign in node.text]
        return "".join(map(str.__add__, ["", *signs], parts))
    return "-" + parts[0] if node.kind == tree.NEGATIVE else "^".join(parts) or node.text


def latex(node: Node) -> str:
    """Names hold only letters, digits and underscores, so none can be a command."""
    if node.kind == tree.NUMBER:
        digits, _, power = node.text.lower().partition("e")
        return rf"{digits}{{\times}}10^{{{int(power)}}}" if power else digits
    if not node.parts:
        return r"\mathrm{e}" if node[:2] == (tree.CONSTANT, "e") else name(node.text)
    if node.kind == tree.CALL:
        usual = rf"\operatorname{{{node.text}}}\left(", r"\right)"
        return ", ".join(map(latex, node.parts)).join(FENCES.get(node.text, usual))
    if node.kind == tree.NEGATIVE:
        return "-" + _part(node, 0)
    if node.kind == tree.POWER:
        return f"{{{_part(node, 0)}}}^{{{latex(node.parts[1])}}}"
    if _binding(node) == PRODUCT:
        return _product(node)
    return " ".join(f"{sign} {_part(node, i)}".strip() for i, sign in enumerate(" " + node.text))


def _part(node: Node, index: int) -> str:
    part = node.parts[index]
    with_power = node.kind == tree.POWER and part.kind == tree.NUMBER and "e" in part.text.lower()
    return (
        rf"\left({latex(part)}\right)"
        if with_power or _needs_brackets(node, index)
        else latex(part)
    )


def _product(node: Node) -> str:
    """Each run of factors, over the divisors that follow it."""

    def joined(indices: range, alone: bool) -> str:
        if alone and len(indices) == 1:
            return latex(node.parts[indices[0]])
        first, *rest = (_part(node, index) for index in indices)
        return first + "".join(
            (r" \cdot " if re.match(r"\{*[0-9.]", p) else r"\,") + p for p in rest
        )

    runs = []
    for run in re.finditer(r"(\*+)(/*)", "*" + node.text):
        above, below = (joined(range(*run.span(i)), bool(run[2])) if run[i] else "" for i in (1, 2))
        runs.append(rf"\frac{{{above}}}{{{below}}}" if below else above)
    return r" \cdot ".join(runs)


def name(text: str) -> str:
    stem, _, index = re.sub(r"^([^_0-9]+)([0-9]+)$", r"\1_\2", text).partition("_")
    stem = (
        rf"\{stem} " if stem in GREEK.split() else stem if len(stem) == 1 else rf"\text{{{stem}}}"
    )
    return stem + (r"_{\text{" + index.replace("_", r"\_") + "}}" if "_" in text or index else "")


def comparison(found: Comparison) -> str:
    signs = ["", *(RELATIONS.get(relation, relation) for relation in found.relations)]
    return " ".join(f"{sign} {latex(side)}" for sign, side in zip(signs, found.sides, strict=True))
