"""What an experiment consists of, and what makes one run the same as another."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

from spade_core import checks
from spade_core.problems import unloaded
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.problems.problem import Problem
from spade_core.rivals import method_named
from spade_core.solving.tracking import check_applies
from spade_core.swarm.options import Options

# Raise it when a change to the code alters results. Older runs are then kept, but not reused.
REVISION = 1
MAX_RUNS, MAX_CELLS, MAX_TOTAL = 10_000, 20_000, 1_000_000
MAX_SEED = 2**32 - 1

Settings = dict[str, Any]
Variant = tuple[str, Settings]  # an algorithm and its options
Case = tuple[str, int]  # a problem and its dimension


@lru_cache(maxsize=128)
def problem_of(name: str, dimension: int) -> Problem:
    return unloaded(name, dimension)


class Cell(NamedTuple):
    """One algorithm with its settings, on one problem."""

    algorithm: str
    settings: str  # JSON: the budget, and every option that is not at its default
    problem: str
    dimension: int

    @classmethod
    def checked(cls, variant: Variant, case: Case) -> "Cell":
        """Two ways of asking for the same run give the same cell."""
        (algorithm, given), problem = variant, problem_of(*case)
        method = method_named(algorithm, "the algorithm")

        def resolved(settings: Settings) -> Options:
            return method.options(problem.dimension, settings, problem.default_options)

        options = resolved(given)
        if isinstance(problem, DynamicProblem):
            check_applies(options)
        kept = {name: getattr(options, name) for name in sorted({*given, "max_evals"})}
        for name in given.keys() - {"max_evals"}:
            # Without the swarm's size, another option may be out of range.
            with suppress(ValueError):
                if resolved({other: kept[other] for other in kept if other != name}) == options:
                    del kept[name]
        kept = {name: _plain(value) for name, value in kept.items()}
        return cls(method.name, json.dumps(kept), problem.name, problem.dimension)


class Run(NamedTuple):
    cell: Cell
    number: int  # from 1
    plan_seed: int
    # Whether to measure diversity as well. That is slower, and changes no result.
    probed: bool = False
    revision: int = REVISION

    @property
    def seed(self) -> int:
        """The `rng` that repeats this run. It depends on nothing but the run's identity."""
        identity = json.dumps([*self.cell, self.number, self.plan_seed]).encode()
        return int.from_bytes(hashlib.sha256(identity).digest()[:4], "little")


class Plan(NamedTuple):
    cells: tuple[Cell, ...]
    runs: int = 30
    seed: int = 0
    probed: bool = False

    @classmethod
    def checked(
        cls, variants: Sequence[Variant], cases: Sequence[Case], runs: int = 30, seed: int = 0
    ) -> "Plan":
        """Every variant on every case."""
        runs, seed = (
            checks.whole("runs", runs, 1, MAX_RUNS),
            checks.whole("seed", seed, 0, MAX_SEED),
        )
        count = len(variants) * len(cases)
        checks.whole("the number of settings × problems", count, 1, MAX_CELLS)
        checks.whole("the number of runs in all", count * runs, 1, MAX_TOTAL)
        cells = (Cell.checked(variant, case) for case, variant in product(cases, variants))
        return cls(tuple(dict.fromkeys(cells)), runs, seed)

    @classmethod
    def restore(cls, described: Sequence[Any]) -> "Plan":
        """From the lists that JSON makes of a plan."""
        cells, *rest = described
        return cls(tuple(Cell(*cell) for cell in cells), *rest)

    @property
    def total(self) -> int:
        return len(self.cells) * self.runs

    def fetch_data(self) -> None:
        """Once here, and not in each worker. Raises OSError if a problem's data cannot be had."""
        for case in {(cell.problem, cell.dimension) for cell in self.cells}:
            _ = problem_of(*case).objective

    def remaining(self, finished: Mapping[Cell, set[int]]) -> Iterator[Run]:
        """Round by round, so that an unfinished experiment already has something for every cell."""
        for number, cell in product(range(1, self.runs + 1), self.cells):
            if number not in finished.get(cell, ()):
                yield Run(cell, number, self.seed, self.probed)


def grid(algorithms: Iterable[str], choices: Mapping[str, Sequence[Any]]) -> list[Variant]:
    """Each algorithm with every combination of the options' values."""
    size = 1
    for values in choices.values():
        size = checks.whole("the number of settings", size * len(values), 1, MAX_CELLS)
    combinations = [
        dict(zip(choices, values, strict=True)) for values in product(*choices.values())
    ]
    return list(product(algorithms, combinations))


def _plain(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value
