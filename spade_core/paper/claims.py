"""The paper's main claims, each judged by the tests in the shipped results that bear on it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from spade_core.analysis.comparison import BETTER, WORSE
from spade_core.paper import ablation, applications, shipped, study, table2
from spade_core.sharing.cache import shared
from spade_core.tables.table import Strong, Table, counted

HOLDS, PARTLY, FAILS = "holds", "holds in part", "not supported"
RULE = (
    "A claim holds if every test is significantly for it, holds in part if more are for it than "
    "against, and is otherwise not supported. The tests at 50-D and 100-D rest on few runs."
)


class Claim(NamedTuple):
    text: str
    source: str
    sides: Callable[[], list[int]]  # of each test: 1 for the claim, -1 against it, or 0
    noun: str = "test"


def _sides(name: str, rows: Sequence[str], column: str, wanted: str, opposite: str) -> list[int]:
    """From the rows of a study's tables that begin with these names."""
    return [
        (outcome == wanted) - (outcome == opposite)
        for finding in shipped.findings(name).values()
        if column in finding.table.header
        for row, outcome in zip(finding.table.rows, finding.table.column(column), strict=True)
        if row[0] in rows
    ]


def _wins(name: str, *rivals: str, column: str = "ours") -> Callable[[], list[int]]:
    return partial(_sides, name, rivals, column, BETTER, WORSE)


def _t_tests(name: str, *rivals: str) -> Callable[[], list[int]]:
    return partial(_sides, name, rivals, "our t-test", "+", "−")


def _printed_wins(source: str) -> list[str]:
    return [row["algorithm"] for row in study.printed(source) if row["t_test"] == "+"]


def _wider() -> list[int]:
    return [1 if wider else -1 for wider in table2.stayed_wider(shipped.results("table2"))]


CLAIMS = (
    Claim(
        "SpadePSO beats PSO, OLPSO, GL-PSO, XPSO and DMO",
        "Table 6",
        _wins("table6", "PSO", "OLPSO", "GL-PSO", "XPSO", "DMO"),
    ),
    Claim("It beats HCLPSO and TSLPSO", "Table 6", _wins("table6", "HCLPSO", "TSLPSO")),
    Claim(
        "L-SHADE beats it", "Table 6", partial(_sides, "table6", ["L-SHADE"], "ours", WORSE, BETTER)
    ),
    Claim("The Euclidean topology beats the others", "Table 5", _wins("table5", "second", "third")),
    Claim(
        "The surprisingly popular vote improves the search",
        "Ablation",
        partial(
            _sides,
            "ablation",
            ["The vote", "The surprise"],
            "verdict",
            ablation.HELPS,
            ablation.HURTS,
        ),
    ),
    Claim(
        "Its radar code beats seven rivals'",
        "Table 11",
        _t_tests("table11", *_printed_wins(applications.RADAR)),
    ),
    Claim(
        "Its HIV model beats six rivals'",
        "Table 13",
        _t_tests("table13", *_printed_wins(applications.HIV)),
    ),
    Claim(
        "On its four functions, explorers stay more diverse than exploiters",
        "Table 2",
        _wider,
        "run",
    ),
    Claim(
        "A shrinking swarm would do better still",
        "L-SpadePSO",
        _wins("l-spadepso", "SpadePSO", column="verdict"),
    ),
)


def verdict(sides: Sequence[int]) -> str:
    return HOLDS if min(sides) > 0 else PARTLY if sum(sides) > 0 else FAILS


@shared()
def table() -> Table:
    rows = []
    for text, source, find, noun in CLAIMS:
        sides = find()
        evidence = (
            f"Of {counted(len(sides), noun)}, {sides.count(1)} for and {sides.count(-1)} against"
        )
        rows.append([text, Strong(verdict(sides)), evidence, source])
    return Table("The main claims", ["The paper's claim", "Verdict", "Evidence", "See"], rows, RULE)
