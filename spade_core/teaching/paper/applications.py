"""Tables 11 and 13: the radar code and the HIV model."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from spade_core.base.text.table import Table
from spade_core.studies.analysis import intervals, statistics
from spade_core.studies.analysis.comparison import BETTER, TIED, WORSE
from spade_core.studies.experiments.plan import Variant
from spade_core.teaching.paper import means, study, verdicts
from spade_core.teaching.paper.means import Mean
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import OURS, Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import DIFFERS, NOT_COMPARABLE, PRINTED_RUNS

RADAR, HIV = "table11_ssrp", "table13_hiv"
CASES = {RADAR: ("radar", 20), HIV: ("hiv:paper", 15)}
SCALES = {RADAR: "plain", HIV: "log"}
RADAR_DRIVER = {"max_evals": 2_000_000, "horizon": 10_000, "n_exp": 3, "boundary": "skip"}
RADAR_DRIVERS = {
    OURS: ("spadepso", RADAR_DRIVER),
    "with gbest": ("spadepso", RADAR_DRIVER | {"guide": "gbest"}),
}
# The authors' graph ends up complete here, so gbest always leads.
HIV_DRIVER = {"max_evals": 1_500_000, "swarm_size": 400, "guide": "gbest"}
HIV_DRIVER_RUNS = 10
MARKS = {BETTER: "+", WORSE: "−", TIED: "="}
AGREEING = "Here a rival agrees if our t-test has the same outcome as the paper's."
RULE = (
    f"{means.RULE} The t-test is Welch's, one-tailed at 0.1: + if SpadePSO's mean is lower, − if "
    "it is higher, and = if neither. The paper makes a claim where it prints a +, for the stated "
    "budget. A number has moved if its mean differs from the printed one."
)


def judge(title: str, source: str, is_stated: bool, runs: PartRuns) -> Finding:
    """The means, and the t-tests. The paper makes its claims for the protocol that `is_stated`."""
    rows = {row["algorithm"]: row for row in study.printed(source)}
    # A variant with no printed row of its own is a kind of SpadePSO.
    found = {
        name: Mean(rows.get(name, rows[OURS]) | {"algorithm": name}, runs.errors(name))
        for name in runs.part.variants
    }
    records = [mean.record() for mean in found.values()]
    points = [mean.point(name) for name, mean in found.items()]
    plots = [means.plot("Mean of the best values. Lower is better", points, SCALES[source])]
    if found.keys() == rows.keys():
        tests = [_t_test(found[OURS], mean, is_stated) for mean in found.values()]
        records = [record | test for record, (test, _) in zip(records, tests, strict=True)]
        bars = (
            "The bars are 80% intervals, to match the paper's one-tailed test. Above the dashed "
            "line, SpadePSO is ahead."
        )
        leads = [lead for _, lead in tests if lead.label != OURS]
        plots.append(
            Plot("The rival's mean minus SpadePSO's", bars, leads, even=0, agreeing=AGREEING)
        )
    finding = Finding(Table.of(title, records), plots)
    return finding._replace(summary=f"of the means, {finding.tally()}")


def _part(source: str, title: str, variants: Mapping[str, Variant] | None = None) -> Part:
    """A part of one table. With no `variants`, every algorithm runs as the paper states."""
    assess = partial(judge, title, source, not variants)
    return Part(variants or study.algorithms_in(source), [CASES[source]], assess)


def _t_test(ours: Mean, rival: Mean, is_stated: bool) -> tuple[dict[str, Any], Point]:
    printed = BETTER if rival.row["t_test"] == MARKS[BETTER] else TIED
    runs, lead = min(len(ours.errors), len(rival.errors)), intervals.UNKNOWN
    outcome, lower, verdict = "", None, NOT_COMPARABLE
    why = verdicts.THIN if runs < PRINTED_RUNS and rival is not ours else ""
    if runs > 1 and rival is not ours:
        first, second = (
            [np.array(x) for x in (errors.mean(), errors.std(ddof=1), len(errors))]
            for errors in (ours.errors, rival.errors)
        )
        lower = float(statistics.one_tailed_t(first, second))
        higher = float(statistics.one_tailed_t(second, first))
        outcome = verdicts.outcome(min(lower, higher), higher - lower)
        lead = intervals.difference(rival.errors, ours.errors, 1 - 2 * verdicts.LEVEL)
        verdict = verdicts.on_test(printed, outcome, runs)
    claim = verdicts.on_claim(printed, outcome, why) if is_stated else ""
    if verdict == DIFFERS:
        why = verdicts.who_moved(ours.verdict == DIFFERS, rival.verdict == DIFFERS)
    record = {"printed t-test": rival.row["t_test"], "our t-test": MARKS.get(outcome, "")}
    name, printed_lead = rival.row["algorithm"], rival.printed - ours.printed
    point = Point(name, *lead, printed_lead, verdict, claim=claim, why=why)
    return record | {"p": lower, "claim": claim, "why": why}, point


TABLE11 = Study(
    "table11",
    "The radar code",
    "20 phases, 30 runs. Every optimiser gets the 200,000 evaluations that the paper states, and "
    "then every one gets 2,000,000. The authors' driver gives SpadePSO 2,000,000, with schedules "
    "that end at iteration 10,000 and 3 experts, and it skips particles outside the box. We run "
    "that with the vote, and with gbest as guide. We do not copy the driver's graph, which has "
    "mutual links and a capped degree.",
    RULE,
    {
        "as stated": _part(RADAR, "Table 11, 200,000 evaluations"),
        "ten times the budget": _part(
            RADAR,
            "Table 11, 2,000,000 evaluations",
            study.algorithms_in(RADAR, max_evals=2_000_000),
        ),
        "the authors' driver": _part(RADAR, "Table 11, the authors' driver", RADAR_DRIVERS),
    },
    "Table 11",
    side_by_side=True,
)
TABLE13 = Study(
    "table13",
    "The HIV model",
    "Every optimiser gets the stated 40 particles and 150,000 evaluations, for 30 runs. The "
    "bounds, from the authors' code, give away three of the coefficients. The authors' driver runs "
    f"400 particles for 1,500,000 evaluations, which we do {HIV_DRIVER_RUNS} times. Its graph ends "
    "up complete, so gbest always leads, and its result says nothing about the vote.",
    RULE,
    {
        "as stated": _part(HIV, "Table 13, 150,000 evaluations"),
        "the authors' driver": _part(
            HIV, "Table 13, the authors' driver", {OURS: ("spadepso", HIV_DRIVER)}
        )._replace(runs=HIV_DRIVER_RUNS),
    },
    "Table 13",
    "Read the means as well as the verdicts: a row whose runs scatter widely can agree with a "
    "printed mean several times lower than its own.",
    side_by_side=True,
)
