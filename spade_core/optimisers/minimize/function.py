"""A user's function, as the values that an engine asks for."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.constraints import Constraint
from spade_core.optimisers.contract.feasibility import Feasibility
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Evaluate, Search
from spade_core.optimisers.minimize import pools


class UserFunction:
    def __init__(
        self,
        fun: Callable[..., Any],
        args: Sequence[Any],
        batch: bool,
        constraints: list[Constraint],
        workers: Any,
    ) -> None:
        self._call: Callable[[Floats], Any] = partial(_many if batch else _single, fun, args)
        self._batch, self._constraints, self._workers = batch, constraints, workers
        self._lowest = np.nan
        # The latest batch, and its values so far. They outlive an exception in the middle of it.
        self.points, self.values = np.zeros((0, 0)), list[float]()
        self.earlier_calls, self._deadline = 0, math.inf

    @contextmanager
    def serving(self, engine: Search[Any], deadline: float) -> Iterator[Evaluate]:
        self._deadline = deadline
        feasibility = Feasibility(self._constraints, engine.bounds, engine.options.integers)
        with pools.mapping(self._call, self._workers) as mapped:
            yield partial(self._evaluate, engine, feasibility, mapped)

    def _evaluate(
        self, engine: Search[Any], feasibility: Feasibility, mapped: pools.Mapped, points: Floats
    ) -> Floats:
        points = engine.points_at(points)
        if not self._constraints:
            return self._minimised(engine, mapped, points)
        feasibility.onto_equalities(points)
        misses = feasibility.violations(points)
        engine.undefined += int(np.isnan(misses).sum())
        feasible, values = misses == 0, np.empty(len(points))
        values[~feasible] = domain.penalised(misses[~feasible])
        if feasible.any():
            found = self._minimised(engine, mapped, points[feasible])
            values[feasible] = np.where(found >= domain.INFEASIBLE, np.inf, found)
        engine.unevaluated += len(points) - int(feasible.sum())
        if feasibility.equalities and better(values[i := np.argsort(values)[0]], self._lowest):
            engine.repaired, self._lowest = points[i].copy(), values[i]
        return values

    def _minimised(self, engine: Search[Any], mapped: pools.Mapped, points: Floats) -> Floats:
        """The values to minimise, with NaN for a point that came too late."""
        values = self._values(mapped, points)
        engine.undefined += int(np.count_nonzero(np.isnan(values)))
        if late := len(points) - len(values):
            engine.skipped += late
            values = np.r_[values, np.full(late, np.nan)]
        return -values if engine.options.maximize else values

    def _values(self, mapped: pools.Mapped, points: Floats) -> Floats:
        self.earlier_calls += len(self.values)
        self.points, self.values = points, []
        # The function may change its argument.
        given = points.copy()
        if self._workers == 1 and self._batch:
            self.values = self._call(given)
        elif self._workers == 1:
            # Not `map`, which would take a StopIteration from the function for its own end.
            for x in given:
                if time.monotonic() > self._deadline and (self.values or self.earlier_calls):
                    return np.asarray(self.values)
                self.values.append(self._call(x))
        elif not self._batch:
            self.values.extend(mapped(given))
        else:
            shares = len(given) if callable(self._workers) else min(self._workers, len(given))
            for values in mapped(np.array_split(given, shares)):
                self.values.extend(values)
        if len(self.values) != len(points):
            raise ValueError(f"workers must give {len(points)} results; got {len(self.values)}")
        return np.asarray(self.values)


def _single(fun: Callable[..., Any], args: Sequence[Any], x: Floats) -> float:
    return checks.value("what fun returns", fun(x, *args))


def _many(fun: Callable[..., Any], args: Sequence[Any], points: Floats) -> Any:
    return checks.values("what fun returns", fun(points, *args), len(points))
