"""L-SpadePSO, on functions and in a dimension that had no part in choosing its settings."""

from typing import Any

from spade_core.base.text.table import Table
from spade_core.optimisers.contract.population import MIN_SWARM_SIZE
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.rivals import l_spadepso
from spade_core.studies.analysis import intervals
from spade_core.studies.analysis.comparison import BETTER, WORSE
from spade_core.studies.experiments.plan import Variant
from spade_core.teaching.paper import plots, study
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import LEVEL, NOT_COMPARABLE

CONTROL, RIVALS = "l-spadepso", ("spadepso", "l-shade")
VARIANTS: dict[str, Variant] = {name: (name, {}) for name in (CONTROL, *RIVALS)}
HELD_OUT = {10: range(17, 31), 30: range(1, 31)}
WORDS = {BETTER: "better than", WORSE: "worse than", NOT_COMPARABLE: "not comparable with"}
COLUMNS = ("better", "worse", "tied", "p", "clearly better", "clearly worse")


def judge(runs: PartRuns) -> Finding:
    comparison, functions = runs.compared(CONTROL), HELD_OUT[runs.part.dimension]
    title = f"L-SpadePSO on F{functions[0]} to F{functions[-1]} at {runs.part.dimension}-D"
    records, points = list[dict[str, Any]](), []
    for rival in RIVALS:
        name, found = METHODS[rival].title, comparison and comparison.overall.get(rival)
        if not (comparison and found and sum(found.test[:3]) == len(functions)):
            records.append({"against": name, **dict.fromkeys(COLUMNS), "verdict": NOT_COMPARABLE})
            continue
        each = comparison.per_problem.get(rival)
        clear = [each.verdicts.count(side) if each else 0 for side in (BETTER, WORSE)]
        numbers = dict(zip(COLUMNS, (*found.test[:4], *clear), strict=True))
        records.append({"against": name, **numbers, "verdict": found.verdict})
        wins = intervals.share(found.test.better, sum(found.test[:2]), 1 - LEVEL)
        looks = plots.CLEAR if found.verdict in (BETTER, WORSE) else ""
        points.append(Point(f"against {name}", *wins, verdict=looks))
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
    return Finding(Table.of(title, records, method), [plot] * bool(points), summary)


STUDY = Study(
    "l-spadepso",
    "SpadePSO with a shrinking swarm (not in the paper)",
    "The paper proposes this as its next step, and does not build it. Our swarm shrinks from "
    f"{l_spadepso.PARTICLES_PER_VARIABLE} particles for each variable to {MIN_SWARM_SIZE}. "
    "Those sizes were chosen on F1 to F16 at 10-D, which are left out here. 30 runs.",
    "Wilcoxon's two-sided signed-rank test on the functions' mean errors, at the paper's 0.1.",
    {f"{d}-D": Part(VARIANTS, study.cec2014(d, HELD_OUT[d]), judge) for d in HELD_OUT},
    "L-SpadePSO",
)
