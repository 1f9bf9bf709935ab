"""Settles what a sum leaves unsaid: which index it runs over, and how far."""

from collections.abc import Collection, Iterator, Sequence

from spade_core.reading.formulas import families, tree
from spade_core.reading.formulas.context import Context
from spade_core.reading.formulas.families import COUNTS, USUAL_COUNT, USUAL_INDICES
from spade_core.reading.formulas.tree import Definition, Node


class Indexing:
    """Gives each sum its indices and limits, and each count such as n a definition.

    A count is what the text defines, or else the context's size, or that of the known names.
    """

    def __init__(self, context: Context, definitions: Sequence[Definition]) -> None:
        self.context, self.refuse = context, context.refuse
        self.known, self.size, self.model = context.known, context.size, context.model
        self.definitions = {h.text: (h, v) for h, v in definitions if v.kind != tree.RANGE}
        # As in Σ x_i, i = 1..10.
        self._ranges = {value.text: value for _, value in definitions if value.kind == tree.RANGE}
        self._unused = dict(self._ranges)
        self.stems: set[str] = set()
        self._count_name = USUAL_COUNT
        self.first = 1  # the index of a list's first entry
        self.counted = False  # whether `size` or the known names gave a count

    def prepared(self, trees: Sequence[Node]) -> list[Node]:
        """The trees, and the definitions too, with all that they leave unsaid settled."""
        sides = Node(tree.LIST, "", tuple(trees))
        from_0 = any(n.kind == tree.RANGE and n.parts[:1] == (tree.whole(0),) for n in sides.walk())
        # The known names of constraints are all the variables.
        if self.context.constraints:
            from_0 = from_0 or any(0 in families.split(name)[1] for name in self.known)
        self.first = int(not from_0 and "range(" not in self.context.text)
        spare = (COUNTS & sides.names()).difference(self.known) if not self.model else set()
        self._count_name = max(spare, default=USUAL_COUNT)
        written = [self._settled(each) for each in trees]
        for name, (head, value) in self.definitions.items():
            self.definitions[name] = head, self._settled(value, [part.text for part in head.parts])
        for name, index in self._unused.items():
            self.refuse(f"no sum runs over {name}; give a variable's range apart", index)
        self._define_counts([*written, *(value for _, value in self.definitions.values())])
        return written

    def _settled(self, node: Node, bound: Collection[str] = ()) -> Node:
        """The tree, in which each sum names its indices and their limits."""
        if node.kind == tree.SERIES:
            term, *ranges = node.parts
            term, ranges = (term, ranges) if ranges else self._implied(node, bound)
            inner = self._settled(term, {*bound, *(each.text for each in ranges)})
            parts = [inner, *(self._settled(self._limited(each, inner), bound) for each in ranges)]
        else:
            parts = [self._settled(part, bound) for part in node.parts]
        self.stems |= {node.text} if node.kind == tree.INDEXED else set()
        return tree.with_parts(node, parts)

    def _implied(self, series: Node, bound: Collection[str]) -> tuple[Node, list[Node]]:
        term, place = series.parts[0], series.place
        used = [name for name in dict.fromkeys(_free(term, True)) if name not in COUNTS]
        indices = [name for name in used if name not in bound] or used[:1] * (len(used) == 1)
        if indices:
            return term, [tree.placed(place, tree.RANGE, index) for index in indices]
        # As in NumPy's sum(x**2), where x is all the variables.
        names = set(_free(term)) - COUNTS - USUAL_INDICES - set(bound)
        lists = {name for name in names if self._shape(name)}
        unknown = names - self.definitions.keys()
        if used or self.model or len(unknown) != 1 or not min(unknown).isalpha():
            reason = "this sum or product does not say what it runs over; write sum(x_i^2, i=1..10)"
            self.refuse(reason, series)
        index = next((name for name in "ijk" if name not in bound), "l")
        return _with_index(term, unknown | lists, index), [tree.placed(place, tree.RANGE, index)]

    def _limited(self, index: Node, term: Node) -> Node:
        """A range with its limits."""
        if index.parts:
            return index
        if index.text in self._ranges:
            self._unused.pop(index.text, None)
            return self._ranges[index.text]
        place, alone = index.place, Node(tree.VARIABLE, index.text)
        spans = {
            span
            for node in term.walk()
            if node.kind == tree.INDEXED and alone in node.parts
            if (span := self._span(node.text, node.parts.index(alone)))
        }
        given = [name for name in sorted(COUNTS) if name in self.definitions]
        by_names = self.context.constraints or not given
        if by_names and len(spans) == 1 and (not self.size or min(spans)[0] == 0):
            self.counted = True
            return tree.placed(place, tree.RANGE, index.text, *map(tree.whole, spans.pop()))
        count = tree.placed(place, tree.VARIABLE, given[0] if given else self._count_name)
        if count.text in self.known or len(given) > 1 or len(spans) > 1:
            self.refuse("this sum needs its limits, as in sum(x_i^2, i=1..10)", index)
        return tree.placed(place, tree.RANGE, index.text, tree.whole(1), count)

    def _shape(self, name: str) -> list[int]:
        shape, (_, value) = [], self.definitions.get(name, (None, tree.whole(0)))
        while value.kind == tree.LIST:
            shape.append(len(value.parts))
            value = value.parts[0]
        return shape

    def _span(self, stem: str, axis: int) -> tuple[int, int] | None:
        """The first and last index of a list, or of known names that leave none out."""
        if shape := self._shape(stem)[axis:]:
            return self.first, self.first + shape[0] - 1
        found = sorted({at[axis] for at in families.members(stem, self.known) if at[axis:]})
        unbroken = len(found) > 1 and found[0] <= 1 and found[-1] - found[0] == len(found) - 1
        return (found[0], found[-1]) if unbroken else None

    def _define_counts(self, trees: Sequence[Node]) -> None:
        """Define each name in a limit that has no value yet, and n where it stands beside a sum."""
        nodes = [node for each in trees for node in each.walk()]
        ranges = [node for node in nodes if node.kind == tree.RANGE]
        taken = {*self.definitions, *self.known, *self.stems, *(each.text for each in ranges)}
        names = [node for node in nodes if node.kind == tree.VARIABLE and node.text not in taken]
        limits = {name for each in ranges for name in _free(each)} - taken
        beside = COUNTS if ranges and not self.model else set()
        if not (counts := [node for node in names if node.text in limits | beside]):
            return
        if len(limits) > 1:
            listed = ", ".join(f"{name} = 10" for name in sorted(limits))
            self.refuse(f"the sums have several counts; add them, as in where {listed}", counts[0])
        count = tree.whole(self._count(counts[0], bool(limits)))
        for node in counts:
            if limits and node.text not in limits and node.text in "dD":
                self.refuse(f"is {node.text} the sum's count? Give it a value or a range", node)
            self.definitions[node.text] = Node(tree.VARIABLE, node.text), count
        self.counted = True

    def _count(self, name: Node, in_limits: bool) -> int:
        spans = {self._span(stem, 0) for stem in self.stems} - {None}
        if self.size:
            return self.size
        if len(spans) == 1 and (span := spans.pop()):
            return span[1] - span[0] + 1
        if not in_limits:
            reason = f'is {name.text} the count of this sum? If so, add "where {name.text} = 10"'
            self.refuse(f"{reason}; if it is a variable, rename it or name it in a header", name)
        dimension = "" if self.model else " (or, in a command, give --dimension 10)"
        return self.refuse(
            "nothing says how many terms this sum or product has. End the formula with "
            f'"where {name.text} = 10"{dimension}, or write numbers, as in sum(x_i^2, i=1..10)',
            name,
        )


def _free(node: Node, as_index: bool = False) -> Iterator[str]:
    """The names that no sum within binds; with `as_index`, only those in indices."""
    if node.kind == tree.VARIABLE and not as_index:
        yield node.text
    if node.kind == tree.SERIES and not node.parts[1:]:
        return
    bound = {part.text for part in node.parts if part.kind == tree.RANGE}
    for part in node.parts:
        names = _free(part, as_index and node.kind != tree.INDEXED)
        yield from (name for name in names if name not in bound)


def _with_index(node: Node, stems: Collection[str], index: str) -> Node:
    if node.kind == tree.VARIABLE and node.text in stems:
        return tree.placed(node.place, tree.INDEXED, node.text, Node(tree.VARIABLE, index))
    if node.kind == tree.SERIES or not node.parts:
        return node
    return tree.with_parts(node, [_with_index(part, stems, index) for part in node.parts])
