"""A typed problem: a formula with its ranges, whole-number variables, constraints and goal."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from spade_core.arrays import Floats
from spade_core.formulas import parsing, ranges
from spade_core.formulas.parsing import Comparison, Formula
from spade_core.formulas.ranges import Range
from spade_core.formulas.tree import Node
from spade_core.solving.constraints import Constraint
from spade_core.solving.task import Task

MAX_CONSTRAINTS, MAX_INSTANCES = 50, 200
SEPARATOR = re.compile(r"[;\n]")
_TINY = np.finfo(float).smallest_subnormal
# Of the left side minus the right.
LIMITS = {
    "<=": (-np.inf, 0),
    "<": (-np.inf, -_TINY),
    ">=": (0, np.inf),
    ">": (_TINY, np.inf),
    "=": (0, 0),
}


def check_variables(formula: Formula) -> None:
    if not formula.variables:
        raise ValueError(f"the formula has no variable; it equals {formula.tree.value({}):g}")


class Objective:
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
        self.comparisons: list[Comparison] = []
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

    def __call__(self, points: Floats) -> Floats:
        """What is minimised."""
        return self.sign * self._values(self.formula.tree, points)

    def task(self, **options: Any) -> Task:
        given: dict[str, Any] = {"integrality": self.integrality, "constraints": self.constraints}
        return Task(self, self.bounds, batch=True, **given, **options)

    def _values(self, tree: Node, points: Floats) -> Floats:
        return np.broadcast_to(
            tree.value(dict(zip(self.names, points.T, strict=True))), len(points)
        )

    def _constraint(self, left: Node, right: Node, relation: str) -> Constraint:
        def gaps(points: Floats) -> Floats:
            with np.errstate(all="ignore"):
                return (self._values(left, points) - self._values(right, points))[:, None]

        return Constraint.between("a constraint", gaps, *LIMITS[relation])
