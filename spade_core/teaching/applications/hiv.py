"""The HIV model: three curves over the data, the equations, and what a structure number means."""

import json
from typing import Any

import numpy as np

from spade_core.base.locations import ASSETS
from spade_core.base.progress import Progress, unwatched
from spade_core.problems import get_problem, hiv
from spade_core.problems.ode import form, loss, writing
from spade_core.teaching.applications import best_so_far
from spade_core.views.charts import fitted, flipbook

TITLES = ("C: healthy cells", "I: infected cells", "V: free virus")
TRUE_STRUCTURES = hiv.TRUE_POINT[-3:].astype(int).tolist()
# The run that the page opens on takes seconds, so it is stored.
OPENING, OPENING_PATH = ("paper", "spadepso", 1, 150_000), ASSETS / "results" / "hiv.json"
COMMAND = "python -m spade_core.teaching.applications.hiv"


def searched(
    protocol: str, method: str, seed: int, budget: int, progress: Progress = unwatched
) -> list[list[Any]]:
    """The evaluations, the best point and its value, at some moments of a run."""
    found = best_so_far.bests(get_problem("hiv", protocol=protocol), method, seed, budget, progress)
    return [[nfev, x.tolist(), float(value)] for nfev, x, value in found]


def book(
    protocol: str, method: str, seed: int, budget: int, progress: Progress = unwatched
) -> flipbook.Flipbook:
    fine, pages = np.linspace(0, hiv.TIMES[-1], fitted.CURVE_POINTS), []
    true = writing.as_html(hiv.TRUE_MODEL, hiv.NAMES)
    run = protocol, method, seed, budget
    found = json.loads(OPENING_PATH.read_bytes()) if run == OPENING else searched(*run, progress)
    for nfev, x, value in found:
        model = form.model_of(np.array(x), hiv.FLOORS[protocol])
        curves = fine, hiv.curves(model, fine)
        quality = f"the error is {value:,.0f}" if value < loss.FAILED else "every model has failed"
        structures = ", ".join(str(min(int(number), 191)) for number in x[-3:])
        pages.append(
            flipbook.Page(
                f"After {nfev:,} evaluations {quality}, with the structures {structures}.",
                fitted.series_charts("t", TITLES, (hiv.TIMES, hiv.data()), curves),
                {"Found": writing.as_html(model, hiv.NAMES), "True": true},
            )
        )
    return flipbook.bound(pages, (1, 1, 1))


def decoded(i: int, number: int) -> list[str]:
    """Equation i under this structure number, and the arithmetic behind it."""
    model = form.model_of(np.r_[np.ones(3 * form.TERMS), [number] * 3])
    signs = ["−" if k < 0 else "+" for k in model.coefficients[i]]
    own, a, b, c = (hiv.NAMES[j] for j in (i, *model.variables[i]))
    terms = f"k₁ {own}", f"k₂ {a}", f"k₃ {b} {c}", "k₄"
    bits, shape = divmod(number, form.shapes(3))
    other, pair = divmod(shape, 6)
    right = " ".join(f"{sign} {term}" for sign, term in zip(signs, terms, strict=True))
    return [
        f"d{own}/dt = {right}",
        f"{number} = 12 × {bits} + 6 × {other} + {pair}. In binary, {bits} is {bits:04b}. This "
        f"gives the four signs, where 1 means minus. Counting from 0, the {other} chooses {a} from "
        f"the two other variables, and the {pair} chooses {b}{c} from the pairs CC, CI, CV, II, IV "
        "and VV.",
    ]


if __name__ == "__main__":
    OPENING_PATH.write_bytes(json.dumps(searched(*OPENING)).encode() + b"\n")
