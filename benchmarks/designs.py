"""Classic constrained problems, each as arguments for `minimize`, with its best known value."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, linear_sum_assignment, linprog

from spade_core.base.arrays import Floats


class Design(NamedTuple):
    best: float
    arguments: dict[str, Any]


def _design(best: float, fun: Any, bounds: Any, limits: Any, **more: Any) -> Design:
    """Each of `limits` must be at least 0."""
    constraints = {"type": "ineq", "fun": limits}
    return Design(best, {"fun": fun, "bounds": bounds, "constraints": constraints} | more)


def pressure_vessel() -> Design:
    """The two thicknesses are whole sixteenths of an inch."""
    inches = np.array([1 / 16, 1 / 16, 1, 1])

    def cost(x: Floats) -> float:
        shell, head, radius, length = x * inches
        plates = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
        return plates + shell**2 * (3.1661 * length + 19.84 * radius)

    def limits(x: Floats) -> list[float]:
        shell, head, radius, length = x * inches
        volume = np.pi * radius**2 * (length + 4 / 3 * radius)
        return [shell - 0.0193 * radius, head - 0.00954 * radius, volume - 1_296_000]

    bounds = [(1, 99), (1, 99), (10, 200), (10, 200)]
    return _design(6059.714, cost, bounds, limits, integrality=[True, True, False, False])


def spring() -> Design:
    def limits(x: Floats) -> list[float]:
        wire, coil, turns = x
        shear = (4 * coil**2 - wire * coil) / (12_566 * wire**3 * (coil - wire))
        return [
            coil**3 * turns / (71_785 * wire**4) - 1,
            1 - shear - 1 / (5_108 * wire**2),
            140.45 * wire / (coil**2 * turns) - 1,
            1 - (wire + coil) / 1.5,
        ]

    bounds = [(0.05, 2), (0.25, 1.3), (2, 15)]
    return _design(0.0126652, lambda x: (x[2] + 2) * x[1] * x[0] ** 2, bounds, limits)


def welded_beam() -> Design:
    load, span, young, rigidity = 6_000, 14, 30e6, 12e6

    def cost(x: Floats) -> float:
        return 1.10471 * x[0] ** 2 * x[1] + 0.04811 * x[2] * x[3] * (span + x[1])

    def limits(x: Floats) -> list[float]:
        weld, length, height, width = x
        half = (weld + height) / 2
        reach = np.hypot(length / 2, half)
        inertia = 2 * 2**0.5 * weld * length * (length**2 / 12 + half**2)
        direct = load / (2**0.5 * weld * length)
        twisting = load * (span + length / 2) * reach / inertia
        shear = np.sqrt(direct**2 + direct * twisting * length / reach + twisting**2)
        buckling = 4.013 * young * height * width**3 / 6 / span**2
        buckling *= 1 - height / (2 * span) * np.sqrt(young / (4 * rigidity))
        return [
            13_600 - shear,
            30_000 - 6 * load * span / (width * height**2),
            width - weld,
            5 - 0.10471 * weld**2 - 0.04811 * height * width * (span + length),
            weld - 0.125,
            0.25 - 4 * load * span**3 / (young * height**3 * width),
            buckling - load,
        ]

    return _design(1.724852, cost, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], limits)


def linear_programme(size: int = 20) -> Design:
    rng = np.random.default_rng(0)
    costs, uses = -rng.uniform(1, 10, size), rng.uniform(0, 1, (size // 2, size))
    stocks = 2 * uses.sum(axis=1)
    best = linprog(costs, uses, stocks, bounds=(0, 10)).fun
    return _design(best, lambda x: costs @ x, [(0, 10)] * size, lambda x: stocks - uses @ x)


def assignment(size: int = 4) -> Design:
    costs = np.random.default_rng(0).integers(1, 100, (size, size))
    sums = np.r_[np.kron(np.eye(size), np.ones(size)), np.kron(np.ones(size), np.eye(size))]
    arguments = {"fun": lambda x: costs.ravel() @ x, "bounds": [(0, 1)] * size**2}
    limits = {"constraints": LinearConstraint(sums, 1, 1), "integrality": True}
    return Design(float(costs[linear_sum_assignment(costs)].sum()), arguments | limits)


DESIGNS = (pressure_vessel, spring, welded_beam, linear_programme, assignment)
