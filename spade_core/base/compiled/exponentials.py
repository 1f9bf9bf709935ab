"""exp and log on lanes, to a few units in the last place. The C library's go lane by lane."""

import math

from spade_core.base.compiled.jit import helper
from spade_core.base.compiled.lanes import Lanes, binary_exponent, fma, power_of_two, rint, where
from spade_core.base.compiled.sines import polynomial

# ln 2 in two parts, of which the first has few enough digits to be multiplied exactly.
LN2_HIGH, LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
LOG2_E, ROOT_2 = 1 / math.log(2), math.sqrt(2)
# Highest first. Over the reduced ranges, each next term is below 1e-17.
EXP_SERIES = tuple(1 / math.factorial(k) for k in range(13, -1, -1))
ATANH_SERIES = tuple(2 / k for k in range(21, 0, -2))
LARGEST = 700.0


@helper
def quick_exp(x: Lanes) -> Lanes:
    """Beyond ±700 it stays at its value there."""
    x = where(x < -LARGEST, -LARGEST, where(-1.0 * x < -LARGEST, LARGEST, x))
    k = rint(x * LOG2_E)
    return polynomial(EXP_SERIES, fma(k, -LN2_LOW, fma(k, -LN2_HIGH, x))) * power_of_two(k)


@helper
def quick_log(x: Lanes) -> Lanes:
    """The natural logarithm, for x from 1e-300 to 1e300."""
    k = binary_exponent(x * ROOT_2)
    m = x * power_of_two(0.0 - k)
    s = (m - 1.0) / (m + 1.0)
    return fma(k, LN2_HIGH, fma(k, LN2_LOW, s * polynomial(ATANH_SERIES, s * s)))
