"""Results sorted into a grid: a sample of errors for each case and entrant."""

import re
from statistics import mean
from typing import NamedTuple

import numpy as np
import pandas as pd

from spade_core.base import checks
from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.tolerances import ROUNDING, SOLVED
from spade_core.studies.analysis import plugin_versions
from spade_core.studies.analysis.entrants import natural, options_in
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments.plan import TOLERANCE

FAR_MORE = 3
SUITES = ("cec2014/", "lsgo2013/")
# What sets a case apart besides its dimension, as in "F1 (budget=1000)".
SPLIT = re.compile(r" \([^()=]*=.*")


class Case(NamedTuple):
    """A problem in one dimension."""

    problem: str
    dimension: int  # 0 if not known

    def __str__(self) -> str:
        return f"{self.problem}, {self.dimension}-D" if self.dimension else self.problem

    @property
    def family(self) -> str:
        """Its problem, whatever the budget or the version."""
        return SPLIT.sub("", plugin_versions.TAG.sub("", self.problem))


class Samples:
    """The runs' errors and their statistics, in arrays of (cases, entrants). NaN means no runs."""

    def __init__(self, results: Results) -> None:
        if not len(results):
            raise ValueError("there are no runs to compare")
        self.measure, self.higher_is_better = results.measure, results.higher_is_better
        # The tests take lower for better. All that is shown keeps the user's own sign.
        self.sign = -1 if results.higher_is_better else 1
        results, self.mended = plugin_versions.without_mended(results)
        self.runs = runs = results.labelled()
        groups = runs.groupby(["problem", "dimension", "entrant"], sort=False).indices
        cases = {Case(problem, int(dimension)) for problem, dimension, _ in groups}
        self.cases = sorted(cases, key=lambda case: (case.dimension, natural(case.problem)))
        self.entrants = sorted({entrant for *_, entrant in groups}, key=natural)

        self.families = np.unique([case.family for case in self.cases], return_inverse=True)[1]

        shape, errors = (len(self.cases), len(self.entrants)), runs.error.to_numpy(float)
        limits, rounded = _tolerances(results, runs, groups), set[float]()
        self.errors = [[np.empty(0)] * shape[1] for _ in self.cases]
        self.tried = np.zeros(shape, int)
        self.best = np.full(shape, np.nan)
        self.mean, self.median, self.deviation = statistics = np.full((3, *shape), np.nan)
        for row, case in enumerate(self.cases):
            for column, entrant in enumerate(self.entrants):
                found = errors[groups.get((*case, entrant), [])]
                solved = np.abs(found) <= limits[case]
                rounded |= {limits[case]} if found[solved].any() else set()
                found[solved] = 0
                sample = self.errors[row][column] = np.sort(found[np.isfinite(found)])
                self.tried[row, column] = len(found)
                if len(sample):
                    statistics[:, row, column] = _describe(sample)
                    self.best[row, column] = sample[-1 if self.higher_is_better else 0]
        # The tolerances that have made a difference.
        self.tolerances = sorted(rounded)
        self.size = np.array([[len(sample) for sample in row] for row in self.errors], int)
        self.failed = self.tried - self.size.reshape(shape)

        # A single value with no run's number may be a published mean.
        numbered = {*runs.entrant[runs["run"] != ""].unique()} if "run" in runs else set()
        self.are_runs = (self.tried.max(axis=0) > 1) | np.isin(self.entrants, [*numbered])

        # The most runs that an entrant has on any problem of the same dimension.
        usual, dimensions = self.tried.copy(), np.array([case.dimension for case in self.cases])
        for dimension in set(dimensions):
            usual[dimensions == dimension] = self.tried[dimensions == dimension].max(axis=0)
        problems = [*dict.fromkeys(case.problem for case in self.cases)]
        self.problem_versions = plugin_versions.oldest_first(runs, "problem", problems)
        versioned = np.array([case.problem in self.problem_versions for case in self.cases])
        # An entrant may not have existed while a problem was in some version.
        usual[versioned[:, None] & (self.tried == 0)] = 0
        # An entrant is not held to dimensions that it never entered, nor to another's more runs.
        self.entered = usual > 0
        due = np.minimum(usual, self.tried.max(axis=1, keepdims=True, initial=0))
        self.missing = np.maximum(due - self.tried, 0)
        self.lost = self.failed + self.missing
        self.whole = self.entered & (self.lost == 0)

    @property
    def costs(self) -> Floats:
        """The means, with the sign that makes the lowest the best."""
        return self.sign * self.mean

    def levelled(self, columns: list[int]) -> Floats:
        """These entrants' costs, as if none had far more runs than another.

        A mean of few runs usually misses the rare bad ones, and would win for that alone. So far
        more runs are dealt into groups of the few's size, and the median group stands for them.
        """
        costs, sizes = self.costs[:, columns].copy(), self.size[:, columns]
        fewest = np.where(self.are_runs[columns] & (sizes > 0), sizes, np.inf).min(axis=1)
        for row, j in np.argwhere(sizes >= FAR_MORE * fewest[:, None]):
            sample, n = self.errors[row][columns[j]], int(fewest[row])
            if np.ptp(sample):
                dealt = np.random.default_rng(0).permutation(sample)[: len(sample) // n * n]
                costs[row, j] = self.sign * np.median(dealt.reshape(-1, n).mean(axis=1))
        return costs

    def shared(self, columns: list[int] | slice) -> Bools:
        """The cases that these entrants have all entered. Of a problem, only the newest version."""
        shared, seen = np.array(self.entered[:, columns].all(axis=1)), set()
        for version in reversed(self.problem_versions):
            for row, case in enumerate(self.cases):
                if case.problem == version and shared[row]:
                    problem = plugin_versions.TAG.sub("", version), case.dimension
                    shared[row] = problem not in seen
                    seen.add(problem)
        return shared

    def rows(self, case: Case | None, entrant: str) -> Bools:
        """Which of `runs` are an entrant's successes, on one case or on all."""
        runs = self.runs
        chosen = (runs.entrant == entrant) & runs.error.notna()
        if case:
            chosen &= (runs.problem == case.problem) & (runs.dimension == case.dimension)
        return chosen.to_numpy()


def _tolerances(
    results: Results, runs: pd.DataFrame, groups: dict[tuple[str, int, str], Ints]
) -> dict[Case, float]:
    """For each case, the error up to which a run counts as 0: the largest that any run brings.

    A suite, a competition's file and a problem of one's own can bring one. So does an error of
    exactly 0, which must not beat what rounding has left of another.
    """
    found = dict.fromkeys((Case(*group[:2]) for group in groups), 0.0)
    if results.tolerance is not None:
        return dict.fromkeys(found, checks.real("the tolerance", results.tolerance, 0, 1e300))
    if results.higher_is_better:
        return found
    own = {text: _own_tolerance(text) for text in runs.settings.unique()}
    settings, errors = runs.settings.to_numpy(), runs.error.to_numpy()
    of_files = runs.tolerance.fillna(0).to_numpy() if "tolerance" in runs else None
    for (problem, dimension, _), rows in groups.items():
        case = Case(problem, dimension)
        found[case] = max(
            found[case],
            SOLVED * problem.startswith(SUITES),
            0.0 if of_files is None else float(of_files[rows].max()),
            *map(own.__getitem__, set(settings[rows])),
            ROUNDING * bool((errors[rows] == 0).any()),
        )
    return found


def _own_tolerance(settings: str) -> float:
    tolerance = options_in(settings).get(TOLERANCE)
    return tolerance if isinstance(tolerance, float) else 0.0


def _describe(sample: Floats) -> tuple[float, float, float]:
    """The mean, median and deviation of a sorted sample. Equal values give no spread at all."""
    n, low, width = len(sample), sample[0], sample[-1] - sample[0]
    median = sample[(n - 1) // 2] / 2 + sample[n // 2] / 2
    if not width:
        return low, low, 0.0 if n > 1 else np.nan
    # The mean is exact. The rest is scaled, as the squares of errors like 1e-200 would underflow.
    return mean(sample.tolist()), median, width * (sample / width).std(ddof=1)
