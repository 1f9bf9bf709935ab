"""What it takes to run one of the paper's tables again, and to judge it."""

import csv
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

from spade_core.analysis.comparison import Comparison
from spade_core.analysis.results import Results
from spade_core.analysis.samples import Samples
from spade_core.experiments.plan import Case, Cell, Plan, Variant
from spade_core.locations import ASSETS
from spade_core.tables.table import Table

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
# The paper calls a p below this significant.
LEVEL = 0.1
FUNCTIONS = range(1, 31)
SPADEPSO = [("spadepso", dict[str, object]())]


class Plot(NamedTuple):
    title: str
    labels: list[str]
    series: dict[str, list[float]]  # ours, then perhaps the printed
    band: tuple[float, float] | None = None


class Finding(NamedTuple):
    """Its table sets the printed numbers beside ours."""

    table: Table
    verdicts: list[str]
    plot: Plot | Comparison  # of a comparison, the convergence curves
    summary: str = ""  # where a count of the verdicts would say too little

    def tally(self) -> str:
        if self.summary:
            return self.summary
        counts = Counter(self.verdicts)
        words = {AGREES: "agree", DIFFERS: "differ", NOT_COMPARABLE: NOT_COMPARABLE}
        return ", ".join(
            f"{count} {verdict if count == 1 else words[verdict]}"
            for verdict in words
            if (count := counts[verdict])
        )


class Part(NamedTuple):
    """A piece of a table that can be run and judged on its own."""

    dimension: int
    plan: Callable[[], Plan]
    judge: Callable[[Results], Finding]  # given the plan's runs


class Study(NamedTuple):
    name: str
    title: str
    protocol: str
    rule: str
    parts: dict[str, Part]
    label: str
    remarks: str = ""  # in Markdown, below the table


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


def cell_means(results: Results) -> Any:
    """Mean errors, to `get` by cell. One failed run leaves a cell's unknown."""
    by_cell = results.runs.groupby(list(Cell._fields)).error
    return by_cell.mean().where(by_cell.count() == by_cell.size())


def algorithms_in(source: str, **settings: Any) -> list[Variant]:
    """Those that a printed table names."""
    names = dict.fromkeys(row["algorithm"].lower() for row in printed(source))
    return [(name, settings) for name in names]
