"""Noise-free series from known models, to try the inference on."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.problems import hiv
from spade_core.problems.ode import form, integrator


class KnownModel(NamedTuple):
    title: str
    names: tuple[str, ...]
    model: form.OdeModel
    start: tuple[float, ...]
    times: Floats

    def csv(self) -> bytes:
        start = np.array(self.start, float)
        scales = np.where(start, start, start.max())
        states = integrator.trajectory(self.model, start, self.times, scales, 1e-9)
        rows = (",".join(f"{x:.8g}" for x in row) for row in np.c_[self.times, states])
        return "\n".join([",".join(("t", *self.names)), *rows, ""]).encode()


def _model(*equations: tuple[list[float], tuple[int, int, int]]) -> form.OdeModel:
    coefficients, variables = zip(*equations, strict=True)
    return form.OdeModel(np.array(coefficients, float), np.array(variables))


EXAMPLES = {
    "predators": KnownModel(
        "Predator and prey",
        ("prey", "predators"),
        _model(([1.1, 0, -0.4, 0], (1, 0, 1)), ([-0.4, 0, 0.1, 0], (0, 0, 1))),
        (10, 2),
        30 * np.linspace(0, 1, 61) ** 1.1,
    ),
    "epidemic": KnownModel(
        "An epidemic",
        ("S", "I", "R"),
        _model(
            ([0, 0, -4e-4, 0], (1, 0, 1)),
            ([-0.1, 0, 4e-4, 0], (0, 0, 1)),
            ([0, 0.1, 0, 0], (1, 0, 1)),
        ),
        (990, 10, 0),
        np.arange(0.0, 81, 2),
    ),
    "reactions": KnownModel(
        "A reaction chain",
        ("A", "B", "C"),
        _model(
            ([-0.8, 0, 0, 0], (1, 0, 1)),
            ([-0.3, 0.8, 0, 0], (0, 0, 1)),
            ([0, 0.3, 0, 0], (1, 0, 1)),
        ),
        (1, 0, 0),
        15 * np.linspace(0, 1, 25) ** 1.6,
    ),
    "hiv": KnownModel("The HIV model", hiv.NAMES, hiv.TRUE_MODEL, tuple(hiv.START), hiv.TIMES),
}
