"""Tables 5 and 6: SpadePSO against one rival at a time, over all of CEC2014."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from spade_core.analysis.comparison import BETTER, TIED, WORSE
from spade_core.analysis.results import Results
from spade_core.experiments.plan import Plan, Variant
from spade_core.paper import study
from spade_core.paper.study import AGREES, DIFFERS, NOT_COMPARABLE, Finding, Part, Plot, Study
from spade_core.tables.table import Table, counted

# The paper has 30 runs in each dimension. These fit the time that the shipped results may cost.
RUNS = {10: 30, 30: 30, 50: 5, 100: 1}
RULE = (
    "Wilcoxon's two-sided signed-rank test on the functions' means, as in the paper. A "
    "row agrees if both tests are significant at 0.1 in the same direction, or neither is. So a "
    "row can differ through a small change in p, and fewer runs make that more likely."
)
# As each table prints them. The second topology is SPA-CatlePSO, so the two share their runs.
TOPOLOGIES: dict[str, Variant] = {
    "second": ("spa-catlepso", {}),
    "third": ("spadepso", {"topology": "third"}),
}
RIVALS: dict[str, Variant] = {
    row["against"]: (row["against"].lower(), {})
    for row in study.printed("table06_cec2014_wilcoxon")
}


def entrant(variant: Variant) -> str:
    algorithm, settings = variant
    return " ".join([algorithm, *(f"{name}={value}" for name, value in settings.items())])


def printed_outcome(row: dict[str, str]) -> str:
    if float(row["p"]) > study.LEVEL:
        return TIED
    return BETTER if int(row["better"]) > int(row["worse"]) else WORSE


def duel(
    title: str,
    rows: list[dict[str, str]],
    results: Results,
    comparable: bool = True,
    entrant_of: Callable[[str], str] = str.lower,
) -> Finding:
    """Each printed row has a rival, the counts of functions won, lost and tied, and a p."""
    comparison = study.compared(results)
    functions = max(sum(int(row[side]) for side in ("better", "worse", "tied")) for row in rows)
    records: list[dict[str, Any]] = []
    wins: dict[str, list[float]] = {"ours": [], "printed": []}
    for row in rows:
        found = comparison.overall.get(entrant_of(row["against"])) if comparison else None
        counts, p, outcome, verdict = "", math.nan, "", NOT_COMPARABLE
        if found and sum(found.test[:3]) == functions:
            counts, p, outcome = " / ".join(map(str, found.test[:3])), found.test.p, found.verdict
            if comparable:
                verdict = AGREES if outcome == printed_outcome(row) else DIFFERS
        records.append(
            {"against": row["against"]}
            | {"printed + / − / =": "{better} / {worse} / {tied}".format(**row)}
            | {"printed p": row["p"], "printed": printed_outcome(row)}
            | {"our + / − / =": counts, "our p": p, "ours": outcome, "verdict": verdict}
        )
        wins["ours"].append(found.test.better if found else math.nan)
        wins["printed"].append(int(row["better"]))
    runs = int(results.runs.groupby(["algorithm", "settings", "problem"]).error.count().min())
    method = "On how many functions SpadePSO's mean is lower (+), higher (−) or equal."
    if runs < 30:
        method += f" Provisional: from {counted(runs, 'run')} a function, where the paper has 30."
    table = Table.of(title, records, method)
    heading = f"Functions, of {functions}, on which SpadePSO is ahead"
    return Finding(table, table.column("verdict"), Plot(heading, table.column("against"), wins))


def judge(source: str, rivals: dict[str, Variant], dimension: int, results: Results) -> Finding:
    rows = [row for row in study.printed(source) if int(row["dimension"]) == dimension]
    title = f"Table {int(source[5:7])} at {dimension}-D"
    return duel(title, rows, results, entrant_of=lambda name: entrant(rivals[name]))


def plan(rivals: dict[str, Variant], dimension: int) -> Plan:
    cases = study.cec2014(study.FUNCTIONS, dimension)
    return Plan.checked([*study.SPADEPSO, *rivals.values()], cases, RUNS[dimension])


def _study(source: str, title: str, rivals: dict[str, Variant], remark: str) -> Study:
    number = int(source[5:7])
    runs = ", ".join(f"{count} at {dimension}-D" for dimension, count in RUNS.items())
    protocol = (
        f"All 30 functions, with 10,000 evaluations for each dimension. Runs: {runs}. {remark}"
    )
    parts = {
        f"{d}-D": Part(d, partial(plan, rivals, d), partial(judge, source, rivals, d)) for d in RUNS
    }
    return Study(f"table{number}", title, protocol, RULE, parts, f"Table {number}")


TABLE5 = _study(
    "table05_topologies",
    "The Euclidean topology against two others",
    TOPOLOGIES,
    "The other two are reconstructed from the paper's description.",
)
TABLE6 = _study(
    "table06_cec2014_wilcoxon",
    "SpadePSO against ten rivals",
    RIVALS,
    "Each rival has its own authors' parameters, where Table 3 has others.",
)
