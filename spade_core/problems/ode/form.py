"""The general form of Eq. 30, for two or three variables, and its structure numbers (Table 12).

    dx_i/dt = ± k1 x_i ± k2 x_a ± k3 x_b x_c ± k4

A point is the four k of each equation, then a structure coordinate for each.
"""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.jit import helper

TERMS, SIGNS = 4, 16


class OdeModel(NamedTuple):
    coefficients: Floats  # (m, 4), with their signs
    variables: Ints  # (m, 3): each equation's a, b and c

    def terms(self, i: int) -> dict[tuple[int, ...], float]:
        """Equation i's non-zero terms, each under the variables that it multiplies."""
        a, b, c = self.variables[i].tolist()
        factors = ((i,), (a,), (b, c), ())
        return {key: k for key, k in zip(factors, self.coefficients[i].tolist(), strict=True) if k}


@helper
def shapes(m: int) -> int:
    """How many choices of a, b and c an equation has."""
    return (m - 1) * m * (m + 1) // 2


@helper
def variables_of(shape: int, i: int, m: int) -> tuple[int, int, int]:
    other, c = divmod(shape, m * (m + 1) // 2)
    b = 0
    while c >= m:  # the pairs run (0, 0), (0, 1), ..., (1, 1), ...
        b += 1
        c += b - m
    return other + (other >= i), b, c


@helper
def decode(point: Floats, floor: float, coefficients: Floats, variables: Ints) -> None:
    """Fills in a point's model. With a `floor`, u stands for 10^u - floor, so 0 is within reach."""
    m = len(point) // (TERMS + 1)
    for i in range(m):
        coordinate = min(point[TERMS * m + i], SIGNS * shapes(m) - 1.0)
        signs, shape = divmod(int(coordinate) if coordinate > 0 else 0, shapes(m))
        variables[i, 0], variables[i, 1], variables[i, 2] = variables_of(shape, i, m)
        for term in range(TERMS):
            k = point[TERMS * i + term]
            if floor:
                k = 10.0**k - floor
                k = 0.0 if k < 1e-9 * floor else k
            coefficients[i, term] = -k if (signs >> (TERMS - 1 - term)) & 1 else k


def model_of(point: Floats, floor: float = 0.0) -> OdeModel:
    m = len(point) // (TERMS + 1)
    model = OdeModel(np.zeros((m, TERMS)), np.zeros((m, 3), np.int64))
    decode(point, floor, *model)
    return model


def point_of(model: OdeModel, floor: float) -> Floats:
    """The inverse of `model_of` on a log scale, in the middle of each structure's interval."""
    m, structures = len(model.variables), []
    for i, (signed, variables) in enumerate(zip(*model, strict=True)):
        shape = [variables_of(s, i, m) for s in range(shapes(m))].index(tuple(variables))
        structures.append((signed < 0) @ 2 ** np.arange(TERMS)[::-1] * shapes(m) + shape + 0.5)
    return np.r_[np.log10(np.abs(model.coefficients.ravel()) + floor), structures]


def box(m: int, coefficient_bounds: Floats) -> Floats:
    structure = [0.0, SIGNS * shapes(m)]
    return np.vstack([np.broadcast_to(coefficient_bounds, (TERMS * m, 2)), [structure] * m])
