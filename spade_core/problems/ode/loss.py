"""How far a candidate model's curves lie from a time series (Eq. 31)."""

import numpy as np

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.compiled.jit import kernel
from spade_core.base.compiled.lanes import WIDTH
from spade_core.problems.ode.form import TERMS, decode
from spade_core.problems.ode.integrator import integrate

MAX_TIMES = 120
# A candidate that fails scores from this to twice this: the sooner, the worse. The integrator's
# early exit keeps the loss of any that finishes far below.
FAILED = 1e30

SERIES = np.dtype(
    [
        ("count", np.int64),
        ("floor", np.float64),
        ("tolerance", np.float64),
        ("start", np.float64, 3),
        ("scales", np.float64, 3),
        ("weights", np.float64, 3),
        ("times", np.float64, MAX_TIMES),
        ("values", np.float64, (MAX_TIMES, 3)),  # NaN in a gap
    ]
)
WORK = np.dtype(
    [
        ("coefficients", np.float64, (3, TERMS)),
        ("variables", np.int64, (3, 3)),
        ("states", np.float64, (MAX_TIMES, 3)),
    ]
)
WORK_FLOATS = WORK.itemsize // 8


@kernel
def evaluate(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    series, work = data.view(SERIES)[0], scratch[:WORK_FLOATS].view(np.uint8).view(WORK)[0]
    m, times = points.shape[1] // (TERMS + 1), series["times"][: series["count"]]
    k, of, states = work["coefficients"][:m], work["variables"][:m], work["states"][: len(times)]
    for i in range(3):
        states[0, i] = series["start"][i]
    for place in range(len(points)):
        decode(points[place], series["floor"], k, of)
        share = integrate(k, of, times, series["scales"][:m], series["tolerance"], states)
        total = 0.0
        for row in range(len(times)):
            for i in range(m):
                miss = (states[row, i] - series["values"][row, i]) * series["weights"][i]
                total += miss * miss if miss == miss else 0.0
        out[place] = total if share == 1.0 else FAILED * (2.0 - share)


def objective(
    times: Floats,
    values: Floats,
    start: Floats,
    scales: Floats,
    weights: Floats,
    floor: float,
    tolerance: float,
) -> CompiledObjective:
    """The loss against this series, compiled. `floor` is as in `form.decode`."""
    records = np.zeros(1, SERIES)
    series, (count, m) = records[0], values.shape
    series["count"], series["floor"], series["tolerance"] = count, floor, tolerance
    series["times"][:count], series["values"][:count, :m] = times, values
    series["start"][:m], series["scales"][:m], series["weights"][:m] = start, scales, weights
    return CompiledObjective(evaluate, records.view(np.uint8), WORK_FLOATS // WIDTH + 1, width=1)
