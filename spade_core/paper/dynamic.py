"""Tables 9 and 10: the CEC2018 dynamic multi-objective suite, under both protocols."""

from functools import partial

from spade_core.analysis.results import Results
from spade_core.experiments import spelling
from spade_core.experiments.plan import Plan
from spade_core.paper import duels, facts, means, study
from spade_core.paper.study import AGREES, DIFFERS, NOT_COMPARABLE, Finding, Part, Plot, Study
from spade_core.problems.cec2018 import NUMBERS, PROTOCOLS
from spade_core.tables.table import Table

SOURCE, DIMENSION, RUNS = "table09_cec2018_dynamic", 10, 30
# A printed mean this far from the best that one point can do is not of the inferred protocol.
FLOOR_SLACK, GAP_SLACK = 0.1, 10


def plan(protocol: str) -> Plan:
    return Plan.checked(study.algorithms_in(SOURCE), spelling.cases(f"cec2018:{protocol}"), RUNS)


def explained(function: int) -> bool:
    """Whether the `paper` protocol accounts for the lowest mean that is printed for a function."""
    rows = (row for row in study.printed(SOURCE) if int(row["function"]) == function)
    lowest = min(float(row["mean"]) for row in rows)
    return abs(lowest / facts.stored()["floors"][function - 1] - 1) <= FLOOR_SLACK


def judge(protocol: str, results: Results) -> Finding:
    found = means.records(
        results,
        study.printed(SOURCE),
        lambda row: f"cec2018/df{row['function']}:{protocol}",
        lambda row: protocol == "paper" and explained(int(row["function"])),
    )
    method = "The printed numbers are not of this protocol."
    if protocol == "paper":
        floors = dict(zip((f"DF{f}" for f in NUMBERS), facts.stored()["floors"], strict=True))
        found = [
            {"function": row["function"], "floor": floors[row["function"]]} | row for row in found
        ]
        accounted = ", ".join(f"DF{f}" for f in NUMBERS if explained(f))
        method = (
            "The floor is the MIGD of the best single point in every environment. The lowest "
            f"printed mean is within {FLOOR_SLACK:.0%} of it on {accounted}."
        )
    return means.by_function(f"Table 9, {protocol} protocol", found, method)


def judge_gap(results: Results) -> Finding:
    spent, rows = results.runs.groupby("algorithm").evaluations.mean(), study.printed("table09_gap")
    gaps, records = 100 * (spent / spent.min() - 1), []
    for row in rows:
        ours, theirs = gaps.get(row["algorithm"].lower()), float(row["gap_percent"])
        verdict = NOT_COMPARABLE
        if len(spent.dropna()) == len(rows):
            verdict = AGREES if abs(ours - theirs) <= GAP_SLACK else DIFFERS
        records.append(
            {"algorithm": row["algorithm"], "our evaluations": spent.get(row["algorithm"].lower())}
            | {"printed gap, %": theirs, "our gap, %": ours, "verdict": verdict}
        )
    method = (
        "The gap is evaluations over the fewest of any algorithm, minus 1, under the paper "
        f"protocol. It agrees within {GAP_SLACK} points."
    )
    table = Table.of("Table 9, the gap", records, method)
    series = {"ours": table.column("our gap, %"), "printed": table.column("printed gap, %")}
    return Finding(
        table, table.column("verdict"), Plot("The gap, in %", table.column("algorithm"), series)
    )


def judge_duels(protocol: str, results: Results) -> Finding:
    rows = study.printed("table10_dynamic_wilcoxon")
    return duels.duel(f"Table 10, {protocol} protocol", rows, results, protocol == "paper")


PROTOCOL = (
    f"100 environments of 10 iterations, {RUNS} runs. The paper does not say how a swarm is scored "
    "on a front. Under `paper`, which we infer from its numbers, the swarm minimises one point's "
    "mean distance to the true front, so it reads the answer as it searches. Under `archive` it "
    "never sees the front, restarts around its archive after each change, and is scored by the "
    "IGD of 100 non-dominated points."
)
REMARKS = """**Why most rows cannot be reproduced.**

- Where the lowest printed mean is far from the floor, the paper must have used other functions,
  fronts or times than the suite's report gives, and it does not say which. Those rows are not
  comparable.
- DF11 prints about 25 for every algorithm, on a front that lies within 2 of the origin. The suite's
  reference script builds that front wrongly, which would give an error of this size.
- On the other rows, the paper has nearly every algorithm close to the floor. In the precomputed
  runs so are most rivals, but the printed deviations are so small that few rows agree. Our SpadePSO
  lags well behind. The paper names no response to a change, and ours only evaluate their stored
  bests again."""

TABLE9 = Study(
    "table9",
    "MIGD on moving fronts",
    PROTOCOL,
    means.RULE,
    {
        **{p: Part(DIMENSION, partial(plan, p), partial(judge, p)) for p in PROTOCOLS},
        "gap": Part(DIMENSION, partial(plan, "paper"), judge_gap),
    },
    "Table 9",
    REMARKS,
)
TABLE10 = Study(
    "table10",
    "SpadePSO against nine rivals on moving fronts",
    PROTOCOL,
    f"{duels.RULE} The archive protocol is not comparable.",
    {p: Part(DIMENSION, partial(plan, p), partial(judge_duels, p)) for p in PROTOCOLS},
    "Table 10",
    "Most of Table 9, from which this follows, cannot be reproduced. Its remarks say why.",
)
