"""The fourteen base functions of CEC2014. Each is 0 at z = 0, and takes eight points at once."""

import math

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.jit import helper
from spade_core.base.compiled.lanes import (
    Lanes,
    LanesArray,
    exp,
    floor,
    fma,
    power,
    rint,
    spread,
    sqrt,
    where,
)
from spade_core.base.compiled.sines import sin_pi, versine_2pi

SCHWEFEL_BEST = 420.9687462275036
SCHWEFEL_DEPTH = 418.9828872724338
PER_PI = 1 / math.pi


@helper
def rotate(matrix: Floats, y: LanesArray, z: LanesArray) -> None:
    """z = M y. Four sums at a time keep the processor busy; rows past D are zero."""
    for i in range(0, len(y), 4):
        a = b = c = d = spread(0.0)
        for j in range(len(y)):
            a = fma(matrix[i, j], y[j], a)
            b = fma(matrix[i + 1, j], y[j], b)
            c = fma(matrix[i + 2, j], y[j], c)
            d = fma(matrix[i + 3, j], y[j], d)
        z[i], z[i + 1], z[i + 2], z[i + 3] = a, b, c, d


@helper
def sphere(z: LanesArray) -> Lanes:
    total = spread(0.0)
    for v in z:
        total = fma(v, v, total)
    return total


def elliptic_weights(n: int) -> Floats:
    return np.logspace(0, 6, n)


@helper
def elliptic(z: LanesArray, weights: Floats) -> Lanes:
    total = spread(0.0)
    for i in range(len(z)):
        total += weights[i] * z[i] * z[i]
    return total


@helper
def cigar(z: LanesArray) -> Lanes:
    return z[0] * z[0] + 1e6 * sphere(z[1:])


@helper
def discus(z: LanesArray) -> Lanes:
    return 1e6 * z[0] * z[0] + sphere(z[1:])


@helper
def valley(u: Lanes, v: Lanes) -> Lanes:
    """Rosenbrock's term for two coordinates, moved so that its minimum is at 0."""
    bend = (u + 1.0) * (u + 1.0) - (v + 1.0)
    return 100.0 * bend * bend + u * u


@helper
def rosenbrock(z: LanesArray) -> Lanes:
    total = spread(0.0)
    for i in range(len(z) - 1):
        total += valley(z[i], z[i + 1])
    return total


@helper
def ripples(z: LanesArray) -> Lanes:
    """The sum of 1 - cos(2 pi z)."""
    total = spread(0.0)
    for v in z:
        total += versine_2pi(v)
    return total


@helper
def rastrigin(z: LanesArray) -> Lanes:
    return sphere(z) + 10.0 * ripples(z)


@helper
def ackley(z: LanesArray) -> Lanes:
    funnel = 1.0 - exp(-0.2 * sqrt(sphere(z) / len(z)))
    return 20.0 * funnel + math.e * (1.0 - exp(ripples(z) / -len(z)))


@helper
def weierstrass(z: LanesArray) -> Lanes:
    """Weierstrass's function. Cubing exp(2 pi i z) triples its angle, which saves twenty cosines.

    The real form of that step, 4a^3 - 3a, would lose the digits that matter near the optimum.
    """
    total = spread(0.0)
    for v in z:
        a, b, weight = 1.0 - versine_2pi(v), sin_pi(2.0 * v), 1.0
        for _ in range(21):
            total = fma(weight, 1.0 - a, total)
            aa, bb = a * a, b * b
            a, b, weight = a * fma(-3.0, bb, aa), b * fma(3.0, aa, 0.0 - bb), 0.5 * weight
    return total


def griewank_weights(n: int) -> Floats:
    """1 / sqrt(i + 1), in turns."""
    return 1 / (2 * np.pi * np.sqrt(np.arange(1, n + 1)))


@helper
def griewank(z: LanesArray, weights: Floats) -> Lanes:
    product = spread(1.0)
    for i in range(len(z)):
        product *= 1.0 - versine_2pi(weights[i] * z[i])
    return 1.0 - product + sphere(z) / 4000.0


@helper
def schwefel(z: LanesArray) -> Lanes:
    total = spread(0.0)
    for offset in z:
        v = offset + SCHWEFEL_BEST
        # Past 500 the function is folded back, and a penalty is added.
        excess = where(abs(v) < 500.0, 0.0, abs(v) - 500.0)
        m = where(abs(v) < 500.0, abs(v), 500.0 - (excess - 500.0 * floor(excess * 0.002)))
        gain = where(v < 0.0, 0.0 - m, m) * sin_pi(sqrt(m) * PER_PI)
        total += SCHWEFEL_DEPTH - gain + excess * excess * (1e-4 / len(z))
    return total


@helper
def katsuura(z: LanesArray) -> Lanes:
    n = len(z)
    product = spread(1.0)
    for i in range(n):
        roughness = spread(0.0)
        scale = 2.0
        for _ in range(32):
            scaled = scale * z[i]
            roughness = fma(abs(scaled - rint(scaled)), 1.0 / scale, roughness)
            scale *= 2.0
        product *= 1.0 + (i + 1) * roughness
    return 10.0 / (n * n) * (power(product, 10.0 / n**1.2) - 1.0)


@helper
def cat_sums(z: LanesArray) -> tuple[Lanes, Lanes, Lanes]:
    """Q, S and the slope that HappyCat and HGBat share."""
    q = spread(0.0)
    s = spread(0.0)
    for v in z:
        q += (v - 1.0) * (v - 1.0)
        s += v - 1.0
    return q, s, (0.5 * q + s) / len(z) + 0.5


@helper
def happycat(z: LanesArray) -> Lanes:
    q, _, slope = cat_sums(z)
    return sqrt(sqrt(abs(q - len(z)))) + slope


@helper
def hgbat(z: LanesArray) -> Lanes:
    q, s, slope = cat_sums(z)
    return sqrt(abs(q * q - s * s)) + slope


@helper
def grierosen(z: LanesArray) -> Lanes:
    total = spread(0.0)
    previous = z[-1]
    for v in z:
        r = valley(previous, v)
        total += r * r * (1 / 4000) + versine_2pi(r * (0.5 * PER_PI))
        previous = v
    return total


@helper
def scaffer(z: LanesArray) -> Lanes:
    total = spread(0.0)
    previous = z[-1]
    for v in z:
        q = previous * previous + v * v
        sine, damping = sin_pi(sqrt(q) * PER_PI), 1.0 + 0.001 * q
        total += 0.5 + (sine * sine - 0.5) / (damping * damping)
        previous = v
    return total
