"""Sines on lanes. The C library's would take the eight lanes one after another."""

import math

from spade_core.base.compiled.jit import helper
from spade_core.base.compiled.lanes import Lanes, fma, rint, spread, where

# Taylor coefficients of sin(pi r), highest first. For |r| <= 1/2 the next term is below 2e-18.
TAYLOR = tuple(
    (-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(10, -1, -1)
)


@helper
def polynomial(highest_first: tuple[float, ...], x: Lanes) -> Lanes:
    total = spread(0.0)
    for coefficient in highest_first:
        total = fma(total, x, coefficient)
    return total


@helper
def sin_pi(x: Lanes) -> Lanes:
    """sin(pi x). Counting in half turns makes the reduction to [-1/2, 1/2] exact."""
    r = x - 2.0 * rint(0.5 * x)
    r = where(1.0 - r < r, 1.0 - r, r)
    r = where(r < -1.0 - r, -1.0 - r, r)
    return r * polynomial(TAYLOR, r * r)


@helper
def versine_2pi(x: Lanes) -> Lanes:
    """1 - cos(2 pi x), without the cancellation near whole x."""
    half = sin_pi(x)
    return 2.0 * half * half
