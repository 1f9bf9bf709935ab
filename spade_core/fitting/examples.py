"""Made-up measurements to try a fit on: a known curve, plus seeded noise."""

from typing import NamedTuple

import numpy as np

from spade_core.reading.formulas import parsing

ROWS = 40


class Example(NamedTuple):
    title: str
    model: str
    bounds: str
    true: dict[str, float]
    noise: float

    def csv(self) -> bytes:
        t = np.linspace(0, 10, ROWS).round(2)
        y = parsing.formula(self.model).tree.value(self.true | {"t": t})
        y += self.noise * np.random.default_rng(0).standard_normal(ROWS)
        return "".join(["t,y\n", *(f"{a:g},{b:.3f}\n" for a, b in zip(t, y, strict=True))]).encode()


EXAMPLES = {
    "wave": Example(
        "A damped wave", "exp(-d*t)*cos(w*t)", "d=0:1,w=0:10", {"d": 0.2, "w": 3.1}, 0.05
    ),
    "decay": Example(
        "A decay", "a*exp(-b*t)+c", "a=0:10,b=0:5,c=-5:5", {"a": 4, "b": 0.6, "c": 1}, 0.1
    ),
}
