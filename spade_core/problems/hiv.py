"""The HIV model (Eq. 29), to be inferred from its own curves."""

from functools import cache, partial

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.problems.ode import form, integrator, loss
from spade_core.problems.problem import Entry, Problem

NAMES = ("C", "I", "V")
TRUE_POINT = np.array([0.15, 0, 2e-5, 80, 0.55, 0, 2e-5, 0, 5.5, 495, 2e-5, 0, 122, 98, 128])
TRUE_MODEL = form.model_of(TRUE_POINT)
START, TIMES = np.array([100.0, 150, 50_000]), np.arange(60.0)
# As in the authors' code, V counts in hundreds.
WEIGHTS, SCALES, TOLERANCE = np.array([1, 1, 0.01]), np.array([300.0, 150, 50_000]), 3e-7
# Under "paper", each coefficient is in [0, 1] but for three, whose bounds give them away.
GIVEN_AWAY = {3: (79, 81), 8: (5, 6), 9: (495, 496)}
# Under "blind", each is searched on a log scale from 0 to 10,000.
FLOORS, BLIND_RANGE = {"paper": 0.0, "blind": 1e-7}, (-7.0, 4.0)


def curves(model: form.OdeModel, times: Floats = TIMES) -> Floats:
    return integrator.trajectory(model, START, times, SCALES, TOLERANCE)


@cache
def data() -> Floats:
    return curves(TRUE_MODEL)


def _load(protocol: str) -> CompiledObjective:
    return loss.objective(TIMES, data(), START, SCALES, WEIGHTS, FLOORS[protocol], TOLERANCE)


def build(protocol: str, dimension: int) -> Problem:
    given = [GIVEN_AWAY.get(j, (0, 1)) for j in range(3 * form.TERMS)]
    bounds = form.box(3, np.array(given if protocol == "paper" else BLIND_RANGE, float))
    return Problem(f"hiv:{protocol}", bounds, 0.0, partial(_load, protocol))


ENTRIES = {
    f"hiv:{protocol}": Entry("HIV model", (15,), 15, partial(build, protocol))
    for protocol in FLOORS
}
