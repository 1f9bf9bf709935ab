"""A tree as it was understood: in LaTeX, and in plain text with every product spelled out."""

import re
from collections.abc import Callable

from spade_core.reading.formulas import tree
from spade_core.reading.formulas.parsing import TypedConstraint
from spade_core.reading.formulas.spelling import GREEK
from spade_core.reading.formulas.tree import Definition, Node

LOGIC, COMPARISON, SUM, SIGNED, PRODUCT, POWER, ATOM = range(7)
RELATIONS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
FENCES = {
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
    "gamma": (r"\Gamma\left(", r"\right)"),
}


def _binding(node: Node) -> int:
    if node.kind == tree.CHAIN:
        return SUM if node.text[0] in "+-" else PRODUCT
    loose = {tree.LOGIC: LOGIC, tree.COMPARISON: COMPARISON}
    return {**loose, tree.NEGATIVE: SIGNED, tree.POWER: POWER}.get(node.kind, ATOM)


def _leading_sign(node: Node) -> bool:
    return node.kind == tree.NEGATIVE or (node.kind == tree.CHAIN and _leading_sign(node.parts[0]))


def _needs_brackets(parent: Node, index: int) -> bool:
    part, binding = parent.parts[index], _binding(parent)
    if index and binding >= SUM and _leading_sign(part):
        return True
    if binding == PRODUCT and not index:
        return _binding(part) in (LOGIC, COMPARISON, SUM, PRODUCT)
    return _binding(part) <= (PRODUCT if binding == SIGNED else binding)


def _as_written(node: Node) -> tuple[Node, tuple[Definition, ...]]:
    if isinstance(node, tree.SpelledOut) and node.written:
        return node.written, node.definitions
    return node, ()


def plain(node: Node) -> str:
    """The formula as plain text, which parses to the same tree."""
    node, definitions = _as_written(node)
    text = f"({_plain(node)})" if node.kind in tree.CONDITIONS else _plain(node)
    defined = ", ".join(f"{_plain(head)} = {_plain(value)}" for head, value in definitions)
    return f"{text} where {defined}" if defined else text


def _plain(node: Node) -> str:
    texts = [_plain(part) for part in node.parts]
    if node.kind in (tree.CALL, tree.SERIES):
        return f"{node.text}({', '.join(texts)})"
    if node.kind == tree.CASES:
        return f"{'if' if len(texts) == 3 else 'piecewise'}({', '.join(texts)})"
    if node.kind in (tree.INDEXED, tree.LIST):
        return f"{node.text}[{', '.join(texts)}]"
    if node.kind == tree.RANGE:
        return f"{node.text}={'..'.join(texts)}"
    parts = [f"({text})" if _needs_brackets(node, i) else text for i, text in enumerate(texts)]
    if node.kind == tree.LOGIC:
        return "not " * (node.text == "not") + f" {node.text} ".join(parts)
    if node.kind == tree.COMPARISON:
        signs = [f" {'==' if sign == '=' else sign} " for sign in node.text.split()]
        return "".join(map(str.__add__, ["", *signs], parts))
    if node.kind == tree.CHAIN:
        signs = [f" {sign} " if sign in "+-" else sign for sign in node.text]
        return "".join(map(str.__add__, ["", *signs], parts))
    return "-" + parts[0] if node.kind == tree.NEGATIVE else "^".join(parts) or node.text


def latex(node: Node) -> str:
    """The formula in LaTeX. No name can be a command, as none holds a backslash."""
    node, definitions = _as_written(node)
    defined = r",\ ".join(f"{_latex(head)} = {_latex(value)}" for head, value in definitions)
    return _latex(node) + rf",\quad {defined}" * bool(defined)


def _latex(node: Node) -> str:
    if node.kind == tree.NUMBER:
        digits, _, power = node.text.lower().partition("e")
        return rf"{digits}{{\times}}10^{{{int(power)}}}" if power else digits
    if not node.parts:
        return r"\mathrm{e}" if node[:2] == (tree.CONSTANT, "e") else name(node.text)
    if node.kind in NOTATIONS:
        return NOTATIONS[node.kind](node)
    if node[:2] == (tree.CALL, "factorial"):
        return _latex(node.parts[0]).join(("", "!") if _is_name(node.parts[0]) else ("(", ")!"))
    if node.kind == tree.CALL:
        usual = rf"\operatorname{{{node.text}}}\left(", r"\right)"
        return ", ".join(map(_latex, node.parts)).join(FENCES.get(node.text, usual))
    if node.kind == tree.NEGATIVE:
        return "-" + _part(node, 0)
    if node.kind == tree.POWER:
        return f"{{{_part(node, 0)}}}^{{{_latex(node.parts[1])}}}"
    if _binding(node) == PRODUCT:
        return _product(node)
    return " ".join(f"{sign} {_part(node, i)}".strip() for i, sign in enumerate(" " + node.text))


