"""A typed problem: a formula with its ranges, whole-number variables, constraints and goal."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.digits import to_within
from spade_core.optimisers.contract.constraints import Constraint
from spade_core.optimisers.contract.feasibility import Feasibility
from spade_core.optimisers.contract.search import unbounded
from spade_core.optimisers.minimize import poles
from spade_core.optimisers.minimize.task import Task
from spade_core.reading.formulas import parsing, ranges
from spade_core.reading.formulas.naming import LETTERS
from spade_core.reading.formulas.parsing import Formula, TypedConstraint
from spade_core.reading.formulas.ranges import Range
from spade_core.reading.formulas.tokens import NAME, FormulaError, tokens
from spade_core.reading.formulas.tree import CHAIN, Node

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

MAX_CONSTRAINTS, MAX_INSTANCES = 50, 200
SEPARATOR = re.compile(r"[;\n]")
_TINY = np.finfo(float).smallest_subnormal
# The limits on the left side minus the right.
LIMITS = {
    "<=": (-np.inf, 0),
    "<": (-np.inf, -_TINY),
    ">=": (0, np.inf),
    ">": (_TINY, np.inf),
    "=": (0, 0),
}


def with_ranges(text: str, given: Sequence[Range], size: int | None = None) -> Formula:
    """The formula as its ranges settle it: by the names that they give, or else by their number."""
    if not given or given[0].name:
        complete = bool(given) and ranges.REST not in (each.name for each in given)
        return parsing.formula(text, ranges.names(given), size=size, constants=LETTERS * complete)
    read = partial(parsing.formula, text, size=size)
    try:
        plain = read()
    except FormulaError:
        # With a range of its own, a name such as k_i is one variable.
        lowered = [each.text for each in tokens(text, ()) if each.kind == NAME and "_" in each.text]
        with suppress(ValueError):
            if len((found := read(lowered)).variables) == len(given) and not size:
                return found
        if size or len(given) < 2:
            raise
        plain = (read := partial(read, size=len(given)))()
    if len(plain.variables) > len(given) == len({*plain.variables} - {*LETTERS}):
        return read(constants=LETTERS)
    return plain


def check_variables(formula: Formula) -> None:
    if not formula.variables:
        raise ValueError(f"the formula has no variable; it equals {formula.tree.value({}):g}")


class TypedProblem:
    def __init__(
        self,
        formula: Formula,
        bounds: Sequence[Range],
        integers: Sequence[str] = (),
        constraints: str = "",
        maximise: bool = False,
    ) -> None:
        """Semicolons, commas, line ends or "and" separate the `constraints`."""
        if maximise and formula.goal == "min":
            raise ValueError("the formula says to minimise, but the goal is to maximise; drop one")
        self.formula, self.names = formula, formula.variables
        self.sign = -1 if maximise or formula.goal == "max" else 1
        check_variables(formula)
        self.bounds = ranges.box(bounds, self.names)
        whole = {name for each in integers for name in ranges.covered(each, self.names)}
        self.integrality = [name in whole for name in self.names]
        for name, (low, high) in zip(self.names, self.bounds, strict=True):
            if name in whole and np.ceil(low) > high:
                raise ValueError(f"{name} is an integer, but its range holds no whole number")
        self.comparisons: list[TypedConstraint] = []
        self.operations = formula.tree.operations()
        for line in filter(None, (line.strip(", \t\r") for line in SEPARATOR.split(constraints))):
            self.comparisons += parsing.comparisons(line, self.names, formula.definitions)
            if len(self.comparisons) > MAX_CONSTRAINTS:
                raise ValueError(f"a problem may have {MAX_CONSTRAINTS} constraints")
            spelled = [instance for each in self.comparisons for instance in each.instances]
            if len(spelled) > MAX_INSTANCES:
                raise ValueError(f"constraints with for may stand for {MAX_INSTANCES} in all")
            sides = [side for instance in spelled for side in instance]
            self.operations = parsing.check_cost([formula.tree, *sides])
        self.constraints = [
            self._constraint(*sides, relation)
            for each in self.comparisons
            for instance in each.instances
            for sides, relation in zip(pairwise(instance), each.relations, strict=True)
        ]
        self.integers = np.flatnonzero(self.integrality).tolist()
        self.feasibility = Feasibility(self.constraints, self.bounds, self.integers)

    def __call__(self, points: Floats) -> Floats:
        """What is minimised."""
        return self.sign * self._values(self.formula.tree, points)

    def cost(self, points: Floats) -> Floats:
        """What is minimised, or infinity where a point is infeasible or has no value."""
        usable = self.feasibility.violations(points) == 0
        return np.where(usable, np.fmin(self(points), np.inf), np.inf)

    def judged(self, result: "OptimizeResult") -> "OptimizeResult":
        """The result, with whether it is `unbounded`. If so, it is no success."""
        smooth = np.flatnonzero(np.logical_not(self.integrality))
        pole = None
        if self.sign * result.fun < np.inf:
            pole = poles.near(self.cost, result.x, self.bounds, smooth, self.operations)
        if pole is None:
            return type(result)(result, unbounded=False)
        pole = np.where(np.abs(pole) < 1e-100 * np.ptp(self.bounds, axis=1), 0.0, pole)
        message = unbounded(self.sign, self.point_text(pole))
        ending = {"x": pole, "fun": -self.sign * np.inf, "success": False, "message": message}
        return type(result)(result | ending, unbounded=True)

    def point_text(self, x: Floats) -> str:
        """The point, to seven digits, or more if a millionth of a range needs them."""
        widths = np.ptp(self.bounds, axis=1)
        return ", ".join(
            f"{name} = {to_within(value, 1e-6 * width)}"
            for name, value, width in zip(self.names, x, widths, strict=True)
        )

    def task(self, **options: Any) -> Task:
        given: dict[str, Any] = {"integrality": self.integrality, "constraints": self.constraints}
        values = partial(self._values, self.formula.tree)
        return Task(values, self.bounds, batch=True, maximize=self.sign < 0, **given, **options)

    def notes_on(self, x: Floats) -> list[str]:
        """Notes on ranges that hold an answer back. A choice of 0 or 1 is always at an end."""
        kept = np.flatnonzero(~((self.bounds == [0, 1]).all(axis=1) & self.integrality))
        return ranges.notes_on_ends(x[kept], self.bounds[kept], [self.names[j] for j in kept])

    def _values(self, tree: Node, points: Floats) -> Floats:
        columns = dict(zip(self.names, np.moveaxis(points, -1, 0), strict=True))
        return np.broadcast_to(tree.value(columns), points.shape[:-1])

    def _constraint(self, left: Node, right: Node, relation: str) -> Constraint:
        def gaps(points: Floats) -> Floats:
            with np.errstate(all="ignore"):
                return (self._values(left, points) - self._values(right, points))[..., None]

        def terms(points: Floats) -> Any:
            return sum(np.abs(self._values(side, points))[:, None] for side in summands)

        summands = [*_summands(left), *_summands(right)]
        made = Constraint.between("a constraint", gaps, *LIMITS[relation])
        return made._replace(strict=relation in ("<", ">"), terms=terms)


def _summands(node: Node) -> tuple[Node, ...]:
    return node.parts if node.kind == CHAIN and node.text[0] in "+-" else (node,)
