"""Spells a tree out: each sum term by term, and each index and defined name as its value."""

from collections.abc import Iterator, Mapping, Sequence

from spade_core.reading.formulas import families, tree
from spade_core.reading.formulas.families import USUAL_INDICES
from spade_core.reading.formulas.indexing import Indexing
from spade_core.reading.formulas.tree import Node

MAX_OPERATIONS = 2_000
# These bound the work on a formula that is far past its limits.
MAX_STEPS, MAX_LEVELS, MOST_INDICES = 25 * MAX_OPERATIONS, 320, 10
Scope = Mapping[str, int]


class Expansion:
    """Spells out the trees that `indexing` has prepared, and notes the variables' `places`."""

    def __init__(self, indexing: Indexing, trees: Sequence[Node]) -> None:
        self.indexing, self.refuse = indexing, indexing.refuse
        values = [value for _, value in indexing.definitions.values()]
        self._indices = {name for each in (*trees, *values) for name in each.names(tree.RANGE)}
        self._stems = {stem.casefold(): stem for stem in sorted(indexing.stems)}
        self._members = {stem: families.members(stem, indexing.known) for stem in indexing.stems}
        self.used: dict[str, set[families.Indices]] = {stem: set() for stem in indexing.stems}
        self.places: dict[str, int] = {}
        self._steps = self._level = 0

    def spelled_out(self, node: Node, scope: Scope) -> Node:
        # Each range of a sum takes Python's stack deeper too.
        levels = 1 + len(node.parts) * (node.kind == tree.SERIES)
        self._steps += 1
        self._level += levels
        if self._steps > MAX_STEPS:
            self.refuse(f"this has more operations than the limit of {MAX_OPERATIONS:,}", node)
        if self._level > MAX_LEVELS:
            self.refuse("these definitions go round in a circle, or are nested too deep", node)
        if node.kind == tree.VARIABLE:
            done = self._name(node, scope)
        elif node.kind == tree.INDEXED:
            done = self._indexed(node, [self._whole(part, scope) for part in node.parts])
        elif node.kind == tree.SERIES:
            done = self._series(node, scope)
        elif node.kind == tree.CASES:
            done = self._cases(node, scope)
        else:
            parts = tuple([self.spelled_out(part, scope) for part in node.parts])
            done = _switched(Node(node.kind, node.text, parts))
        self._level -= levels
        return done

    def scopes(self, ranges: Sequence[Node], scope: Scope) -> Iterator[Scope]:
        """Each choice of the indices. A range may depend on those before it."""
        if not ranges:
            yield scope
            return
        if len(ranges) > MOST_INDICES:
            self.refuse(f"a sum may have {MOST_INDICES} indices", ranges[0])
        low, high = (self._whole(limit, scope) for limit in ranges[0].parts)
        if high - low > MAX_OPERATIONS:
            reason = f"this sum has {high - low + 1:,} terms, and the limit is {MAX_OPERATIONS:,}"
            self.refuse(reason, ranges[0])
        if high < low and not any(n.text in scope for n in ranges[0].walk()):
            self.refuse(f"this sum has no terms: it goes from {low} up to {high}", ranges[0])
        for index in range(low, high + 1):
            yield from self.scopes(ranges[1:], {**scope, ranges[0].text: index})

    def _series(self, node: Node, scope: Scope) -> Node:
        term, *ranges = node.parts
        for index in (each.text for each in ranges):
            if term.names() and index not in node.names():
                reason = f"this sum's term does not use {index}; write an index as x_{index}"
                self.refuse(reason, node)
        terms = [self.spelled_out(term, inner) for inner in self.scopes(ranges, scope)]
        neutral = tree.whole(int(node.text == "prod"))
        kept = [term for term in terms if term != neutral] or [neutral]
        return tree.series(node.text, kept, len(terms))

    def _cases(self, node: Node, scope: Scope) -> Node:
        """The cases that the indices leave open. The others may name what does not exist."""
        kept: list[Node] = []
        last = node.parts[-1:] * (len(node.parts) % 2)
        for written, value in zip(node.parts[::2], node.parts[1::2], strict=False):
            condition = self.spelled_out(written, scope)
            holds = None if condition.names() else condition.value({})
            if holds == 1:
                last = (value,)
                break
            if holds != 0:
                kept += [condition, self.spelled_out(value, scope)]
        if not kept and not last:
            self.refuse("none of these cases holds; add one for otherwise", node)
        kept += [self.spelled_out(value, scope) for value in last]
        return Node(tree.CASES, "", tuple(kept)) if kept[1:] else kept[0]

    def _whole(self, node: Node, scope: Scope) -> int:
        for name in (n for n in node.walk() if n.kind == tree.VARIABLE):
            if name.text not in {*scope, *self.indexing.definitions}:
                if name.text in self._indices | USUAL_INDICES:
                    self.refuse(_free_index(name.text), name)
                reason = f"{name.text} is a variable, so it cannot be an index or a sum's limit"
                self.refuse(reason, name)
        done = self.spelled_out(node, scope)
        value = float("nan") if done.names() else float(done.value({}))
        if not value.is_integer() or abs(value) > 1e15:
            self.refuse("an index, or a sum's limit, must be a whole number below 1e15", node)
        return int(value)

    def _name(self, node: Node, scope: Scope) -> Node:
        name, (stem, indices) = node.text, families.split(node.text)
        if name in scope:
            return tree.whole(scope[name])
        if name in self._indices:
            self.refuse(_free_index(name), node)
        head, value = self.indexing.definitions.get(name, (None, None))
        if head and value and not head.parts and value.kind != tree.LIST:
            return self.spelled_out(value, {})
        if head or (
            name in self.used and not (self.indexing.model and name in self.indexing.known)
        ):
            self.refuse(f"{name} has indices elsewhere, so it needs one here: {name}_1", node)
        typed = name[: len(stem)]
        defined = self.indexing.definitions.get(typed)
        listed = defined and (defined[0].parts or defined[1].kind == tree.LIST)
        if indices and (stem in self._stems or listed):
            family = typed if listed or typed in self.used else self._stems[stem]
            return self._indexed(tree.placed(node.place, tree.INDEXED, family), indices)
        return self._variable(name, node)

    def _indexed(self, node: Node, indices: Sequence[int]) -> Node:
        stem, at = node.text, tuple(indices)
        shown = f"{stem}[{', '.join(map(str, at))}]"
        if stem in self.indexing.definitions:
            head, value = self.indexing.definitions[stem]
            if head.parts and len(head.parts) == len(at):
                scope = {n.text: i for n, i in zip(head.parts, at, strict=True)}
                return self.spelled_out(value, scope)
            first = self.indexing.first
            for index in at:
                if value.kind != tree.LIST or not 0 <= index - first < len(value.parts):
                    self.refuse(f"there is no {shown}; lists start at {first}", node)
                value = value.parts[index - first]
            if value.kind == tree.LIST:
                self.refuse(f"{shown} is a list, so it needs another index", node)
            return self.spelled_out(value, {})
        if min(at) < 0 or max(at) >= 10**9:
            self.refuse(f"there is no {shown}: an index is from 0 to 999,999,999", node)
        if len(next(iter(self.used[stem]), at)) != len(at):
            self.refuse(f"{stem} has another number of indices elsewhere, as in {stem}[1,2]", node)
        self.used[stem].add(at)
        return self._variable(self._member(stem, at), node)

    def _member(self, stem: str, at: families.Indices) -> str:
        """A member's name, spelled like the known members of its family."""
        known = self._members[stem]
        if len(at) == 1 and any(name[len(stem)] == "_" for name in known.values()):
            return known.get(at, f"{stem}_{at[0]}")
        return known.get(at) or families.member(stem, at)

    def _variable(self, name: str, node: Node) -> Node:
        self.places.setdefault(name, node.place)
        return Node(tree.VARIABLE, name)

    def check_count(self) -> None:
        """Refuse an index that passes the count, as x_{i+1} does if it reaches x11 of 10."""
        size = self.indexing.size
        for stem, used in self.used.items() if self.indexing.counted else ():
            known = self._members[stem]
            most = max((len(set(axis)) for axis in zip(*used, strict=True)), default=0)
            if most > size if size else len(known) > 1 and used - known.keys():
                last = self._member(stem, max(used))
                self.refuse(
                    f"there are {size or len(known)} of {stem}, but this uses {most}, "
                    f"up to {last}. Give the sum its limits, such as i=1..n-1",
                    tree.placed(self.places[last], tree.VARIABLE, last),
                )


def _free_index(index: str) -> str:
    return (
        f"the index {index} is in no sum over it. A sum sign reaches only to the next + or -, so "
        f"bracket the whole term, as in sum(x_{index}^2 + x_{index}, {index}=1..10). After a "
        f"constraint, add for {index}=1..10"
    )


def _switched(node: Node) -> Node:
    """A product such as (x > 0)*ln(x) as a SWITCH, and any other node as it is."""
    if node.kind != tree.CHAIN or node.text[0] in "+-":
        return node
    parts, switches = list(node.parts), []
    for at, (operator, part) in enumerate(zip("*" + node.text, node.parts, strict=True)):
        inner = part.parts[0] if part.kind == tree.NEGATIVE else part
        switch = inner.kind in tree.CONDITIONS or inner[:2] == (tree.CALL, "heaviside")
        if switch and operator == "*":
            switches.append(part)
            parts[at] = tree.whole(1)
    if not switches:
        return node
    return Node(tree.SWITCH, "", (*switches, node._replace(parts=tuple(parts))))
