"""DF1 to DF14. Indices count from 0 here, and from 1 in the suite's report.

Each gives three objectives, of which the last is 0 in DF1 to DF9. `off` multiplies the distance
from the Pareto set: it is 1 to evaluate a point, and 0 to place the point on the true front.
"""

from math import cos, exp, floor, pi, sin, sqrt

from spade_core.base.arrays import Floats
from spade_core.base.compiled.jit import helper

Objectives = tuple[float, float, float]


@helper
def squares(x: Floats, centre: float) -> float:
    total = 0.0
    for value in x:
        total += (value - centre) * (value - centre)
    return total


@helper
def wave(t: float) -> float:
    """The report's G(t)."""
    return sin(0.5 * pi * t)


@helper
def df4_width(t: float) -> float:
    return 1.0 + abs(cos(0.5 * pi * t))


@helper
def positive(value: float) -> float:
    """The base of a power, which rounding can take just below 0."""
    return max(value, 0.0)


@helper
def two_objectives(number: int, x: Floats, t: float, off: float) -> tuple[float, float]:
    v, x1, rest, total = wave(t), x[0], x[1:], 0.0
    if number == 1:
        g = 1.0 + off * squares(rest, abs(v))
        return x1, g * (1.0 - (x1 / g) ** (0.75 * v + 1.25))
    if number == 2:
        r = floor(len(rest) * abs(v))
        g = 1.0 + off * (squares(x[:r], abs(v)) + squares(x[r + 1 :], abs(v)))
        return x[r], g * (1.0 - sqrt(x[r] / g))
    if number == 3:
        g = 1.0 + off * squares(rest, v + x1 ** (v + 1.5))
        return x1, g * (1.0 - (x1 / g) ** (v + 1.5))
    if number == 4:
        b = df4_width(t)
        for i in range(1, len(x)):
            total += (x[i] - v * (x1 / max(abs(v), v + b)) ** 2 / (i + 1)) ** 2
        g = 1.0 + off * total
        return g * abs(x1 - v) ** (v + 1.5), g * abs(x1 - v - b) ** (v + 1.5)
    if number == 5:
        g, e = 1.0 + off * squares(rest, v), 0.02 * sin(floor(10.0 * v) * pi * x1)
        return g * (x1 + e), g * (1.0 - x1 + e)
    if number == 7:
        g = 1.0 + off * squares(rest, 1.0 / (1.0 + exp(5.0 * cos(0.5 * pi * t) * (x1 - 2.5))))
        return g * (1.0 + t) / x1, g * x1 / (1.0 + t)
    if number == 9:
        pieces = 1 + floor(10.0 * abs(v))
        for i in range(1, len(x)):
            total += (x[i] - cos(4.0 * t + x1 + x[i - 1])) ** 2
        g, e = 1.0 + off * total, positive((0.1 + 0.5 / pieces) * sin(2.0 * pieces * pi * x1))
        return g * (x1 + e), g * (1.0 - x1 + e)
    e = 0.1 * sin(3.0 * pi * x1)
    if number == 6:
        for value in rest:
            total += abs(v) * (value - v) ** 2 - 10.0 * cos(2.0 * pi * (value - v)) + 10.0
        g, a = 1.0 + off * total, 0.2 + 2.8 * abs(v)
        return g * positive(x1 + e) ** a, g * positive(1.0 - x1 + e) ** a
    g = 1.0 + off * squares(rest, v * sin(4.0 * pi * x1) / (1.0 + abs(v)))
    return g * (x1 + e), g * positive(1.0 - x1 + e) ** (2.25 + 2.0 * cos(2.0 * pi * t))


@helper
def rippled(u: float, side: float) -> float:
    return side + 0.05 * sin(6.0 * pi * u)


@helper
def three_objectives(number: int, x: Floats, t: float, off: float) -> Objectives:
    v, x1, x2, rest = wave(t), x[0], x[1], x[2:]
    s1, s2, c1, c2 = wave(x1), wave(x2), cos(0.5 * pi * x1), cos(0.5 * pi * x2)
    if number == 10:
        g = 1.0 + off * squares(rest, sin(4.0 * pi * (x1 + x2)) / (1.0 + abs(v)))
        h = 2.25 + 2.0 * cos(0.5 * pi * t)
        return g * s1**h, g * (s2 * c1) ** h, g * (c2 * c1) ** h
    if number == 11:
        g = 1.0 + abs(v) + off * squares(rest, 0.5 * abs(v) * x1)
        least, width = pi * abs(v) / 6.0, 0.5 * pi - pi * abs(v) / 3.0
        y1, y2 = least + width * x1, least + width * x2
        return g * sin(y1), g * sin(y2) * cos(y1), g * cos(y2) * cos(y1)
    if number == 12:
        k = 10.0 * sin(pi * t)
        hole = abs(wave(floor(k * (2.0 * x1 - 1.0))) * wave(floor(k * (2.0 * x2 - 1.0))))
        g = 1.0 + hole + off * squares(rest, sin(t * x1))
        return g * c1 * c2, g * c1 * s2, g * s1
    g = 1.0 + off * squares(rest, v)
    if number == 13:
        q = floor(6.0 * v) * pi
        last = s1 * s1 + s1 * cos(q * x1) ** 2 + s2 * s2 + s2 * cos(q * x2) ** 2
        return g * c1 * c1, g * c2 * c2, g * last
    y = 0.5 + v * (x1 - 0.5)
    height = g * rippled(y, y)
    return g * rippled(y, 1.0 - y), height * rippled(x2, 1.0 - x2), height * rippled(x2, x2)


@helper
def objectives(number: int, x: Floats, t: float, off: float) -> Objectives:
    if number >= 10:
        return three_objectives(number, x, t, off)
    first, second = two_objectives(number, x, t, off)
    return first, second, 0.0
