"""A landscape of round pits and hills that a person has dug. Its name describes all of it.

In "dug1/-2_1_3_-4__3_-3_0.8_-6", the 1 is the format's version. Two underscores part the bumps,
and each is its x, y, radius and height. Links, pickles and stores hold such names.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.problems import landscapes
from spade_core.problems.problem import Entry, Problem

PREFIX, TITLE = "dug1/", "Your own landscape"
EXAMPLE = f"{PREFIX}-2_1.5_3_-4__3_-2.8_1.1_-7__1_-0.8_1.6_3"
HALF_WIDTH = 5.0
BOUNDS = np.tile([-HALF_WIDTH, HALF_WIDTH], (2, 1))
# The range of each of a bump's numbers, and the decimals kept, which keep a name short.
LIMITS = {
    "x": (-HALF_WIDTH, HALF_WIDTH, 2),
    "y": (-HALF_WIDTH, HALF_WIDTH, 2),
    "radius": (0.3, 5.0, 2),
    "height": (-10.0, 10.0, 1),
}
MAX_NAME = 300
# The narrowest pit is a dozen of this grid's steps across.
SIDE = 201
# Bottoms that differ by less than this are equally low.
LEVEL = 1e-9
MOST_MINIMISERS = 12


def is_dug(name: object) -> bool:
    """Whether it is meant as a dug landscape's name, of any version."""
    return isinstance(name, str) and bool(re.match(r"dug\d*/", name.strip().lower()))


def bumps_of(name: str) -> list[list[float]]:
    name = name.strip().lower()
    if not name.startswith(PREFIX):
        raise ValueError(f"this release reads only dug landscapes that begin with {PREFIX}")
    if len(name) > MAX_NAME:
        raise ValueError(
            f"a dug landscape has at most {landscapes.MOST_BUMPS} pits and hills, and its name at "
            f"most {MAX_NAME} characters"
        )
    listed = name.removeprefix(PREFIX)
    try:
        bumps = [[*map(float, bump.split("_"))] for bump in listed.split("__")] if listed else []
    except ValueError:
        raise ValueError(
            f"a dug landscape is written as {PREFIX}x_y_radius_height, with __ between its pits "
            f"and hills; got {name[:60]!r}"
        ) from None
    return _checked(bumps)


def name_of(bumps: Sequence[Sequence[float]]) -> str:
    return PREFIX + "__".join("_".join(f"{x:g}" for x in bump) for bump in _checked(bumps))


def _checked(bumps: Sequence[Sequence[float]]) -> list[list[float]]:
    checks.whole("the number of pits and hills", len(bumps), 0, landscapes.MOST_BUMPS)
    if any(len(bump) != len(LIMITS) for bump in bumps):
        raise ValueError(f"each pit or hill needs four numbers: {', '.join(LIMITS)}")
    return [
        [
            # Adding 0 turns −0 into 0.
            round(checks.real(f"the {what} of a pit or hill", x, low, high), decimals) + 0.0
            for x, (what, (low, high, decimals)) in zip(bump, LIMITS.items(), strict=True)
        ]
        for bump in bumps
    ]


def entry(name: str) -> Entry:
    return Entry(TITLE, (2,), 2, lambda dimension: _build(name))


def heights(name: str) -> CompiledObjective:
    """The heights alone. The whole problem costs more, since its optimum must be searched for."""
    return landscapes.objective(landscapes.DUG, 2, bumps=bumps_of(name))


@lru_cache(maxsize=64)
def _build(name: str) -> Problem:
    objective = heights(name)
    points, values = _bottoms(objective)
    lowest = points[values <= values.min() + LEVEL]
    _, distinct = np.unique(lowest.round(2) + 0.0, axis=0, return_index=True)
    minimisers = lowest[distinct[:MOST_MINIMISERS]]
    return Problem(name, BOUNDS, float(values.min()), lambda: objective, minimisers)


def _bottoms(objective: CompiledObjective) -> tuple[Floats, Floats]:
    """Every local minimum and its value. Where bumps overlap, no formula gives them."""
    from scipy.optimize import minimize

    steps = np.linspace(-HALF_WIDTH, HALF_WIDTH, SIDE)
    grid = np.stack(np.meshgrid(steps, steps), axis=-1)
    heights = objective(grid.reshape(-1, 2)).reshape(SIDE, SIDE)
    walled = np.pad(heights, 1, constant_values=np.inf)
    around = np.min([walled[i : i + SIDE, j : j + SIDE] for i, j in product(range(3), repeat=2)], 0)

    def descend(start: Floats, reach: float) -> Floats:
        box = (start[:, None] + [-reach, reach]).clip(-HALF_WIDTH, HALF_WIDTH)
        strict = {"ftol": 1e-15, "gtol": 1e-9}
        return minimize(lambda x: objective(x[None])[0], start, bounds=box, options=strict).x

    # Nearby first, since a long first step could leap out of a narrow pit.
    near = 2 * (steps[1] - steps[0])
    points = np.array([descend(descend(x, near), np.inf) for x in grid[heights == around]])
    return points, objective(points)
