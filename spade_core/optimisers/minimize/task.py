"""The arguments of `minimize` and `record`, checked and bound into something that runs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.progress import bar
from spade_core.optimisers.contract.constraints import constraints_of
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Leap, Search
from spade_core.optimisers.methods import method_named
from spade_core.optimisers.minimize import pools
from spade_core.optimisers.minimize.dynamic_run import DynamicRun, check_applies
from spade_core.optimisers.minimize.function import UserFunction
from spade_core.optimisers.minimize.stopping import Stopping
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.problems.problem import Problem

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# Arguments of `minimize` that arrive among the options.
OWN_ARGUMENTS = {"max_time", "patience", "log_scale", "maximize"}


class Task:
    def __init__(
        self,
        fun: Callable[..., Any],
        bounds: Any = None,
        *,
        method: str | type | Method[Any] = "spadepso",
        rng: Any = None,
        args: tuple[Any, ...] = (),
        batch: bool = False,
        callback: Callable[[Any], Any] | None = None,
        constraints: Any = (),
        workers: Any = 1,
        progress: bool = False,
        **options: Any,
    ) -> None:
        chosen = method if isinstance(method, Method) else method_named(method)
        if not callable(fun):
            raise TypeError(f"fun must be a function, or a problem from get_problem(); got {fun!r}")
        if twice := OWN_ARGUMENTS.intersection(options, chosen.takes):
            raise TypeError(
                f"{min(twice)} is an argument of minimize, and also an option of {chosen.title}; "
                "give that option another name"
            )
        limited = (options.pop(name, None) for name in ("max_time", "patience"))
        self._stopping = Stopping(callback, *limited)
        if not isinstance(args, tuple | list):
            raise TypeError(f"args must be a tuple, such as (a,); got {args!r}")
        self._shows_bar = checks.flag("progress", progress)
        batch, count = checks.flag("batch", batch), pools.checked(workers)
        if workers != 1 and not chosen.parallel:
            raise ValueError(f"{chosen.title} evaluates one point at a time, so workers must be 1")
        problem = fun if isinstance(fun, Problem) else None
        box = _box_of(problem, bounds, args) if problem else checks.box(bounds)
        constraints = constraints_of(constraints, len(box))
        protocol = problem.default_options if problem else {}
        engine = chosen.start(box, rng, options, protocol, constraints)
        self.engine: Search[Any] = engine
        self._function = UserFunction(
            fun, args, problem.batch if problem else batch, constraints, count
        )
        asked = self.engine.options
        plain = not (constraints or asked.integers or asked.logs or asked.maximize or workers != 1)
        compiled = problem.compiled if problem and plain else None
        self._compiled = None if self._stopping.sees_every_iteration else compiled
        if isinstance(problem, DynamicProblem):
            if not plain or self._stopping.limited or not np.array_equal(box, problem.bounds):
                raise ValueError(
                    f"the front of {problem.name} assumes its own bounds, and it takes no "
                    "constraints, integrality, log_scale, maximize, max_time, patience or workers"
                )
            check_applies(chosen, engine.options)
            self.engine = DynamicRun(problem, engine)
        elif problem and problem.compiled and self._stopping.limited:
            problem(box[:, 0])  # so that it has compiled before the clock starts

    def step_through(self, observe: Callable[[Floats], None], leap: Leap = lambda _: False) -> None:
        """Run to the end. `observe` gets the values of each iteration that `leap` leaves to it."""
        engine, stopping = self.engine, self._stopping
        stopping.start(engine)
        with self._running() as show, self._function.serving(engine, stopping.deadline) as evaluate:
            while not engine.done:
                if not (self._compiled and leap(self._compiled)):
                    observe(engine.step(evaluate))
                show()
                if stopping.after_iteration(engine):
                    return

    def run(self, progress: Callable[[int], None] = lambda nfev: None) -> None:
        """Run to the end. `progress` hears now and then how many evaluations are spent."""
        if self._compiled is None:
            return self.step_through(lambda values: progress(self.engine.nfev))
        with self._running() as show:

            def report(nfev: int) -> None:
                show()
                progress(nfev)

            self.engine.finish(self._compiled, report)
        return None

    @contextmanager
    def _running(self) -> Iterator[Callable[[], None]]:
        """Yields what moves the bar. An exception, or Ctrl-C, leaves with the best so far."""
        engine = self.engine
        try:
            with bar(engine.options.max_evals, self._shows_bar) as move:
                yield lambda: move(engine.spent, _standing(engine) if self._shows_bar else "")
        except BaseException as error:
            result = self._rescued(error)
            # An exception may refuse new attributes.
            with suppress(AttributeError):
                error.result = result  # type: ignore[attr-defined]
                if result.nfev:
                    best = f"fun = {result.fun!r} at x = {result.x.tolist()!r:.2000}"
                    error.add_note(f"The best so far, this exception's `result`, is {best}.")
            raise

    def _rescued(self, error: BaseException) -> "OptimizeResult":
        result, function = self.engine.result(), self._function
        sign = self.engine.options.sign
        for x, value in zip(function.points, function.values, strict=False):
            if better(sign * value, sign * result.fun) or result.get("maxcv"):
                result.update(x=x.copy(), fun=float(value))
                result.update(
                    {name: 0.0 for name in ("maxcv", "constr_violation") if name in result}
                )
        result.nfev = max(result.nfev, function.earlier_calls + len(function.values))
        result.update(success=False, message=f"{type(error).__name__} ended the run.")
        return result


def _standing(engine: Search[Any]) -> str:
    best = engine.best[1]
    return (
        f"best {engine.options.sign * best:.6g}"
        if best < np.inf and not engine.violation
        else "none yet"
    )


def _box_of(problem: Problem, bounds: Any, args: tuple[Any, ...]) -> Floats:
    if args:
        raise TypeError(f"args must be empty, because {problem.name} takes none")
    box = checks.box(problem.bounds if bounds is None else bounds)
    if len(box) != problem.dimension:
        raise ValueError(
            f"bounds must have {problem.dimension} pairs, the dimension of {problem.name}; "
            f"got {len(box)}"
        )
    return box
