"""What an experiment consists of, and what makes one run the same as another."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import numpy as np

from spade_core.base import checks
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM, OwnProblem
from spade_core.base.plugins.loading import Plugin
from spade_core.base.plugins.transport import Version, version_of
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.optimisers.contract.plain_classes import PlainMethod
from spade_core.optimisers.methods import method_named
from spade_core.optimisers.minimize.dynamic_run import check_applies
from spade_core.optimisers.spadepso.guides import Guide
from spade_core.problems import unloaded
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.problems.problem import Problem

MAX_RUNS, MAX_CELLS, MAX_TOTAL = 10_000, 20_000, 1_000_000
MAX_SEED = 2**32 - 1

# In a cell's settings, what begins with this mark is no option. "@algorithm", "@guide" and
# "@problem" hold the codes of its plug-ins, and such as "@guide_file" say where they are from.
CODE, FILE, TOLERANCE = "@", "_file", "@tolerance"

Settings = dict[str, Any]
Variant = tuple[Any, Settings]  # an algorithm, as a name or a class, and its options
Case = tuple[str, int] | Problem  # a problem's name and its dimension, or the problem itself


@lru_cache(maxsize=128)
def problem_of(name: str, dimension: int) -> Problem:
    """A built-in problem, whose data are not loaded yet."""
    return unloaded(name, dimension)


def problem_for(case: Case) -> Problem:
    return case if isinstance(case, Problem) else problem_of(*case)


class PluginMarks:
    """What a store in this folder knows plug-ins by. Each fingerprint is taken only once."""

    def __init__(self, folder: Path = Path()) -> None:
        self._folder = folder
        self._taken: dict[tuple[int, str], tuple[Plugin, Version]] = {}

    def __call__(self, kind: str, thing: Any, title: str = "") -> tuple[str, Settings]:
        """The plug-in's own name, and what a cell's settings say of it."""
        if (key := (id(thing), title)) not in self._taken:
            plugin = registry.plugin_of(kind, thing, title)
            self._taken[key] = plugin, version_of(plugin, self._folder)
        plugin, (code, file) = self._taken[key]
        return plugin.name, {CODE + kind: code} | ({CODE + kind + FILE: file} if file else {})


class Cell(NamedTuple):
    """One algorithm with its settings, on one problem."""

    algorithm: str
    settings: str  # JSON: the budget, every option that is not at its default, and any codes
    problem: str
    dimension: int

    @classmethod
    def checked(cls, variant: Variant, case: Case, marks_of: PluginMarks | None = None) -> "Cell":
        """The cell of a variant on a case. Two ways of asking for one run give the same cell."""
        algorithm, given = variant
        problem = problem_for(case)
        method, marks_of = method_named(algorithm, "the algorithm"), marks_of or PluginMarks()
        name, kept = method.name, _essential(method, given, problem)
        if isinstance(guide := kept.get("guide"), Guide):
            kept["guide"], marks = marks_of(GUIDE, guide.rule, guide.name)
            kept |= marks
        if isinstance(method, PlainMethod):
            name, marks = marks_of(OPTIMISER, method.optimiser, name)
            kept |= marks
        if isinstance(problem, OwnProblem):
            kept |= marks_of(PROBLEM, problem)[1]
        if problem.own_tolerance:
            kept[TOLERANCE] = problem.own_tolerance
        return cls(name, json.dumps(kept), problem.name, problem.dimension)

    @property
    def options(self) -> Settings:
        return parted(json.loads(self.settings))[0]

    @property
    def plugins(self) -> dict[str, Version]:
        return parted(json.loads(self.settings))[1]

    @property
    def scripts(self) -> list[PurePosixPath]:
        """The Python files of its own optimiser and voting rule."""
        files = (each.file for kind, each in self.plugins.items() if kind != PROBLEM)
        return [PurePosixPath(file) for file in files if file.lower().endswith(".py")]

    @property
    def is_large_scale(self) -> bool:
        return self.problem.startswith("lsgo2013/") and PROBLEM not in self.plugins


def parted(settings: Settings) -> tuple[Settings, dict[str, Version]]:
    """The options, and the version of each kind of plug-in."""
    options = {name: value for name, value in settings.items() if not name.startswith(CODE)}
    return options, {
        kind: Version(str(settings[CODE + kind]), str(settings.get(CODE + kind + FILE, "")))
        for kind in (GUIDE, OPTIMISER, PROBLEM)
        if CODE + kind in settings
    }


def _essential(method: Method[Any], given: Settings, problem: Problem) -> Settings:
    """The budget, and the options that make a difference."""

    def resolved(settings: Settings) -> Any:
        return method.options(problem.dimension, settings, problem.default_options)

    options = resolved(given)
    if isinstance(problem, DynamicProblem):
        check_applies(method, options)
    ours = {*given, "max_evals"} & options.declared().keys()
    kept = {name: _plain(getattr(options, name)) for name in ours}
    if isinstance(method, PlainMethod):
        own = {name: _storable(name, value) for name, value in options.own.items()}
        kept |= {
            name: x for name, x in own.items() if repr(x) != repr(method.defaults.get(name, ...))
        }
        options = resolved(kept)
    for name in sorted(ours - {"max_evals"}):
        # Without the swarm's size, another option may be out of range.
        with suppress(ValueError):
            if resolved({other: kept[other] for other in kept if other != name}) == options:
                del kept[name]
    return dict(sorted(kept.items()))


def _storable(name: str, value: Any) -> Any:
    """A plug-in's option, if a worker can get it back from the JSON that the store keeps."""
    value = value.item() if isinstance(value, np.generic) else value
    with suppress(TypeError, ValueError):
        if repr(json.loads(json.dumps(value))) == repr(value):
            return value
    raise TypeError(
        f"in an experiment, {name} must be a number, text, True, False, None or a list of those; "
        f"got {value!r:.80}"
    )


