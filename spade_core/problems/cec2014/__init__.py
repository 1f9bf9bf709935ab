"""The CEC2014 suite: F1-F30 on [-100, 100]^D, with the minimum of function F at 100 F."""

from functools import partial
from typing import Any

import numpy as np

from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.problems import basic
from spade_core.problems.cec2014 import evaluator, files
from spade_core.problems.cec2014.definitions import (
    FUNCTIONS,
    SCALES,
    TITLES,
    Base,
    Component,
    dimensions,
    has_hybrid,
)
from spade_core.problems.problem import Entry, Problem

WEIGHTS = {Base.ELLIPTIC: basic.elliptic_weights, Base.GRIEWANK: basic.griewank_weights}


def build(number: int, dimension: int) -> Problem:
    components = FUNCTIONS[number]
    source = files.data_folder(), number, dimension, len(components)
    shifts, matrices = files.shifts(*source), files.matrices(*source)
    if has_hybrid(number):
        matrices = np.take_along_axis(matrices, files.permutations(*source)[:, :, None], axis=1)

    records = np.zeros(len(components), evaluator.COMPONENT)
    records["shift"][:, :dimension] = shifts
    records["matrix"][:, :dimension, :dimension] = matrices
    records["bias"] = 100.0 * (number + np.arange(len(components)))
    for record, component in zip(records, components, strict=True):
        _describe(record, component, dimension)

    objective = CompiledObjective(
        evaluator.evaluate, records.view(np.uint8), evaluator.SCRATCH_LANES
    )
    bounds = np.tile([-100.0, 100.0], (dimension, 1))
    name = f"cec2014/f{number}"
    return Problem(name, bounds, 100.0 * number, lambda: objective, shifts[:1], in_suite=True)


def _describe(record: Any, component: Component, dimension: int) -> None:
    record["rotated"] = component.rotated
    record["decay"] = 1 / (2 * dimension * component.sigma**2)
    record["factor"] = component.factor
    record["parts"] = len(component.parts)
    for part, (base, tenths) in enumerate(component.parts):
        start, size = record["cuts"][part], tenths * dimension // 10
        record["bases"][part] = base
        record["cuts"][part + 1] = start + size
        record["scales"][start : start + size] = SCALES.get(base, 1.0)
        if base in WEIGHTS:
            record["weights"][start : start + size] = WEIGHTS[base](size)


ENTRIES = {
    f"cec2014/f{number}": Entry(
        f"CEC2014 F{number}: {title}", dimensions(number), 10, partial(build, number)
    )
    for number, title in TITLES.items()
}
