"""L-SpadePSO, on functions and in a dimension that had no part in choosing its settings."""

from functools import partial
from typing import Any

from spade_core.base.text.table import Table
from spade_core.optimisers.contract.population import MIN_SWARM_SIZE
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.rivals import l_spadepso
from spade_core.studies.analysis import intervals
from spade_core.studies.analysis.comparison import BETTER, WORSE
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments.plan import Plan, Variant
from spade_core.teaching.paper import plots, study
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, Study
from spade_core.teaching.paper.verdicts import LEVEL, NOT_COMPARABLE

CONTROL, RIVALS = "l-spadepso", ("spadepso", "l-shade")
HELD_OUT = {10: range(17, 31), 30: study.FUNCTIONS}
WORDS = {BETTER: "better than", WORSE: "worse than", NOT_COMPARABLE: "not comparable with"}


def judge(dimension: int, results: Results) -> Finding:
    comparison, functions = study.compared(results, CONTROL), HELD_OUT[dimension]
    title = f"L-SpadePSO on F{functions[0]} to F{functions[-1]} at {dimension}-D"
    records: list[dict[str, Any]] = []
    points = []
    for rival in RIVALS:
        record = dict.fromkeys(("better", "worse", "tied", "p", "clearly better", "clearly worse"))
        verdict, found = NOT_COMPARABLE, comparison.overall.get(rival) if comparison else None
        if comparison and found and sum(found.test[:3]) == len(functions):
            each = comparison.per_problem.get(rival)
            clear = [each.verdicts.count(side) if each else 0 for side in (BETTER, WORSE)]
            record, verdict = (
                dict(zip(record, (*found.test[:4], *clear), strict=True)),
                found.verdict,
            )
            wins = intervals.share(found.test.better, sum(found.test[:2]), 1 - LEVEL)
            looks = plots.CLEAR if verdict in (BETTER, WORSE) else ""
            points.append(Point(f"against {METHODS[rival].title}", *wins, verdict=looks))
        records.append({"against": METHODS[rival].title} | record | {"verdict": verdict})
    method = (
        "Better, worse and tied count the functions by mean error. The clear ones are significant "
        "by the rank-sum test, with Holm's correction."
    )
    summary = ", ".join(
        f"{WORDS.get(row['verdict'], 'level with')} {row['against']}" for row in records
    )
    plot = Plot(
        "Functions that L-SpadePSO wins", "The bars are 90% intervals.", points, "share", 0.5
    )
    table = Table.of(title, records, method)
    return Finding(table, table.column("verdict"), [plot] * bool(points), summary)


def plan(dimension: int) -> Plan:
    variants: list[Variant] = [(name, {}) for name in (CONTROL, *RIVALS)]
    return Plan.checked(variants, study.cec2014(HELD_OUT[dimension], dimension))


STUDY = Study(
    "l-spadepso",
    "SpadePSO with a shrinking swarm (not in the paper)",
    "The paper proposes this as its next step, and does not build it. Our swarm shrinks from "
    f"{l_spadepso.PARTICLES_PER_VARIABLE} particles for each variable to {MIN_SWARM_SIZE}. "
    "Those sizes were chosen on F1 to F16 at 10-D, which are left out here. 30 runs.",
    "Wilcoxon's two-sided signed-rank test on the functions' mean errors, at the paper's 0.1.",
    {f"{d}-D": Part(d, partial(plan, d), partial(judge, d)) for d in HELD_OUT},
    "L-SpadePSO",
)