class Run(NamedTuple):
    cell: Cell
    number: int  # from 1
    plan_seed: int
    # Whether to measure diversity as well. That is slower, and changes no result.
    probed: bool = False
    revision: int = REVISION

    @property
    def seed(self) -> int:
        """The `rng` that repeats this run. It depends on nothing but the run's identity.

        Of a plug-in it takes the name and the file's name, so no edit or move deals it new luck.
        """
        cell = self.cell._replace(settings=json.dumps(self.cell.options))
        names = [file.stem for file in self.cell.scripts]
        identity = json.dumps([*cell, self.number, self.plan_seed, *names]).encode()
        return int.from_bytes(hashlib.sha256(identity).digest()[:4], "little")


class Plan(NamedTuple):
    """So many runs of each cell."""

    cells: tuple[Cell, ...]
    runs: int = 30
    seed: int = 0
    probed: bool = False

    @classmethod
    def checked(
        cls,
        variants: Sequence[Variant],
        cases: Sequence[Case],
        runs: int = 30,
        seed: int = 0,
        folder: Path = Path(),
    ) -> "Plan":
        """Every variant on every case, for a store in `folder`."""
        runs = checks.whole("runs", runs, 1, MAX_RUNS)
        seed = checks.whole("seed", seed, 0, MAX_SEED)
        count = len(variants) * len(cases)
        checks.whole("the number of settings × problems", count, 1, MAX_CELLS)
        checks.whole("the number of runs in all", count * runs, 1, MAX_TOTAL)
        marks = PluginMarks(folder)
        cells = (Cell.checked(variant, case, marks) for case, variant in product(cases, variants))
        return cls(tuple(dict.fromkeys(cells)), runs, seed)

    @classmethod
    def restore(cls, described: Sequence[Any]) -> "Plan":
        """A plan from the lists that JSON makes of one."""
        cells, *rest = described
        return cls(tuple(Cell(*cell) for cell in cells), *rest)

    @property
    def total(self) -> int:
        return len(self.cells) * self.runs

    def plugins(self) -> list[tuple[str, Version]]:
        """The name and the version of each plug-in that it needs."""
        return [
            (cell.options["guide"] if kind == GUIDE else getattr(cell, kind), version)
            for cell in self.cells
            for kind, version in cell.plugins.items()
        ]

    def fetch_data(self) -> None:
        """Load the problems' data once, before the workers would. Raises OSError if it cannot."""
        for case in {
            (cell.problem, cell.dimension) for cell in self.cells if PROBLEM not in cell.plugins
        }:
            _ = problem_of(*case).objective

    def remaining(self, finished: Mapping[Cell, set[int]]) -> Iterator[Run]:
        """The runs to make, round by round, so that every cell soon has some."""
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
