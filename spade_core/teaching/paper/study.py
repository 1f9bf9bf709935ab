"""What it takes to run one of the paper's tables again, and to judge it."""

import csv
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.locations import ASSETS
from spade_core.base.text.table import Table
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import Results
from spade_core.studies.analysis.samples import Samples
from spade_core.studies.experiments.plan import MAX_SEED, Case, Cell, Plan, Variant
from spade_core.teaching.paper.plots import Plot
from spade_core.teaching.paper.verdicts import AGREES, DIFFERS, LEVEL, NOT_COMPARABLE, NOT_TESTABLE

FUNCTIONS = range(1, 31)
SPADEPSO: Variant = ("spadepso", {})


class Finding(NamedTuple):
    """Its table sets the printed numbers beside ours."""

    table: Table
    verdicts: list[str]
    plots: Sequence[Plot]
    summary: str = ""  # where a count of the verdicts would say too little
    curves: Comparison | None = None  # to show how its runs converge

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

    dimension: int
    plan: Callable[[], Plan]
    judge: Callable[[Results], Finding]  # given the plan's runs, or some of them
    # The pieces of the plan that are shipped, if the whole would cost too much.
    pieces: Callable[[], list[Plan]] | None = None

    def whole(self, seed: int = 0, runs: int | None = None) -> Plan:
        return _with(self.plan(), seed, runs)

    def as_shipped(self, seed: int = 0) -> list[Plan]:
        return [_with(plan, seed) for plan in (self.pieces() if self.pieces else [self.plan()])]


def _with(plan: Plan, seed: int, runs: int | None = None) -> Plan:
    """The seeds add up, so that a part with fresh seeds stays apart from the others."""
    return plan._replace(seed=(plan.seed + seed) % (MAX_SEED + 1), runs=runs or plan.runs)


class Study(NamedTuple):
    name: str
    title: str
    protocol: str
    rule: str
    parts: dict[str, Part]
    label: str
    remarks: str = ""  # in Markdown
    # Whether the parts' first plots belong side by side, in one picture.
    side_by_side: bool = False


class Errors:
    """The final errors of each setting on each problem, in the order of the runs."""

    def __init__(self, results: Results) -> None:
        errors = results.runs.error.to_numpy()
        rows = results.runs.groupby(list(Cell._fields)).indices
        self._by_cell = {cell: errors[places] for cell, places in rows.items()}

    def of(self, variant: Variant, case: Case) -> Floats:
        """None at all if one run failed, since that could have ended anywhere."""
        errors = self._by_cell.get(Cell.checked(variant, case), np.zeros(0))
        return errors[:0] if np.isnan(errors).any() else errors

    def level(self, variants: Sequence[Variant], cases: Sequence[Case]) -> Floats:
        """(variants, cases, runs), with as many runs as every one of them has.

        A mean of few runs usually misses the rare bad ones, which would flatter its side.
        """
        found = [[self.of(variant, case) for case in cases] for variant in variants]
        runs = min(len(errors) for row in found for errors in row)
        return np.array([[errors[:runs] for errors in row] for row in found])


@cache
def printed(name: str) -> list[dict[str, str]]:
    with (ASSETS / "paper" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def cec2014(functions: Iterable[int], dimension: int) -> list[Case]:
    return [(f"cec2014/f{function}", dimension) for function in functions]


def compared(results: Results, control: str = "spadepso") -> Comparison | None:
    """At the paper's level. None until the control has a run."""
    samples = Samples(results)
    return Comparison(samples, control, LEVEL) if control in samples.entrants else None


def algorithms_in(source: str, **settings: Any) -> dict[str, Variant]:
    """Those that a printed table names, by those names."""
    return {row["algorithm"]: (row["algorithm"].lower(), settings) for row in printed(source)}
