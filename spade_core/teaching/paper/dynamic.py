"""Tables 9 and 10: the CEC2018 dynamic multi-objective suite."""

import json
import math
from collections.abc import Callable
from typing import NamedTuple

from spade_core.base.text.table import Table
from spade_core.base.text.wording import counted
from spade_core.optimisers.minimize.dynamic_run import SCHEDULES
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments import typed_plan
from spade_core.teaching.paper import duels, facts, means, study
from spade_core.teaching.paper.means import Mean
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import OURS, Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import AGREES, on_number

SOURCE, INFERRED = "table09_cec2018_dynamic", "running-best"
VARIANTS = study.algorithms_in(SOURCE)
# The suite's reference script builds this function's front wrongly.
FAULTY_FRONT = 11
NEAR, GAP_SLACK = 0.05, 10


class Scoring(NamedTuple):
    """A protocol, and the iterations over which its runs are scored."""

    protocol: str
    with_lead_in: bool = False

    @property
    def name(self) -> str:
        return self.protocol + ", from iteration 10" * self.with_lead_in

    def part(self, judge: Callable[["Scoring", PartRuns], Finding]) -> Part:
        def assess(runs: PartRuns) -> Finding:
            return judge(self, self._with_lead_in(runs) if self.with_lead_in else runs)

        cases = typed_plan.cases(f"cec2018:{self.protocol}")
        return Part(VARIANTS, cases, assess, probed=self.protocol == INFERRED)

    def _with_lead_in(self, made: PartRuns) -> PartRuns:
        """The same runs, each with its early scores counted in its MIGD."""
        runs, (scored, _, more, _) = made.results.runs, SCHEDULES[self.protocol]
        early = runs.probe.map(lambda text: sum(json.loads(text)["lead_in"]), na_action="ignore")
        total = scored * runs.error + early.astype(float)
        return PartRuns(made.part, Results(runs.assign(error=total / (scored + more))))


SCORINGS = (Scoring(INFERRED), Scoring(INFERRED, True), Scoring("paper"), Scoring("archive"))


def judge_means(scoring: Scoring, runs: PartRuns) -> Finding:
    is_own, records, points = scoring.protocol != INFERRED, [], []
    for row in study.printed(SOURCE):
        number = int(row["function"])
        errors = runs.errors(row["algorithm"], number - 1)
        mean = Mean(row, errors, not is_own and number != FAULTY_FRONT)
        floor = (
            {"floor": facts.stored()["floors"][number - 1]} if scoring.protocol == "paper" else {}
        )
        records.append({"function": f"DF{number}"} | floor | mean.record())
        points += [mean.point(f"DF{number}")] * (row["algorithm"] == OURS)
    near = sum(abs(point.ours / point.printed - 1) <= NEAR for point in points)
    method = f"SpadePSO is within {NEAR:.0%} of its printed mean on {counted(near, 'function')}. "
    if is_own:
        method += "The printed numbers are not of this protocol."
        points = [point._replace(printed=math.nan, verdict="") for point in points]
    else:
        method += f"DF{FAULTY_FRONT} seems to be printed for a faulty front, so it is left out."
        del points[FAULTY_FRONT - 1]
    if scoring.protocol == "paper":
        method += " The floor is the MIGD of the best single point in every environment."
    table = Table.of(f"Table 9, {scoring.name}", records, method)
    title = "SpadePSO's MIGD. Lower is better"
    if is_own:
        plot = means.plot(title, points, agreeing="")
        return Finding(table, [plot], "our own experiment")
    strict = f"{means.AGREEING} The deviations are so small that it can be 1% off and still differ."
    plots = [means.plot(title, points, "plain", f"{strict} {method}")]
    agreeing = [row["algorithm"] for row in records if row["verdict"] == AGREES]
    counts = [Point(name, agreeing.count(name)) for name in VARIANTS]
    plots.append(Plot(f"Printed means that agree, of {len(points)}", "", counts, even=0))
    return Finding(table, plots)


def judge_gap(scoring: Scoring, runs: PartRuns) -> Finding:
    spent = runs.results.runs.groupby("algorithm").evaluations.mean()
    rows = study.printed("table09_gap")
    gaps, records, points = 100 * (spent / spent.min() - 1), [], []
    for row in rows:
        name, theirs = row["algorithm"], float(row["gap_percent"])
        ours = gaps.get(name.lower(), math.nan)
        verdict = on_number(abs(ours - theirs) <= GAP_SLACK, len(spent.dropna()) == len(rows))
        records.append(
            {"algorithm": name, "our evaluations": spent.get(name.lower())}
            | {"printed gap, %": theirs, "our gap, %": ours, "verdict": verdict}
        )
        points.append(Point(name, ours, ours - GAP_SLACK, ours + GAP_SLACK, theirs, verdict))
    method = f"The gap is evaluations over the fewest of any algorithm, minus 1, under {INFERRED}."
    table = Table.of("Table 9, the gap", records, method)
    plot = Plot("Extra evaluations, in %", f"{method} It agrees within {GAP_SLACK} points.", points)
    return Finding(table, [plot])


def judge_duels(scoring: Scoring, runs: PartRuns) -> Finding:
    protocol = duels.INFERRED if scoring.protocol == INFERRED else duels.OWN
    rows = study.printed("table10_dynamic_wilcoxon")
    return duels.Duels(f"Table 10, {scoring.name}", rows, protocol).judge(runs)


PROTOCOL = (
    "30 runs on each of 14 functions. "
    "Under `running-best`, the swarm minimises one point's mean distance to the true front. Old "
    "values stand after a change, and the score is the lowest value of the run so far. It is read "
    "at every tenth iteration from 50 to 1,050, or in the second scoring from 10. The other two "
    "protocols evaluate every stored best again after a change, and score the present one."
)
REMARKS = (
    "These problems have several objectives, whose best trade-offs form a *front* that moves. The "
    "score, MIGD, is a mean distance to it. The paper does not say how it scores a swarm. **We "
    "inferred the protocol `running-best` from Table 9**, so its agreement with that table is no "
    "independent confirmation. It reads the true front while it searches. It rewards one good "
    "moment, and does not measure how well a swarm follows the front. `archive` and, despite its "
    "name, `paper` are our own experiments on that, and say nothing about the paper."
)

TABLE9 = Study(
    "table9",
    "MIGD on moving fronts",
    PROTOCOL,
    means.RULE,
    {each.name: each.part(judge_means) for each in SCORINGS} | {"gap": SCORINGS[0].part(judge_gap)},
    "Table 9",
    REMARKS,
)
TABLE10 = Study(
    "table10",
    "SpadePSO against nine rivals on moving fronts",
    PROTOCOL,
    f"{duels.RULE} Both sides of a test have the same scoring. As the protocol is inferred, a row "
    "can agree or differ, but it neither confirms nor contradicts a claim.",
    {each.name: each.part(judge_duels) for each in SCORINGS},
    "Table 10",
    REMARKS,
)
