"""What it takes to run one of the paper's tables again, and to judge it."""

import csv
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from spade_core.experiments.plan import Case, Plan
from spade_core.experiments.results import Results
from spade_core.experiments.tables import Table
from spade_core.locations import ASSETS

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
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
    plot: Plot
    proviso: str = ""  # what a reader of the verdict alone should know

    def tally(self) -> str:
        if len(self.verdicts) == 1:
            return self.verdicts[0] + self.proviso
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


@cache
def printed(name: str) -> list[dict[str, str]]:
    with (ASSETS / "paper" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def cec2014(functions: Iterable[int], dimension: int) -> list[Case]:
    return [(f"cec2014/f{function}", dimension) for function in functions]
