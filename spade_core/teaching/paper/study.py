"""What it takes to run one of the paper's tables again, and to judge it."""

import csv
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.locations import ASSETS
from spade_core.base.text.table import Table
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import Results
from spade_core.studies.analysis.samples import Samples
from spade_core.studies.experiments.plan import MAX_SEED, Case, Cell, Plan, Variant, problem_for
from spade_core.teaching.paper import verdicts
from spade_core.teaching.paper.plots import Plot
from spade_core.teaching.paper.verdicts import AGREES, DIFFERS, NOT_COMPARABLE, NOT_TESTABLE

OURS = "SpadePSO"
SPADEPSO: dict[str, Variant] = {OURS: ("spadepso", {})}


class Finding(NamedTuple):
    """What a part's runs show. The table has our numbers, the printed ones and the verdicts."""

    table: Table
    plots: Sequence[Plot]
    summary: str = ""  # where a count of the verdicts would say too little
    curves: Comparison | None = None  # to show how its runs converge

    @property
    def verdicts(self) -> list[str]:
        return [verdict for verdict in self.table.column("verdict") if verdict]

    def tally(self) -> str:
        if self.summary:
            return self.summary
        counts, plurals = Counter(self.verdicts), {AGREES: "agree", DIFFERS: "differ"}
        return ", ".join(
            f"{count} {verdict if count == 1 else plurals.get(verdict, verdict)}"
            for verdict in (AGREES, DIFFERS, NOT_TESTABLE, NOT_COMPARABLE)
            if (count := counts[verdict])
        )


class Part(NamedTuple):
    """A piece of a table that can be run and judged on its own."""

    variants: Mapping[Any, Variant]  # by the names that `assess` knows them by
    cases: Sequence[Case]
    assess: Callable[["PartRuns"], Finding]
    runs: int = verdicts.PRINTED_RUNS
    seed: int = 0
    probed: bool = False
    # Where the whole would cost too much, these variants are shipped with only so many runs.
    thin: tuple[Collection[str], int] | None = None

    @property
    def dimension(self) -> int:
        return max(problem_for(case).dimension for case in self.cases)

    def plan(self, seed: int = 0, runs: int | None = None) -> Plan:
        """Its runs. Its own seed is added, so that fresh seeds stay apart from the others'."""
        seed = (self.seed + seed) % (MAX_SEED + 1)
        plan = Plan.checked([*self.variants.values()], self.cases, self.runs, seed)
        return plan._replace(runs=runs or self.runs, probed=self.probed)

    def as_shipped(self, seed: int = 0) -> list[Plan]:
        if not self.thin:
            return [self.plan(seed)]
        names, runs = self.thin
        full = {name: variant for name, variant in self.variants.items() if name not in names}
        return [self._replace(variants=full).plan(seed), self.plan(seed, runs)]

    def judge(self, results: Results) -> Finding:
        """The finding from the plan's runs, or from some of them."""
        return self.assess(PartRuns(self, results))


class Study(NamedTuple):
    """One of the paper's tables, or an experiment of ours, with the words that go with it."""

    name: str
    title: str
    protocol: str
    rule: str
    parts: dict[str, Part]
    label: str
    remarks: str = ""  # in Markdown
    # Whether the parts' first plots belong side by side, in one picture.
    side_by_side: bool = False


class PartRuns:
    """The runs of a part, with the final errors of each variant on each case."""

    def __init__(self, part: Part, results: Results) -> None:
        self.part, self.results = part, results
        errors = results.runs.error.to_numpy()
        rows = results.runs.groupby(list(Cell._fields)).indices
        self._by_cell = {cell: errors[places] for cell, places in rows.items()}

    def errors(self, name: Any, case: int = 0) -> Floats:
        """A variant's errors on a case. There are none if a run failed: it might end anywhere."""
        cell = Cell.checked(self.part.variants[name], self.part.cases[case])
        errors = self._by_cell.get(cell, np.zeros(0))
        return errors[:0] if np.isnan(errors).any() else errors

    def levelled(self, names: Iterable[Any]) -> Floats:
        """Errors as (variants, cases, runs), with as many runs as every one of them has.

        A mean of few runs usually misses the rare bad ones, which would flatter its side.
        """
        found = [[self.errors(name, i) for i in range(len(self.part.cases))] for name in names]
        runs = min(len(errors) for row in found for errors in row)
        return np.array([[errors[:runs] for errors in row] for row in found])

    def compared(self, control: str) -> Comparison | None:
        """The tests at the paper's level, or None until the control has a run."""
        samples = Samples(self.results)
        return Comparison(samples, control, verdicts.LEVEL) if control in samples.entrants else None


@cache
def printed(name: str, **where: object) -> list[dict[str, str]]:
    """The rows of one of the paper's tables that have these values."""
    with (ASSETS / "paper" / f"{name}.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if all(row[k] == str(where[k]) for k in where)]


def cec2014(dimension: int, functions: Iterable[int] = range(1, 31)) -> list[Case]:
    return [(f"cec2014/f{function}", dimension) for function in functions]


def algorithms_in(source: str, **settings: Any) -> dict[str, Variant]:
    """The algorithms of a printed table, by the names that it gives them."""
    return {row["algorithm"]: (row["algorithm"].lower(), settings) for row in printed(source)}
