"""The arguments of `minimize` and `record`, checked and bound into something that runs."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.problems.problem import Problem
from spade_core.rivals import method_named
from spade_core.swarm.search import Search
from spade_core.tracking import Tracking


class Task:
    def __init__(
        self,
        fun: Callable[..., Any],
        bounds: Any = None,
        *,
        method: str = "spadepso",
        rng: Any = None,
        args: tuple[Any, ...] = (),
        batch: bool = False,
        callback: Callable[[Any], Any] | None = None,
        **options: Any,
    ) -> None:
        chosen, protocol = method_named(method), {}
        if not callable(fun):
            raise TypeError(f"fun must be a function, or a problem from get_problem(); got {fun!r}")
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be a function or None; got {callback!r}")
        if not isinstance(args, tuple | list):
            raise TypeError(f"args must be a tuple, such as (a,); got {args!r}")
        if not isinstance(batch, bool | np.bool_):
            raise TypeError(f"batch must be True or False; got {batch!r}")
        if isinstance(fun, Problem):
            if args:
                raise TypeError(f"args must be empty, because {fun.name} takes none")
            bounds = fun.bounds if bounds is None else checks.box(bounds)
            if len(bounds) != fun.dimension:
                raise ValueError(
                    f"bounds must have {fun.dimension} pairs, the dimension of {fun.name}; "
                    f"got {len(bounds)}"
                )
            protocol = fun._default_options
        self.fun, self.args, self.batch, self.callback = fun, args, batch, callback
        self.engine: Search = chosen.start(checks.box(bounds), rng, options, protocol)
        if isinstance(fun, DynamicProblem):
            if not np.array_equal(bounds, fun.bounds):
                raise ValueError(f"bounds must be those of {fun.name}, which its front assumes")
            self.engine = Tracking(fun, self.engine)

    def evaluate(self, points: Floats) -> Floats:
        if isinstance(self.fun, Problem):
            return self.fun._objective(points)
        if self.batch:
            returned = self.fun(points, *self.args)
        else:
            returned = [_single(self.fun(x, *self.args)) for x in points]
        return checks.values("what fun returns", returned, len(points))

    def step_through(self, observe: Callable[[Floats], None]) -> None:
        """Run to the end in Python. `observe` gets each iteration's values."""
        engine = self.engine
        while not engine.done:
            observe(engine.step(self.evaluate))
            if self.callback is not None and engine.iteration > 0:
                try:
                    if self.callback(engine.result()):
                        return
                except StopIteration:
                    return

    def run(self, progress: Callable[[int], None] = lambda nfev: None) -> None:
        """Run to the end. `progress` hears now and then how many evaluations are spent."""
        if isinstance(self.fun, Problem) and self.callback is None:
            self.engine.finish(self.fun._objective, progress)
        else:
            self.step_through(lambda values: progress(self.engine.nfev))


def _single(returned: Any) -> float:
    """One call's value, read at once in case `fun` reuses the array that it came in."""
    if isinstance(returned, float):
        return returned
    array = checks.numbers("what fun returns", returned)
    if array.size != 1:
        raise ValueError(f"fun must return one number, shape (); got shape {array.shape}")
    return array.item()
