"""A problem made of anyone's Python function."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.plugins.blame import PluginError, call_plugin
from spade_core.base.plugins.kinds import OwnProblem, required_parameters
from spade_core.problems.problem import Problem

MAX_NAME = 60


@dataclass(frozen=True, eq=False, kw_only=True)
class PythonProblem(Problem, OwnProblem):
    fun: Callable[[Floats], Any] = field(repr=False)

    @property
    def title(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        given = self.fun, self.bounds, self.name, self.optimum, self.batch, self.own_tolerance
        return make_problem, given


def make_problem(
    fun: Callable[[Floats], Any],
    bounds: Any,
    name: str | None = None,
    optimum: float | None = None,
    batch: bool = False,
    tolerance: float | None = None,
) -> Problem:
    """Turn a function into a problem, for `minimize`, `record`, `benchmark` and the app.

    >>> bowl = make_problem(lambda x: x @ x + 1, [(-5, 5)] * 2, name="bowl", optimum=1)
    >>> float(bowl.error(bowl([1, 2])))
    5.0

    Args:
        fun: `fun(x)` gives the value to minimise.
        bounds: a (low, high) pair for each variable, or a scipy `Bounds`.
        name: for tables and the app. By default the function's.
        optimum: the lowest value, if it is known. Errors are measured from it.
        batch: whether `fun` takes (m, D) and returns (m,).
        tolerance: errors up to this count as 0, and a run that gets there has found the optimum.
    """
    if not callable(fun):
        raise TypeError(f"fun must be a function; got {fun!r}")
    if (needed := required_parameters(fun))[1:]:
        raise TypeError(
            f"fun must take one argument, an array of all the variables, but it needs "
            f"({', '.join(needed)}). Begin it with a line such as: x, y = point"
        )
    name = getattr(fun, "__name__", "problem").strip("<>") if name is None else name
    if not (isinstance(name, str) and name.isprintable() and 0 < len(name.strip()) <= MAX_NAME):
        raise ValueError(f"name must be 1 to {MAX_NAME} characters on one line; got {name!r:.80}")
    if optimum is not None:
        optimum = checks.real("optimum", optimum, -np.finfo(float).max, np.finfo(float).max)
    if tolerance is not None:
        tolerance = checks.real("tolerance", tolerance, 0, np.finfo(float).max)
        if optimum is None:
            raise ValueError("a tolerance is measured from the optimum, so give that too")
    who, batch = f"the problem {name.strip()}", checks.flag("batch", batch)

    def evaluate(points: Floats) -> Floats:
        # The function may change its argument.
        given, what = points.copy(), f"what {who} returns"
        try:
            if batch:
                return checks.values(what, call_plugin(who, fun, given), len(given))
            return np.array([checks.value(what, call_plugin(who, fun, x)) for x in given])
        except PluginError:
            raise
        except (TypeError, ValueError) as error:
            raise PluginError(str(error)) from None

    box = checks.typed_box(bounds)
    return PythonProblem(
        name.strip(), box, optimum, lambda: evaluate, batch=batch, own_tolerance=tolerance, fun=fun
    )