def _part(node: Node, index: int) -> str:
    part = node.parts[index]
    with_power = node.kind == tree.POWER and part.kind == tree.NUMBER and "e" in part.text.lower()
    # A sum sign would seem to reach over the factors that follow it.
    followed = _binding(node) == PRODUCT and index < len(node.parts) - 1
    reaching = _ends_in_series(part) and (followed or node.kind == tree.POWER)
    bracketed = with_power or reaching or _needs_brackets(node, index)
    return rf"\left({_latex(part)}\right)" if bracketed else _latex(part)


def _is_name(node: Node) -> bool:
    return node.kind in (tree.VARIABLE, tree.INDEXED) or node.text.isdigit()


def _ends_in_series(node: Node) -> bool:
    return node.kind == tree.SERIES or (
        node.kind == tree.NEGATIVE and _ends_in_series(node.parts[0])
    )


def _series(node: Node) -> str:
    term, *ranges = node.parts
    sign = {"sum": r"\sum", "prod": r"\prod"}.get(node.text, r"\operatorname*{mean}")
    signs = "".join(
        f"{sign}_{{{name(index)}={_latex(low)}}}^{{{_latex(high)}}}"
        for _, index, (low, high) in ranges
    )
    loose = _binding(term) <= SIGNED or (node.text == "prod" and term.kind == tree.CHAIN)
    return signs + (rf"\left({_latex(term)}\right)" if loose else f" {_latex(term)}")


def _indexed(node: Node) -> str:
    stem = name(node.text)
    return f"{{{stem}}}_{{{','.join(map(_latex, node.parts))}}}"


def _cases(node: Node) -> str:
    parts = [_latex(part) for part in node.parts]
    rows = [rf"{b} & \text{{if }} {a}" for a, b in zip(parts[::2], parts[1::2], strict=False)]
    last = parts[-1] if len(parts) % 2 else r"\text{undefined}"
    rows.append(rf"{last} & \text{{otherwise}}")
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"


def _comparison(node: Node) -> str:
    signs = ["", *(RELATIONS.get(relation, relation) for relation in node.text.split())]
    return " ".join(f"{sign} {_part(node, i)}" for i, sign in enumerate(signs))


def _logic(node: Node) -> str:
    parts = (_part(node, index) for index in range(len(node.parts)))
    return r"\text{not }" * (node.text == "not") + rf"\text{{ {node.text} }}".join(parts)


def _list(node: Node) -> str:
    if all(part.kind == tree.LIST for part in node.parts):
        rows = (" & ".join(map(_latex, row.parts)) for row in node.parts)
        return r"\left[\begin{smallmatrix} " + r" \\ ".join(rows) + r" \end{smallmatrix}\right]"
    return rf"\left[{', '.join(map(_latex, node.parts))}\right]"


NOTATIONS: dict[int, Callable[[Node], str]] = {
    **{tree.SERIES: _series, tree.INDEXED: _indexed, tree.LIST: _list},
    **{tree.CASES: _cases, tree.COMPARISON: _comparison, tree.LOGIC: _logic},
}


def _product(node: Node) -> str:
    """Each run of factors, over the divisors that follow it."""

    def joined(indices: range, alone: bool) -> str:
        if alone and len(indices) == 1:
            return _latex(node.parts[indices[0]])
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
    index = re.sub(r"(?<=[0-9])_(?=[0-9])", ",", index)
    return stem + (r"_{\text{" + index.replace("_", r"\_") + "}}" if "_" in text or index else "")


def comparison(found: TypedConstraint) -> str:
    each = "".join(
        rf"\ \ ({name(index)} = {_latex(low)}, \ldots, {_latex(high)})"
        for _, index, (low, high) in found.ranges
    )
    defined = "".join(rf",\ {_latex(head)} = {_latex(value)}" for head, value in found.definitions)
    return _latex(found.written) + each + defined
