"""The CEC2013 large-scale suite (Li, Tang, Omidvar, Yang and Qin): F1-F15 in 1,000 variables."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.problems import basic
from spade_core.problems.lsgo2013 import archive, evaluator
from spade_core.problems.lsgo2013.evaluator import BaseFunction
from spade_core.problems.problem import Entry, Problem


class Definition(NamedTuple):
    base: BaseFunction
    # How many groups of variables are rotated and weighted. The rest form one plain group.
    groups: int = 0
    overlap: int = 0

    @property
    def dimension(self) -> int:
        return evaluator.SLOTS - self.overlap * (self.groups - 1)

    @property
    def title(self) -> str:
        name = "Schwefel 1.2" if self.base == BaseFunction.SCHWEFEL else self.base.name.title()
        kind = "overlapping groups" if self.overlap else "groups"
        return f"{name}, {self.groups} {kind}" if self.groups else name


_FOUR = (BaseFunction.ELLIPTIC, BaseFunction.RASTRIGIN, BaseFunction.ACKLEY, BaseFunction.SCHWEFEL)
FUNCTIONS = dict(
    enumerate(
        [
            *(Definition(base) for base in _FOUR[:3]),
            *(Definition(base, groups) for groups in (7, 20) for base in _FOUR),
            Definition(BaseFunction.ROSENBROCK),
            *[Definition(BaseFunction.SCHWEFEL, 20, 5)] * 2,
            Definition(BaseFunction.SCHWEFEL),
        ],
        start=1,
    )
)
HALF_WIDTHS = {BaseFunction.RASTRIGIN: 5.0, BaseFunction.ACKLEY: 32.0}
# Its groups want different values for the variables that they share, so its optimum is unknown.
CONFLICTING = 14


class VariableGroup(NamedTuple):
    variables: Ints
    shift: Floats
    base: BaseFunction
    weight: float = 1.0
    rotation: Floats | None = None


def groups_of(number: int) -> list[VariableGroup]:
    function, data = FUNCTIONS[number], archive.tables(number)
    shift, groups, used = data["xopt"], [], 0
    order = data["p"].astype(np.int64) - 1 if function.groups else np.arange(len(shift))
    if function.groups:
        for k, (size, weight) in enumerate(zip(data["s"].astype(int), data["w"], strict=True)):
            variables = order[used - k * function.overlap :][:size]
            centre = shift[used : used + size] if number == CONFLICTING else shift[variables]
            groups.append(VariableGroup(variables, centre, function.base, weight, data[f"R{size}"]))
            used += size
    if len(rest := order[used:]):
        plain = (
            BaseFunction.SPHERE
            if function.groups and function.base == BaseFunction.SCHWEFEL
            else function.base
        )
        groups.append(VariableGroup(rest, shift[rest], plain))
    return groups


@cache
def _load(number: int) -> CompiledObjective:
    return objective_of(groups_of(number))


def objective_of(groups: list[VariableGroup]) -> CompiledObjective:
    records = np.zeros(1, evaluator.RECORD)
    record, start = records[0], 0
    for k, group in enumerate(groups):
        size = len(group.variables)
        slots, ramp = slice(start, start := start + size), np.linspace(0, 1, size)
        record["groups"], record["cuts"][k + 1] = k + 1, start
        record["bases"][k], record["weights"][k] = group.base, group.weight
        record["variables"][slots], record["shift"][slots] = group.variables, group.shift
        record["skew"][slots] = 0.2 * ramp
        elliptic = group.base == BaseFunction.ELLIPTIC
        record["factors"][slots] = basic.elliptic_weights(size) if elliptic else 10 ** (ramp / 2)
        record["rotations"][k] = -1 if group.rotation is None else evaluator.SIZES.index(size)
        if group.rotation is not None:
            record["matrices"][record["rotations"][k], :size, :size] = group.rotation
            record["transposed"][record["rotations"][k], :size, :size] = group.rotation.T
    return CompiledObjective(evaluator.evaluate, records.view(np.uint8), evaluator.SCRATCH_LANES)


def build(number: int, dimension: int) -> Problem:
    half = HALF_WIDTHS.get(FUNCTIONS[number].base, 100.0)
    bounds, optimum = np.tile([-half, half], (dimension, 1)), None if number == CONFLICTING else 0.0
    return Problem(f"lsgo2013/f{number}", bounds, optimum, partial(_load, number), in_suite=True)


ENTRIES = {
    f"lsgo2013/f{number}": Entry(
        f"F{number}: {function.title}",
        (function.dimension,),
        function.dimension,
        partial(build, number),
    )
    for number, function in FUNCTIONS.items()
}
